#pragma once
// Geometry that straight and curved lines share.

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wm/io/sheet.hpp"

namespace wm::io::detail {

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
[[nodiscard]] const Arc* as_arc(const Shape& shape);

/// The image of a shape under any map: a curve seen edge-on becomes a straight line.
[[nodiscard]] Shape mapped(const Shape& shape, const Eigen::Affine2d& map);

/// The image of a hatch.
[[nodiscard]] Hatch mapped(const Hatch& hatch, const Eigen::Affine2d& map);

/// A box around the shape that is quick to find: for a spline, around its control points.
[[nodiscard]] Box2 rough_bounds(const Shape& shape);

/// A polyline within `deviation` of the shape.
[[nodiscard]] std::vector<Vec2> polyline(const Shape& shape, double deviation);

/// The distance from a point to the nearest point of a line.
[[nodiscard]] double distance_to(const Straight& line, const Vec2& point);

/// The same for any shape.
[[nodiscard]] double distance_to(const Shape& shape, const Vec2& point);

/// Appends the shape to whichever list it belongs in.
void append(const Shape& shape, Visibility visibility, const std::string& source,
            std::vector<Line>& lines, std::vector<Curve>& curves);

/// The shapes of the lines and curves; of those with one visibility, if it is given.
[[nodiscard]] std::vector<Shape> shapes_of(const std::vector<Line>& lines,
                                           const std::vector<Curve>& curves,
                                           std::optional<Visibility> only = std::nullopt);

/// Throws an InputError at `file` and `place` if validate() would refuse the shape.
void check_shape(const Shape& shape, const std::string& file, const std::string& place);

/// The circular arc that follows the points in their order, if each is within `allowed` of it.
[[nodiscard]] std::optional<CurveShape> fit_circle(const std::vector<Vec2>& samples,
                                                   double allowed);

/// What simplify_curves() makes of one curve: a single shape, or the lines of a polygon.
[[nodiscard]] std::vector<Shape> simplest(const CurveShape& curve, Tolerance tolerance);

/// The entry called `what`, which is added if there is none.
SetAside& entry_for(std::vector<SetAside>& list, std::string_view what);

/// `text (2), dimensions (5)`.
[[nodiscard]] std::string listed(const std::vector<SetAside>& list);

}  // namespace wm::io::detail
