#pragma once

#include "wm/detail/core/view_graph.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/box_tree.hpp"
#include "wm/detail/core/buckets.hpp"
#include "wm/detail/core/segments.hpp"

namespace wm::detail {

inline bool precedes(const Vec2& a, const Vec2& b) {
  return a.x() != b.x() ? a.x() < b.x() : a.y() < b.y();
}

// Collinear lines that overlap or touch.
struct Run {
  Vec2 from;
  Vec2 to;
  std::vector<std::size_t> members;

  [[nodiscard]] Vec2 direction() const { return (to - from).normalized(); }

  bool absorb(const Line& line, Tolerance tolerance) {
    const Vec2 along = direction();
    Vec2 low = line.from;
    Vec2 high = line.to;
    if ((high - low).dot(along) < 0) std::swap(low, high);
    if (std::abs(cross(along, low - from)) > tolerance) return false;
    if (std::abs(cross(along, high - from)) > tolerance) return false;
    if ((low - to).dot(along) > tolerance || (from - high).dot(along) > tolerance) return false;
    if ((low - from).dot(along) < 0) from = low;
    if ((high - to).dot(along) > 0) to = high;
    return true;
  }
};

// The longest line leads, since its direction suffers least from rounding. Each line is compared
// with the whole run so far, so a gently bending polyline is not straightened.
inline std::vector<Run> find_runs(std::span<const Line> lines, Tolerance tolerance) {
  std::vector<Box3> boxes;
  std::vector<std::tuple<double, double, double, double, double, std::size_t>> order;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto [a, b] = std::minmax(lines[i].from, lines[i].to, precedes);
    boxes.push_back(box_around(lift(a), lift(b), tolerance));
    order.emplace_back(-(b - a).norm(), a.x(), a.y(), b.x(), b.y(), i);
  }
  std::ranges::sort(order);
  const BoxTree tree(boxes);

  std::vector<Run> runs;
  std::vector<bool> taken(lines.size());
  for (const auto& [minus_length, ax, ay, bx, by, leader] : order) {
    if (taken[leader] || -minus_length <= tolerance) continue;
    taken[leader] = true;
    Run run{{ax, ay}, {bx, by}, {leader}};
    for (std::size_t known = 0; known < run.members.size();) {
      known = run.members.size();
      const Vec2 from = run.from;
      const Vec2 to = run.to;
      const auto try_line = [&](Index i) {
        if (taken[i] || !run.absorb(lines[i], tolerance)) return;
        taken[i] = true;
        run.members.push_back(i);
      };
      tree.overlapping(Box3(lift(from)), try_line);
      tree.overlapping(Box3(lift(to)), try_line);
      // Once the run has stopped growing, collect what lies within it.
      if (run.members.size() == known) tree.overlapping(box_around(lift(from), lift(to)), try_line);
    }
    runs.push_back(std::move(run));
  }
  return runs;
}

// Gaps and overshoots move the end of a line along it, so a corner belongs where the lines cross,
// unless two of them end at the very same point.
inline void place_corner(ViewVertex& vertex, const std::vector<Run>& runs,
                         std::span<const Index> meeting, Tolerance tolerance) {
  const Run* first = &runs[meeting[0]];
  const Run* second = nullptr;
  double steepest = 0;
  int exact_ends = 0;
  for (const Index index : meeting) {
    const Run& run = runs[index];
    exact_ends += static_cast<int>(run.from == vertex.point || run.to == vertex.point);
    const double sine = std::abs(cross(first->direction(), run.direction()));
    if (sine <= steepest) continue;
    steepest = sine;
    second = &run;
  }
  if (exact_ends >= 2 || second == nullptr) return;
  const Vec2 a = first->to - first->from;
  const Vec2 b = second->to - second->from;
  Vec2 point = first->from + cross(second->from - first->from, b) / cross(a, b) * a;
  for (const int axis : {0, 1}) {
    if (b[axis] == 0) point[axis] = second->from[axis];
  }
  const double shift = (point - vertex.point).norm();
  if (shift > 1e-6 * tolerance && shift <= 1.5 * tolerance) vertex.point = point;
}

