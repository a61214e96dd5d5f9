#include "turned/hatching.hpp"

#include <algorithm>

namespace wm::cad::turned {

// A sheet whose hatching is loose lines has no outlines for it, and its reader gives a strip around
// each line. Strips overhang the material at their ends, so the lines are taken back out of them:
// each joins the middles of two sides that cross drawn lines rather than follow them.
Hatching::Hatching(const std::vector<Hatch>& hatches, const Strokes& drawn, Tolerance tolerance)
    : tolerance_(tolerance) {
  for (const Hatch& hatch : hatches) {
    Strokes outline = strokes_of(hatch.lines, hatch.curves, tolerance);
    Strokes ends;
    std::ranges::copy_if(outline, std::back_inserter(ends), [&](const Stroke& side) {
      return drawn_at(drawn, side.middle(), curve_slack * tolerance) &&
             !drawn_along(drawn, side, curve_slack * tolerance);
    });
    if (outline.size() == 4 && ends.size() == 2 &&
        std::abs(ends[0].length() - ends[1].length()) <= tolerance) {
      loose_lines_.push_back(
          {Stroke{}.between(ends[0].middle(), ends[1].middle()), ends[0].length()});
      box_.extend(bounds_of({loose_lines_.back().stroke}));
    } else {
      box_.extend(bounds_of(outline));
      outlines_.push_back(std::move(outline));
    }
  }
  if (!loose_lines_.empty()) drawn_ = drawn;
}

bool Hatching::covers(const Vec2& point) const {
  const auto encloses = [&](const Strokes& outline) {
    const auto above = [&](const Stroke& s) {
      return s.spans(point.x()) && s.height(point.x()) > point.y();
    };
    return std::ranges::count_if(outline, above) % 2 == 1;
  };
  const auto is_beside = [&](const LooseLine& line) {
    const Vec2 nearest =
        line.stroke.between(line.stroke.at(0.05), line.stroke.at(0.95)).nearest(point);
    if ((nearest - point).norm() > 1.5 * line.spacing) return false;
    const Stroke way = Stroke{}.between(point, nearest);
    return std::ranges::all_of(
        drawn_, [&](const Stroke& wall) { return crossings(way, wall, tolerance_).empty(); });
  };
  return std::ranges::any_of(outlines_, encloses) || std::ranges::any_of(loose_lines_, is_beside);
}

bool Hatching::borders(const Stroke& stroke) const {
  // Not the very middle, where another outline is apt to have a corner.
  const Vec2 point = stroke.at(0.4871);
  const Vec2 along = stroke.direction(point);
  // An outline may stand in for an arc with chords, so a wider look follows a close one.
  return std::ranges::any_of(std::array{3.0, 3 * curve_slack}, [&](double distance) {
    const Vec2 aside = distance * tolerance_ * Vec2(-along.y(), along.x());
    return covers(point + aside) != covers(point - aside);
  });
}

}  // namespace wm::cad::turned
