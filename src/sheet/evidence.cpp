#include "sheet/evidence.hpp"

#include <algorithm>

#include "base/marks.hpp"
#include "sheet/witness.hpp"

namespace wm::io::detail {
namespace {

// The sine past which two straight lines make a corner, and are not the chords of one curve.
constexpr double least_corner = 0.35;
// Lines in a view, past which the comparison would take longer than trying the readings.
constexpr std::size_t most_compared = 3000;

// Where straight lines make a corner that nothing hides from the viewer.
std::vector<double> near_corners(const Witness& witness, double reach) {
  std::vector<double> places;
  for (const Line& line : witness.lines()) {
    const Vec2 along = (line.to - line.from).normalized();
    if ((line.to - line.from).norm() <= 2 * reach || std::abs(along.y()) < least_corner) continue;
    for (const Vec2& end : {line.from, line.to}) {
      const auto is_open = [&](double side) {
        const std::optional<double> depth = witness.nearest(end.x() + side * reach / 2);
        return !depth || *depth <= end.y() + reach / 2;
      };
      const auto turns_here = [&](const Line& other) {
        return std::abs(cross(along, (other.to - other.from).normalized())) > least_corner &&
               std::min((other.from - end).norm(), (other.to - end).norm()) <= reach;
      };
      if (!(is_open(-1) || is_open(1))) continue;
      if (std::abs(line.to.x() - line.from.x()) <= reach ||
          std::ranges::any_of(witness.lines(), turns_here))
        places.push_back(end.x());
    }
  }
  std::ranges::sort(places);
  const auto repeats =
      std::ranges::unique(places, [&](double a, double b) { return b - a <= reach; });
  places.erase(repeats.begin(), repeats.end());
  return places;
}

// A circle may be drawn in several arcs.
std::vector<Arc> whole_circles(const std::vector<Arc>& arcs, double reach) {
  std::vector<Arc> circles;
  for (const Arc& arc : arcs) {
    const auto same = std::ranges::find_if(circles, [&](const Arc& known) {
      return (known.centre - arc.centre).norm() + std::abs(known.radius - arc.radius) <= reach;
    });
    if (same == circles.end()) {
      circles.push_back(arc);
    } else {
      same->sweep += arc.sweep;
    }
  }
  std::erase_if(circles, [](const Arc& circle) { return circle.sweep < 0.99 * full_turn; });
  return circles;
}

}  // namespace

std::size_t count_unseen_corners(const Drawing& drawing) {
  const double reach = reach_between_views(drawing);
  std::size_t count = 0;
  for (const View& view : drawing.views) {
    if (!view.hatches.empty() || !view.cutting_planes.empty() || !view.border.empty()) continue;
    std::vector<PlaneCurve> seen = shapes_of(view.lines, view.curves, Visibility::visible);
    for (PlaneCurve& shape : shapes_of(view.lines, view.curves, Visibility::unstated))
      seen.push_back(std::move(shape));
    for (const int axis : {0, 1}) {
      const std::vector<double> stops = stops_of(seen, axis, reach);
      for (const View& other : drawing.views) {
        const std::optional<Witness> witness = Witness::of(
            other, axis == 0 ? view.frame.u : view.frame.v, view.frame.toward_viewer(), reach);
        if (!witness || witness->lines().size() > most_compared || !other.border.empty()) continue;
        for (const double place : near_corners(*witness, reach))
          count += has_near(stops, place, 2 * reach) ? 0 : 1;
      }
    }
  }
  return count;
}

Omits what_is_omitted(const Drawing& drawing, std::size_t view) {
  const double reach = reach_between_views(drawing);
  const View& own = drawing.views[view];
  Omits omits = Omits::nothing;
  for (const int axis : {0, 1}) {
    const std::vector<double> stops = stops_of(shapes_of(own.lines, own.curves), axis, reach);
    const auto sides_shown = [&](const Arc& circle) {
      return (has_near(stops, circle.centre.x() - circle.radius, 2 * reach) ? 1 : 0) +
             (has_near(stops, circle.centre.x() + circle.radius, 2 * reach) ? 1 : 0);
    };
    for (const View& other : drawing.views) {
      const std::optional<Witness> witness = Witness::of(
          other, axis == 0 ? own.frame.u : own.frame.v, own.frame.toward_viewer(), reach);
      if (!witness || witness->arcs().size() > most_compared) continue;
      const std::vector<Arc> circles = whole_circles(witness->arcs(), reach);
      for (const Arc& circle : circles) {
        if (sides_shown(circle) > 0) continue;
        const bool repeated = std::ranges::any_of(circles, [&](const Arc& twin) {
          return std::abs(twin.radius - circle.radius) <= reach && sides_shown(twin) == 2;
        });
        omits = std::max(omits, repeated ? Omits::repetitions : Omits::features);
      }
    }
  }
  return omits;
}

}  // namespace wm::io::detail
