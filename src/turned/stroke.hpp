#pragma once
// The plane geometry of turned parts: lines and arcs, cut so that each is monotone in x and y.

#include <optional>
#include <string>
#include <vector>

#include "wm/drawing.hpp"

namespace wm::cad::turned {

/// How many tolerances a drawn intersection curve may be off: CAD programs only approximate them.
inline constexpr double curve_slack = 10;

/// A closed range of numbers.
struct Span {
  double low = 0;
  double high = 0;

  [[nodiscard]] double length() const { return high - low; }
  [[nodiscard]] double middle() const { return (low + high) / 2; }
};

/// A line, or an arc within one quadrant. It runs to the right, or else upward.
struct Stroke {
  Vec2 from = Vec2::Zero();
  Vec2 to = Vec2::Zero();
  Vec2 centre = Vec2::Zero();
  double radius = 0;  ///< 0 for a line.
  Visibility visibility = Visibility::unstated;
  bool freeform = false;  ///< Whether it is only a chord of a spline or an ellipse.
  std::string source;

  [[nodiscard]] bool is_arc() const { return radius > 0; }
  /// Whether it is a true line at right angles to the x axis.
  [[nodiscard]] bool is_upright() const { return !is_arc() && !freeform && from.x() == to.x(); }
  /// Whether it is a true line parallel to the x axis.
  [[nodiscard]] bool is_level() const { return !is_arc() && !freeform && from.y() == to.y(); }
  /// Whether it has one height for each x of a range, and so could be part of a profile.
  [[nodiscard]] bool is_graph() const { return !freeform && from.x() < to.x(); }
  [[nodiscard]] bool spans(double x) const { return from.x() <= x && x < to.x(); }

  [[nodiscard]] Vec2 at(double share) const;
  [[nodiscard]] Vec2 middle() const { return at(0.5); }
  [[nodiscard]] double length() const;
  /// The y at this x, or at the nearer end.
  [[nodiscard]] double height(double x) const;
  /// The unit tangent at one of its points, from `from` towards `to`.
  [[nodiscard]] Vec2 direction(const Vec2& point) const;
  [[nodiscard]] Vec2 nearest(const Vec2& point) const;
  [[nodiscard]] bool passes(const Vec2& point, Tolerance tolerance) const;
  /// The part of the same line or circle between two of its points.
  [[nodiscard]] Stroke between(const Vec2& a, const Vec2& b) const;
  /// The part over a range of x.
  [[nodiscard]] Stroke over(Span range) const;
  /// The image under `y -> sign * (y - level)`.
  [[nodiscard]] Stroke folded(double level, double sign) const;
};

using Strokes = std::vector<Stroke>;

/// The lines and curves as strokes. Splines and ellipses become chords.
[[nodiscard]] Strokes strokes_of(const std::vector<Line>& lines, const std::vector<Curve>& curves,
                                 Tolerance tolerance);

/// The straight strokes, with those that overlap or continue one another made one.
[[nodiscard]] Strokes joined_lines(const Strokes& strokes, Tolerance tolerance);

/// Whether two strokes lie on one line or one circle.
[[nodiscard]] bool same_carrier(const Stroke& a, const Stroke& b, Tolerance tolerance);

/// Whether two directions are the same, as nearly as a drawn tangent can be trusted.
[[nodiscard]] bool is_smooth(const Vec2& a, const Vec2& b);

/// The x of each point where two strokes cross.
[[nodiscard]] std::vector<double> crossings(const Stroke& a, const Stroke& b, Tolerance tolerance);

/// How the strokes draw a point, if they do. Given a direction, only strokes along it count.
[[nodiscard]] std::optional<Visibility> drawn_at(const Strokes& strokes, const Vec2& point,
                                                 Tolerance tolerance,
                                                 const std::optional<Vec2>& along = {});

/// How the strokes draw the middle of `stroke`, if they do.
[[nodiscard]] std::optional<Visibility> drawn_along(const Strokes& strokes, const Stroke& stroke,
                                                    Tolerance tolerance);

/// The values in order, with one for each cluster.
[[nodiscard]] std::vector<double> distinct(std::vector<double> values, Tolerance tolerance);

/// The member of the sorted `values` that is within the tolerance of `value`, or else `value`.
[[nodiscard]] double snapped(double value, const std::vector<double>& values, Tolerance tolerance);

/// Where strokes end or cross: between two neighbours, strokes keep their order from low to high.
[[nodiscard]] std::vector<double> stations_of(const Strokes& strokes, Tolerance tolerance);

[[nodiscard]] Box2 bounds_of(const Strokes& strokes);

}  // namespace wm::cad::turned
