#pragma once

#include "wm/detail/core/allowances.hpp"

#include <algorithm>
#include <cmath>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/plane_curve.hpp"

namespace wm::detail::projecting {

// Of the size. Lines are compared closely, so hatching need only say which regions are material,
// and its outline is often a coarse polygon.
inline constexpr double hatch_error = 1.0 / 500;
// In radians. A polyline that turns by more than this has a corner there.
inline constexpr double sharpest_chord_turn = 0.7;

WM_INLINE Allowances Allowances::flat(double size, Tolerance tolerance) {
  // Lines that meet at a shallow angle magnify the error of their corner.
  const double margin = 3 * tolerance;
  return {.size = size,
          .exact = margin,
          .rough = margin,
          .shortest = margin,
          .shortest_type = margin,
          .doubt = margin,
          .hatch = std::max(margin, hatch_error * size)};
}

WM_INLINE Allowances Allowances::curved(const Tolerances& tolerances) {
  return {
      .size = tolerances.size,
      .exact = tolerances.reach,
      .rough = tolerances.slack,
      .shortest = 4 * tolerances.reach,
      // A CAD program places the change from visible to hidden only as well as it draws a spline.
      .shortest_type = 4 * tolerances.slack,
      .doubt = 2 * tolerances.deviation,
      .hatch = std::max(tolerances.slack, hatch_error * tolerances.size),
      .chords = tolerances.chords};
}

WM_INLINE double longest_side(const Drawing& drawing) {
  double size = 0;
  for (const View& view : drawing.views) {
    const Box2 box = bounds(view);
    if (!box.isEmpty()) size = std::max(size, box.sizes().maxCoeff());
  }
  return size > 0 ? size : 1;
}

// The angle between two lines, if they are neighbouring chords of a curve that was saved as a
// polyline, and otherwise 0. A chord of length l that turns by a is l a / 8 from its curve.
inline double turn_between_chords(const Line& a, const Line& b, const Allowances& allowances) {
  if (a.source.empty() || a.visibility != b.visibility ||
      (a.to - b.from).norm() > allowances.exact || a.source != b.source) {
    return 0;
  }
  const Vec2 first = a.to - a.from;
  const Vec2 second = b.to - b.from;
  const double turn = std::atan2(std::abs(cross(first, second)), first.dot(second));
  const double sagitta = turn * std::min(first.norm(), second.norm()) / 8;
  return turn < sharpest_chord_turn && sagitta <= 2 * allowances.rough ? turn : 0;
}

// SolidWorks saves a quarter of an upright ellipse as the arc through its ends and its middle.
inline std::optional<CurveShape> quarter_ellipse_saved_as(const Arc& arc,
                                                          const Allowances& allowances) {
  const Vec2 start = point_at(arc, 0);
  const Vec2 way = point_at(arc, 1) - start;
  const Vec2 sides = way.cwiseAbs();
  // Unless it is clearly neither flat nor round, any arc would pass.
  if (std::min(sides.minCoeff(), std::abs(sides.x() - sides.y())) < 50 * allowances.exact) {
    return std::nullopt;
  }
  for (const Vec2& leg : {Vec2(way.x(), 0), Vec2(0, way.y())}) {
    const CurveShape quarter =
        transformed(Arc{.sweep = full_turn / 4}, map_onto(start + leg, -leg, way - leg));
    if (distance_to(CurveShape(arc), point_at(quarter, 0.5)) <= allowances.exact / 20) {
      return quarter;
    }
  }
  return std::nullopt;
}

// Hidden-line removal may break a curve into pieces that are too short to tell from lines or arcs.
inline bool is_fragment(const PlaneCurve& shape, const Allowances& allowances) {
  if (const auto* line = std::get_if<Straight>(&shape)) {
    return (line->to - line->from).norm() <= 8 * allowances.rough;
  }
  const Arc& arc = *as_arc(shape);
  const double length = arc.radius * arc.sweep;
  return length <= allowances.size / 10 && length * arc.sweep / 8 <= allowances.rough;
}

WM_INLINE std::vector<DrawnLine> drawn_lines(const View& view, const Allowances& allowances) {
  std::vector<DrawnLine> result;
  result.reserve(view.lines.size() + view.curves.size());
  const auto add = [&](PlaneCurve shape, const auto& line, double allowance) {
    // Where hidden lines are omitted, whatever is drawn is seen.
    const bool seen =
        view.hidden_lines == HiddenLines::omitted && line.visibility == Visibility::unstated;
    if (allowance < allowances.rough && allowances.chords && is_fragment(shape, allowances)) {
      allowance = allowances.rough;
    }
    result.push_back(
        {std::move(shape), seen ? Visibility::visible : line.visibility, &line.source, allowance});
  };
  const bool approximate = allowances.rough > allowances.exact;
  double turn_before = 0;
  for (std::size_t i = 0; i < view.lines.size(); ++i) {
    const Line& line = view.lines[i];
    const double turn_after = approximate && i + 1 < view.lines.size()
                                  ? turn_between_chords(line, view.lines[i + 1], allowances)
                                  : 0;
    const double sagitta = std::max(turn_before, turn_after) * (line.to - line.from).norm() / 8;
    const bool chord = sagitta > allowances.exact / 100;
    add(Straight{line.from, line.to}, line,
        chord ? allowances.rough + std::min(sagitta, 4 * allowances.rough) : allowances.exact);
    turn_before = turn_after;
  }
  for (const Curve& curve : view.curves) {
    const auto* arc = std::get_if<Arc>(&curve.shape);
    const auto ellipse = arc != nullptr ? quarter_ellipse_saved_as(*arc, allowances) : std::nullopt;
    add(ellipse.value_or(curve.shape), curve,
        arc != nullptr && !ellipse ? allowances.exact : allowances.rough);
  }
  return result;
}

}  // namespace wm::detail::projecting
