#pragma once
/// \file
/// Triangle meshes, to and from solids.

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "wm/solid.hpp"

namespace wm {

/// Triangles over shared vertices.
struct Mesh {
  IdVector<VertexId, Vec3> vertices;               ///< The corners.
  std::vector<std::array<VertexId, 3>> triangles;  ///< Counter-clockwise, seen from outside.
  std::vector<FaceId> faces;  ///< The face that each triangle is part of; empty if unknown.
};

/// Outward-facing triangles on the solid's own vertices: watertight, without T-junctions.
[[nodiscard]] Mesh triangulate(const Solid& solid);

/// The triangles of every virtual face, facing the way that its plane does.
[[nodiscard]] Mesh triangulate(const VirtualFaces& faces);

/// Triangles over the corners of one flat polygon, which need not be convex, wound as it is.
[[nodiscard]] Mesh triangulate(std::span<const Vec3> polygon);

/// The solid that a closed mesh bounds. Vertices within the tolerance are welded, T-junctions
/// closed, coplanar triangles merged, and a mesh that is inside out is turned. The default
/// tolerance is a millionth of the mesh's size, which suits single-precision files.
/// \throws InputError if the mesh is empty, open or inconsistently oriented, naming the place.
[[nodiscard]] Solid make_solid(const Mesh& mesh, std::optional<Tolerance> tolerance = std::nullopt);

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/mesh.ipp"
#include "wm/detail/core/mesh_solid.ipp"
#endif
