#include "sheet/ribs.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "sheet/cells.hpp"
#include "sheet/stretches.hpp"
#include "sheet/witness.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::io::detail {
namespace {

// Of the rib's length.
constexpr double thickest_rib = 0.7;
// Of the length of its sides: how much of them its region spans. They may run on into a boss.
constexpr double least_span = 0.7;
// Along each side of the view: the points by which its regions are found.
constexpr int samples = 48;

// The stretches of the section's level or upright axis along which two visible lines of another
// view flank the cutting plane.
std::vector<Vec2> walls_along(const View& section, int axis, const Drawing& drawing, double reach) {
  const double depth = section.cutting_planes.front().depth;
  std::vector<Vec2> walls;
  for (const View& other : drawing.views) {
    const auto plan = Witness::of(other, axis == 0 ? section.frame.u : section.frame.v,
                                  section.frame.toward_viewer(), reach);
    if (!plan) continue;
    for (const Line& side : plan->lines()) {
      const double half = side.from.y() - depth;
      const auto [low, high] = std::minmax({side.from.x(), side.to.x()});
      const std::array opposite{Line{{low, depth - half}, {high, depth - half}}};
      if (side.visibility != Visibility::hidden && std::abs(side.to.y() - side.from.y()) <= reach &&
          half > reach && 2 * half < thickest_rib * (high - low) &&
          uncovered(opposite, plan->lines(), reach).empty())
        walls.emplace_back(low, high);
    }
  }
  return walls;
}

bool is_hatched_at(const View& view, const Vec2& point, double reach) {
  return std::ranges::any_of(view.hatches, [&](const Hatch& hatch) {
    bool inside = false;
    for (const Shape& shape : shapes_of(hatch.lines, hatch.curves)) {
      const std::vector<Vec2> path = polyline(shape, reach);
      for (std::size_t i = 1; i < path.size(); ++i)
        inside = inside != wm::detail::crosses_ray(point, path[i - 1], path[i]);
    }
    return inside;
  });
}

// Returns how many there are.
std::size_t hatch_ribs_in(View& section, const Drawing& drawing, const Tolerances& tolerances) {
  const double reach = reach_between_views(drawing);
  const std::array walls{walls_along(section, 0, drawing, reach),
                         walls_along(section, 1, drawing, reach)};
  if (walls[0].empty() && walls[1].empty()) return 0;
  TraceStore store;
  Traces edges;
  for (Shape& shape : shapes_of(section.lines, section.curves, Visibility::visible))
    edges.push_back(&store.emplace_back(Mark{std::move(shape)}, tolerances));
  const Cells cells(edges, reach / 2);
  std::map<Index, bool> hatched;
  const Box2 box = bounds(section);
  for (int i = 0; i < samples * samples; ++i) {
    constexpr double off_the_lines = 0.4371;
    const Vec2 shares =
        (Eigen::Array2i(i % samples, i / samples).cast<double>() + off_the_lines) / samples;
    const Vec2 point = box.min() + shares.cwiseProduct(box.sizes());
    if (const auto cell = cells.at(point); cell && !hatched.contains(*cell))
      hatched[*cell] = is_hatched_at(section, point, reach);
  }
  std::set<Index> filled;
  for (const auto& [cell, is_hatched] : hatched) {
    if (is_hatched) filled.insert(cell);
  }
  const Hatch before = cells.outline_of(filled);
  std::vector<Line> joints;
  std::size_t count = 0;
  for (const auto& [cell, is_hatched] : hatched) {
    const Hatch rim = cells.outline_of({cell});
    const Box2 own = bounds(View{.lines = rim.lines, .curves = rim.curves});
    const auto is_flanked = [&](int axis) {
      return std::ranges::any_of(walls[axis], [&](const Vec2& wall) {
        return own.min()[axis] >= wall[0] - (1 - least_span) * (wall[1] - wall[0]) &&
               own.max()[axis] <= wall[1] + (1 - least_span) * (wall[1] - wall[0]) &&
               own.sizes()[axis] >= least_span * (wall[1] - wall[0]);
      });
    };
    const std::vector<Line> shared =
        uncovered(rim.lines, uncovered(rim.lines, before.lines, reach), reach);
    if (is_hatched || shared.empty() || !(is_flanked(0) || is_flanked(1))) continue;
    joints.insert(joints.end(), shared.begin(), shared.end());
    filled.insert(cell);
    ++count;
  }
  if (count == 0) return 0;
  section.lines = uncovered(section.lines, joints, reach);
  section.hatches = {cells.outline_of(filled)};
  return count;
}

}  // namespace

bool hatch_ribs(const SortedSheet& sheet, Reading& reading) {
  bool any = false;
  for (View& view : reading.drawing.views) {
    if (view.cutting_planes.size() != 1 || view.hatches.empty()) continue;
    const std::size_t count = hatch_ribs_in(view, reading.drawing, sheet.tolerances);
    if (count == 0) continue;
    any = true;
    reading.assumptions.push_back({"The " + view.name + " view is taken to cut " +
                                   counted(count, "rib") + " lengthwise, without hatching."});
  }
  return any;
}

}  // namespace wm::io::detail
