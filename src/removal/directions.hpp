#pragma once

#include <vector>

#include "removal/shadow.hpp"

namespace wm::cad::detail {

/// Both ways along the coordinate axes and the axes of the solid's cylinders and cones, in the
/// order of preference: from above first.
[[nodiscard]] std::vector<Vec3> main_directions(const Solid& solid);

/// The normals of the waste's flat faces and the directions of its straight edges, as far as they
/// appear to reach the whole of a piece.
[[nodiscard]] std::vector<Vec3> oblique_directions(const Job& job, const Pieces& waste);

/// The candidate from which most of the waste's surface is seen. The earlier wins a near tie.
[[nodiscard]] Vec3 best_direction(const Job& job, const Pieces& waste,
                                  const std::vector<Vec3>& candidates);

/// Whether the list has this direction.
[[nodiscard]] bool has_direction(const std::vector<Vec3>& directions, const Vec3& direction);

/// The standard view from this direction if there is one, and otherwise any.
[[nodiscard]] Frame frame_from(const Vec3& direction);

}  // namespace wm::cad::detail
