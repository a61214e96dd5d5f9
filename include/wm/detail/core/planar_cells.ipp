#pragma once

#include "wm/detail/core/planar_cells.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/box_tree.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail {

// Half-edge 2e runs along edge e, and 2e + 1 against it.
class CellTracer {
public:
  CellTracer(std::span<const PlanarEdge> edges, std::span<const Vec3> points, const Vec3& normal)
      : edges_(edges), next_(2 * edges.size()), components_(edges.size()) {
    const Frame frame = frame_of(normal);
    const Vec3& origin = points[edges.front().from];
    for (const PlanarEdge& edge : edges) {
      tails_.push_back(frame.project(points[edge.from] - origin));
      tails_.push_back(frame.project(points[edge.to] - origin));
    }
  }

  std::vector<Cell> run() && {
    link_half_edges();
    follow_cycles();
    // Each connected component has one cycle that runs around it clockwise; the rest are outlines.
    std::vector<Index> rims(edges_.size(), no_index);
    for (Index i = 0; i < cycles_.size(); ++i) {
      Index& rim = rims[cycles_[i].component];
      if (rim == no_index || cycles_[i].area < cycles_[rim].area) rim = i;
    }
    std::vector<const Cycle*> outlines;
    std::vector<const Cycle*> holes;
    for (Index i = 0; i < cycles_.size(); ++i) {
      (rims[cycles_[i].component] == i ? holes : outlines).push_back(&cycles_[i]);
    }
    std::vector<Cell> cells;
    cells.reserve(outlines.size());
    for (const Cycle* outline : outlines) cells.emplace_back().push_back(loop_of(*outline));
    if (holes.size() > 1) nest(holes, outlines, cells);
    return cells;
  }

private:
  struct Cycle {
    Index first = 0;
    Index length = 0;
    Index component = 0;
    double area = 0;
    Box3 box;
  };

  // Arriving at a vertex, a walk with its face on the left leaves by the next edge clockwise.
  void link_half_edges() {
    std::vector<std::tuple<Index, double, Index>> spokes;
    spokes.reserve(next_.size());
    for (Index half = 0; half < next_.size(); ++half) {
      const Vec2 step = tails_[half ^ 1U] - tails_[half];
      // Grows with the angle, like atan2, at a fraction of the cost.
      const double turn = std::copysign(1 - step.x() / step.lpNorm<1>(), step.y());
      spokes.emplace_back(half % 2 == 0 ? edges_[half / 2].from : edges_[half / 2].to, turn, half);
    }
    std::sort(spokes.begin(), spokes.end());
    for (std::size_t first = 0, last = 0; first < spokes.size(); first = last) {
      while (last < spokes.size() && std::get<0>(spokes[last]) == std::get<0>(spokes[first]))
        ++last;
      Index before = std::get<2>(spokes[last - 1]);
      for (std::size_t i = first; i < last; ++i) {
        const Index half = std::get<2>(spokes[i]);
        next_[half ^ 1U] = before;
        components_.join(half / 2, before / 2);
        before = half;
      }
    }
  }

  void follow_cycles() {
    std::vector<bool> seen(next_.size());
    for (Index first = 0; first < next_.size(); ++first) {
      if (seen[first]) continue;
      Cycle cycle{.first = first, .component = components_.find(first / 2)};
      for (Index half = first; !seen[half]; half = next_[half]) {
        seen[half] = true;
        ++cycle.length;
        cycle.area += cross(tails_[half] - tails_[first], tails_[half ^ 1U] - tails_[first]);
        cycle.box.extend(lift(tails_[half]));
      }
      cycles_.push_back(cycle);
    }
  }

  [[nodiscard]] Loop loop_of(const Cycle& cycle) const {
    Loop loop;
    loop.reserve(cycle.length);
    for (Index half = cycle.first; loop.size() < cycle.length; half = next_[half]) {
      loop.push_back({edges_[half / 2].id, half % 2 == 1});
    }
    return loop;
  }

  [[nodiscard]] bool encloses(const Cycle& cycle, const Vec2& point) const {
    bool inside = false;
    for (Index i = 0, half = cycle.first; i < cycle.length; ++i, half = next_[half]) {
      inside = inside != crosses_ray(point, tails_[half], tails_[half ^ 1U]);
    }
    return inside;
  }

  // A component is a hole in the smallest outline around it, if there is one.
  void nest(const std::vector<const Cycle*>& holes, const std::vector<const Cycle*>& outlines,
            std::vector<Cell>& cells) const {
    std::vector<Box3> boxes;
    boxes.reserve(outlines.size());
    for (const Cycle* outline : outlines) boxes.push_back(outline->box);
    const BoxTree tree(boxes);
    for (const Cycle* hole : holes) {
      const Vec2& point = tails_[hole->first];
      Index host = no_index;
      tree.overlapping(Box3(lift(point)), [&](Index i) {
        if (outlines[i]->component == hole->component) return;
        if (host != no_index && outlines[host]->area < outlines[i]->area) return;
        if (encloses(*outlines[i], point)) host = i;
      });
      if (host != no_index) cells[host].push_back(loop_of(*hole));
    }
  }

  std::span<const PlanarEdge> edges_;
  std::vector<Vec2> tails_;
  std::vector<Index> next_;
  DisjointSets components_;
  std::vector<Cycle> cycles_;
};

WM_INLINE std::vector<Cell> trace_cells(std::span<const PlanarEdge> edges,
                                        std::span<const Vec3> points, const Vec3& normal) {
  if (edges.size() < 3) return {};
  return CellTracer(edges, points, normal).run();
}

}  // namespace wm::detail
