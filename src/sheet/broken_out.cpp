#include "sheet/broken_out.hpp"

#include <algorithm>
#include <map>

#include "sheet/sections.hpp"

namespace wm::io::detail {
namespace {

// A break line is drawn freehand, and bends at least this often from one side to the other.
constexpr int fewest_waves = 2;
// Of its points: how many must lie on the hatching.
constexpr double least_hatched = 0.25;
// Of the view's size: how far the view goes on beyond it.
constexpr double least_beyond = 0.1;
constexpr std::size_t most_border_pieces = 200;

bool is_wavy(const std::vector<Vec2>& path) {
  int waves = 0;
  double side = 0;
  for (std::size_t k = 2; k < path.size(); ++k) {
    const double turn =
        cross((path[k - 1] - path[k - 2]).normalized(), (path[k] - path[k - 1]).normalized());
    if (std::abs(turn) < 1e-3) continue;
    waves += turn * side < 0 ? 1 : 0;
    side = turn;
  }
  return waves >= fewest_waves;
}

// Follows a line both ways, through the pieces of its style that meet it end to end.
std::vector<Vec2> path_through(const Trace& start, const Traces& lines, const TraceIndex& index,
                               double reach, Traces& pieces) {
  std::vector<Vec2> path = start.path;
  pieces = {&start};
  for (int way = 0; way < 2; ++way) {
    for (bool longer = true; longer && pieces.size() < most_border_pieces;) {
      longer = false;
      for (const Index i : index.near(path.back(), reach)) {
        const Trace* next = lines[i];
        if (style_of(*next) != style_of(start) || std::ranges::count(pieces, next) > 0) continue;
        std::vector<Vec2> more = next->path;
        if ((more.front() - path.back()).norm() > reach) std::ranges::reverse(more);
        if ((more.front() - path.back()).norm() > reach) continue;
        path.insert(path.end(), more.begin() + 1, more.end());
        pieces.push_back(next);
        longer = true;
        break;
      }
    }
    std::ranges::reverse(path);
  }
  return path;
}

Spline spline_through(const std::vector<Vec2>& path) {
  Spline spline{.degree = 1, .points = path};
  spline.knots.push_back(0);
  for (std::size_t k = 0; k < path.size(); ++k) spline.knots.push_back(static_cast<double>(k));
  spline.knots.push_back(spline.knots.back());
  return spline;
}

}  // namespace

Traces find_cut_borders(const Traces& lines, const Traces& strokes, TraceStore& store,
                        const Tolerances& tolerances, Traces& pieces) {
  if (strokes.empty()) return {};
  const TraceIndex index(lines);
  Traces stops;
  for (const Trace* stroke : strokes) {
    for (const Vec2& end : stroke->ends()) {
      const std::vector<Index> near = index.near(end, tolerances.reach);
      if (near.empty()) continue;
      stops.push_back(
          lines[std::ranges::max(near, {}, [&](Index i) { return lines[i]->mark.width; })]);
    }
  }
  if (stops.empty()) return {};
  // Most strokes stop on the outline; a few may stop under a thicker cutting line.
  Traces by_width = stops;
  std::ranges::stable_sort(by_width, {}, [](const Trace* stop) { return stop->mark.width; });
  const double outline = by_width[by_width.size() * 2 / 3]->mark.width;
  Traces borders;
  for (const Trace* stop : stops) {
    if (stop->mark.width >= outline || stop->mark.kind != LineKind::visible ||
        std::ranges::count(pieces, stop) > 0)
      continue;
    Traces own;
    const std::vector<Vec2> path = path_through(*stop, lines, index, tolerances.reach, own);
    // The thin lines of a thread are straight, or round.
    const auto is_ruled = [&](const Trace* piece) {
      return piece->runs_along(0, tolerances.reach) || piece->runs_along(1, tolerances.reach);
    };
    const Arc* arc = as_arc(stop->mark.shape);
    if (std::ranges::all_of(own, is_ruled) || path.size() < 3 ||
        (own.size() == 1 && arc != nullptr && arc->sweep > full_turn / 2))
      continue;
    pieces.insert(pieces.end(), own.begin(), own.end());
    Mark mark = stop->mark;
    mark.shape = CurveShape(spline_through(path));
    mark.source = cut_border_source;
    borders.push_back(&store.emplace_back(std::move(mark), tolerances));
  }
  return borders;
}

std::vector<Border> take_break_lines(View& view, double reach) {
  const std::vector<PlaneCurve> outlines = hatch_outlines(view);
  const Box2 whole = bounds(view);
  const double size = whole.diagonal().norm();
  const Box2 hatched = hatched_box(view);
  std::vector<Border> borders;
  std::erase_if(view.curves, [&](const Curve& curve) {
    if (!std::holds_alternative<Spline>(curve.shape) || curve.visibility == Visibility::hidden)
      return false;
    Border border = flatten(curve.shape, reach / 4);
    if (curve.source != cut_border_source) {
      const auto is_hatched = [&](const Vec2& point) {
        return std::ranges::any_of(
            outlines, [&](const PlaneCurve& shape) { return distance_to(shape, point) <= reach; });
      };
      // A wavy outline of the part itself has nothing beyond it.
      const Box2 cut_off = rough_bounds(curve.shape).extend(hatched);
      if (!is_wavy(border) || (whole.sizes() - cut_off.sizes()).maxCoeff() < least_beyond * size ||
          static_cast<double>(std::ranges::count_if(border, is_hatched)) <
              least_hatched * static_cast<double>(border.size()))
        return false;
    }
    const Vec2 first = border.front();
    const Vec2 last = border.back();
    if ((last - first).norm() > reach) {
      // The line may enclose the hatching, and then opens to the side of its ends.
      const Vec2 along = (last - first).normalized();
      Vec2 out = size * left_of(along);
      const Vec2& deepest = *std::ranges::max_element(
          border, {}, [&](const Vec2& point) { return std::abs(out.dot(point - first)); });
      const bool encloses = grown(rough_bounds(curve.shape), 2 * reach).contains(hatched);
      if (out.dot(encloses ? Vec2(first - deepest) : Vec2(hatched.center() - first)) < 0)
        out = -out;
      border.insert(border.end(), {last + out + size / 8 * along, first + out - size / 8 * along});
    }
    borders.push_back(std::move(border));
    return true;
  });
  return borders;
}

void close_cuts(View& view, double reach) {
  std::vector<Box2> boxes;
  for (const PlaneCurve& shape : hatch_outlines(view))
    boxes.push_back(grown(rough_bounds(shape), reach));
  const auto is_laid_open = [&](const PlaneCurve& shape) {
    const Box2 box = rough_bounds(shape);
    return std::ranges::any_of(boxes, [&](const Box2& hatched) { return hatched.intersects(box); });
  };
  for (Line& line : view.lines) {
    if (line.visibility == Visibility::visible && is_laid_open(Straight{line.from, line.to}))
      line.visibility = Visibility::unstated;
  }
  for (Curve& curve : view.curves) {
    if (curve.visibility == Visibility::visible && is_laid_open(curve.shape))
      curve.visibility = Visibility::unstated;
  }
  view.hatches.clear();
}

}  // namespace wm::io::detail
