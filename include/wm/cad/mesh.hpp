#pragma once
/// \file
/// Triangles and polylines that approximate a curved solid.

#include <optional>
#include <vector>

#include "wm/budget.hpp"
#include "wm/cad/solid.hpp"
#include "wm/curve.hpp"
#include "wm/mesh.hpp"

namespace wm::cad {

/// How closely curved faces and edges are followed.
struct MeshOptions {
  /// The largest distance from the true surface. By default, a thousandth of the solid's diagonal.
  std::optional<double> deviation;
  double angle = full_turn / 32;  ///< The most that a curve may turn within one segment.
  Budget budget;                  ///< When to give up.
};

/// Outward-facing triangles: watertight, without T-junctions, and with Mesh::faces filled.
/// \throws InputError if an option is not positive.
/// \throws GeometryError if the kernel gives no closed mesh.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] Mesh triangulate(const Solid& solid, const MeshOptions& options = {});

/// One polyline for each edge between two faces; the seams of closed faces are left out.
/// \throws InputError if an option is not positive.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] std::vector<std::vector<Vec3>> edge_polylines(const Solid& solid,
                                                            const MeshOptions& options = {});

}  // namespace wm::cad
