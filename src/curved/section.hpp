#pragma once
// The plane curve from which a surface is made: its meridian, or its cross-section.

#include <memory>
#include <vector>

#include "curved/scale.hpp"
#include "curved/space_curve.hpp"

namespace wm::detail::curved {

/// A whole line, a whole circle, or a smooth open curve. The normal points to the right.
struct Section {
  Vec2 base = Vec2::Zero();        ///< A point of the line, or the centre.
  Vec2 direction = Vec2::UnitY();  ///< Of the line; of unit length.
  double radius = 0;               ///< Zero unless it is a circle.
  /// An ellipse or a spline in the plane z = 0, which then replaces the other members. Past its
  /// ends, distances are measured from its tangents there.
  std::shared_ptr<const SpaceCurve> curve;

  [[nodiscard]] static Section of(SpaceCurve curve);

  [[nodiscard]] bool is_round() const { return radius > 0; }
  [[nodiscard]] bool is_straight() const { return !is_round() && !curve; }

  [[nodiscard]] Vec2 at(double v) const;
  /// The length for a unit of the parameter.
  [[nodiscard]] double speed(double v) const;
  /// The parameter of the nearest point.
  [[nodiscard]] double parameter(const Vec2& point) const;
  [[nodiscard]] Vec2 normal(const Vec2& point) const;
  [[nodiscard]] double distance(const Vec2& point) const;
  /// The curvature near a point; positive if it bends towards the normal.
  [[nodiscard]] double bend(const Vec2& point) const;
};

/// Where two sections meet. Those that come within the tolerance of touching meet once. A curve is
/// only known within the slack, so it is not taken to cross what it keeps that close to.
[[nodiscard]] std::vector<Vec2> meet(const Section& a, const Section& b, const Scale& scale);

/// The parameters at which a plane curve crosses a line, or ends within `margin` of it.
[[nodiscard]] std::vector<double> passages_of(const SpaceCurve& curve, const Section& line,
                                              double margin);

/// The parameters at which a plane curve turns back, as seen along `way`: its tangent is then
/// parallel to that. An end counts if its tangent is, and replaces a turn that is next to it.
[[nodiscard]] std::vector<double> extremes_along(const SpaceCurve& curve, const Vec2& way,
                                                 const Scale& scale);

/// The parameters at which a function along a curve changes its sign, in order. It may do so
/// `per_span` times in each span at most.
template <class Function>
[[nodiscard]] std::vector<double> zeros_along(const SpaceCurve& curve, int per_span,
                                              const Function& value) {
  std::vector<double> zeros;
  double before = curve.range().from;
  bool negative = value(before) < 0;
  for (const Span& span : curve.spans()) {
    for (int i = 1; i <= per_span; ++i) {
      const double t = span.range.at(static_cast<double>(i) / per_span);
      if ((value(t) < 0) != negative) {
        zeros.push_back(change_within({before, t}, [&](double s) { return value(s) < 0; }));
        negative = !negative;
      }
      before = t;
    }
  }
  return zeros;
}

}  // namespace wm::detail::curved
