#pragma once
// From a drawn ellipse or spline to curves that a surface can be made from.

#include <vector>

#include "curved/scale.hpp"
#include "curved/space_curve.hpp"
#include "wm/curve.hpp"

namespace wm::detail::curved {

/// In radians. A drawn spline's direction is no better known than this, so a smaller corner in it,
/// or between it and its neighbour, is none.
inline constexpr double least_corner = 0.06;

/// The parts of a shape between its corners, in the plane z = 0. An ellipse stays one. The others
/// have about unit speed, and keep much closer to the shape than the slack.
[[nodiscard]] std::vector<SpaceCurve> smooth_curves(const CurveShape& shape, const Scale& scale);

/// A spline with one end moved, and leaving that end in a given direction.
[[nodiscard]] SpaceCurve with_end(const SpaceCurve& spline, bool first, const Vec3& point,
                                  const Vec3& inward, const Scale& scale);

}  // namespace wm::detail::curved
