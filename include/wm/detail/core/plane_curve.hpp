#pragma once
// The geometry of a PlaneCurve, for every room.

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "wm/drawing.hpp"

namespace wm::detail {

/// The vector turned a quarter turn to the left.
inline Vec2 left_of(const Vec2& vector) {
  return {-vector.y(), vector.x()};
}

/// The direction of the vector, in radians.
inline double angle_of(const Vec2& vector) {
  return std::atan2(vector.y(), vector.x());
}

/// The same angle in [0, full_turn).
[[nodiscard]] double within_turn(double angle);

/// The map that takes the origin to `origin` and the unit vectors to `x` and `y`.
[[nodiscard]] Eigen::Affine2d map_onto(const Vec2& origin, const Vec2& x, const Vec2& y);

/// The shape as a circular arc, if it is one.
[[nodiscard]] const Arc* as_arc(const PlaneCurve& shape);

/// The image of a shape under any map: a curve seen edge-on becomes a straight line.
[[nodiscard]] PlaneCurve mapped(const PlaneCurve& shape, const Eigen::Affine2d& map);

/// The image of a hatch.
[[nodiscard]] Hatch mapped(const Hatch& hatch, const Eigen::Affine2d& map);

/// A box around the shape that is quick to find: for a spline, around its control points.
[[nodiscard]] Box2 rough_bounds(const PlaneCurve& shape);

/// A polyline within `deviation` of the shape.
[[nodiscard]] std::vector<Vec2> polyline(const PlaneCurve& shape, double deviation);

/// The distance from a point to the nearest point of a line.
[[nodiscard]] double distance_to(const Straight& line, const Vec2& point);

/// The same for any shape.
[[nodiscard]] double distance_to(const PlaneCurve& shape, const Vec2& point);

/// Appends the shape to whichever list it belongs in.
void append(const PlaneCurve& shape, Visibility visibility, const std::string& source,
            std::vector<Line>& lines, std::vector<Curve>& curves);

/// The shapes of the lines and curves; of those with one visibility, if it is given.
[[nodiscard]] std::vector<PlaneCurve> shapes_of(const std::vector<Line>& lines,
                                                const std::vector<Curve>& curves,
                                                std::optional<Visibility> only = std::nullopt);

/// The circular arc that follows the points in their order, if each is within `allowed` of it.
[[nodiscard]] std::optional<CurveShape> fit_circle(const std::vector<Vec2>& samples,
                                                   double allowed);

/// What simplify_curves() makes of one curve: a single shape, or the lines of a polygon.
[[nodiscard]] std::vector<PlaneCurve> simplest(const CurveShape& curve, Tolerance tolerance);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/plane_curve.ipp"
#include "wm/detail/core/simplify_curves.ipp"
#endif