// Appends the stroke of one run, given the vertices where other runs meet it.
inline void add_stroke(CleanView& view, const Run& run, std::span<const ViewVertexId> junctions,
                       std::span<const Line> lines, Tolerance tolerance) {
  const Vec2 direction = run.direction();
  const auto along = [&](const Vec2& point) { return (point - run.from).dot(direction); };
  std::vector<std::pair<double, const Vec2*>> ends;
  for (const std::size_t member : run.members) {
    for (const Vec2* end : {&lines[member].from, &lines[member].to}) {
      ends.emplace_back(along(*end), end);
    }
  }
  std::ranges::stable_sort(ends, {}, [](const auto& end) { return end.first; });

  Stroke stroke{ViewEdgeId{view.edges.size()}, 0};
  std::vector<double> middles;
  ViewVertexId last = junctions[0];
  double reached = along(view.vertices[last].point);
  const auto advance = [&](ViewVertexId vertex, double position) {
    view.edges.add({last, vertex});
    middles.push_back((reached + position) / 2);
    last = vertex;
    reached = position;
  };
  auto end = ends.begin();
  for (const ViewVertexId junction : junctions.subspan(1)) {
    const double position = along(view.vertices[junction].point);
    for (; end != ends.end() && end->first < position - 1.5 * tolerance; ++end) {
      if (end->first <= reached + 1.5 * tolerance) continue;
      advance(view.vertices.add({*end->second, false}), end->first);
    }
    advance(junction, position);
  }
  stroke.count = middles.size();

  const auto cover = [&](std::size_t member, double slack) {
    const double a = along(lines[member].from);
    const double b = along(lines[member].to);
    auto middle = std::ranges::lower_bound(middles, std::min(a, b) - slack);
    for (; middle != middles.end() && *middle <= std::max(a, b) + slack; ++middle) {
      ViewEdge& edge = view.edges.begin()[stroke.first.index() + (middle - middles.begin())];
      if (slack > 0 && !edge.lines.empty()) continue;
      edge.lines.push_back(member);
      edge.visibility = std::min(edge.visibility, lines[member].visibility);
    }
  };
  for (const std::size_t member : run.members) cover(member, 0);
  // The middle of an edge may fall into a gap that the tolerance closes.
  for (const std::size_t member : run.members) cover(member, 2 * tolerance);
  view.strokes.push_back(stroke);
}

WM_INLINE CleanView split_lines(std::span<const Line> lines, Tolerance tolerance,
                                const Budget& budget) {
  const std::vector<Run> runs = find_runs(lines, tolerance);
  std::vector<Vec3> ends;
  for (const Run& run : runs) ends.insert(ends.end(), {lift(run.from), lift(run.to)});
  const std::vector<Index> leaders = weld(ends, tolerance);

  std::vector<Vec3> points;
  std::vector<Index> numbers(ends.size());
  std::vector<Ends> segments(runs.size());
  for (Index end = 0; end < ends.size(); ++end) {
    if (leaders[end] == end) {
      numbers[end] = points.size();
      points.push_back(ends[end]);
    }
    segments[end / 2][end % 2] = numbers[leaders[end]];
  }
  const auto stops = split_segments(points, segments, tolerance, budget);

  std::vector<std::pair<Index, Index>> incidences;
  for (Index run = 0; run < runs.size(); ++run) {
    if (segments[run][0] == segments[run][1]) continue;
    for (const Index point : stops[run]) incidences.emplace_back(point, run);
  }
  const Buckets<Index> runs_at(points.size(), incidences);
  CleanView view;
  for (Index point = 0; point < points.size(); ++point) {
    const ViewVertexId id = view.vertices.add({points[point].head<2>(), runs_at[point].size() > 1});
    if (view.vertices[id].corner) place_corner(view.vertices[id], runs, runs_at[point], tolerance);
  }
  for (Index run = 0; run < runs.size(); ++run) {
    if (segments[run][0] == segments[run][1]) continue;
    const std::vector<ViewVertexId> junctions(stops[run].begin(), stops[run].end());
    add_stroke(view, runs[run], junctions, lines, tolerance);
  }
  return view;
}

}  // namespace wm::detail
