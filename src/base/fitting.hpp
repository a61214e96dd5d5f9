#pragma once
// Least-squares curves through points that carry noise. The points are in their order along the
// curve.

#include <optional>
#include <span>

#include "wm/curve.hpp"

namespace wm::io::detail {

using Points = std::span<const Vec2>;

/// The circle that is nearest to the points, as a full turn. None if they lie in a line.
[[nodiscard]] std::optional<Arc> nearest_circle(Points points);

/// The greatest distance of a point from the whole circle.
[[nodiscard]] double farthest_off(const Arc& circle, Points points);

/// The greatest distance of a point from the line between the first and the last.
[[nodiscard]] double bulge_of(Points points);

/// The part of the circle that the points cover; all of it if they close within `allowed`.
[[nodiscard]] Arc arc_over(Arc circle, Points points, double allowed);

/// The nearest arc, if no point is farther from it than `allowed`.
[[nodiscard]] std::optional<Arc> arc_near(Points points, double allowed);

/// The same for an ellipse. A short curve gives none, since it lies near to many.
[[nodiscard]] std::optional<CurveShape> ellipse_near(Points points, double allowed);

/// The same for a cubic spline of few spans, from the first point to the last.
[[nodiscard]] std::optional<Spline> spline_near(Points points, double allowed);

}  // namespace wm::io::detail
