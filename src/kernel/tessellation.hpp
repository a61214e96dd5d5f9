#pragma once

#include <vector>

#include "wm/cad/mesh.hpp"

namespace wm::cad::detail {

/// A mesh that remembers the edges of its solid.
struct Tessellation {
  Mesh mesh;
  std::vector<std::vector<VertexId>> edges;  ///< The vertices along each of edges_of(), in order.
};

/// triangulate(), with the edges.
[[nodiscard]] Tessellation tessellate(const Solid& solid, const MeshOptions& options);

}  // namespace wm::cad::detail
