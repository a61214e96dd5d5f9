#pragma once

#include "wm/detail/core/pieces.hpp"

#include <algorithm>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/buckets.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/detail/core/sight_lines.hpp"
#include "wm/detail/core/validation.hpp"
#include "wm/detail/core/view_graph.hpp"

namespace wm::detail {

// The image of an edge, as an interval along a stroke.
struct Shadow {
  double low;
  double high;
  EdgeId edge;
};

// In a solution, an edge ends and its visibility changes only at view vertices. So one sight line
// decides a whole view edge, if it is clear of the points where candidates end.
class PieceMaker {
public:
  PieceMaker(const CleanView& view, const VirtualFaces& faces, const Polygons& polygons,
             const VirtualBlocks& blocks)
      : view_(view),
        faces_(faces),
        blocks_(blocks),
        sight_(polygons, view.frame, accumulated * faces.tolerance),
        listed_(blocks.blocks.size(), no_index) {}

  // Sorts the edges by the stroke that shows them.
  Buckets<Shadow> cast_shadows(std::vector<EdgeId>& undrawn) const {
    const double slack = accumulated * faces_.tolerance;
    std::vector<Box3> boxes;
    boxes.reserve(view_.strokes.size());
    for (const Stroke& stroke : view_.strokes) {
      boxes.push_back(
          box_around(lift(stroke_start(view_, stroke)), lift(stroke_end(view_, stroke)), slack));
    }
    const BoxTree tree(boxes);
    std::vector<std::pair<Index, Shadow>> shadows;
    for (const EdgeId id : faces_.edges.ids()) {
      if (faces_.edges[id].cutting()) continue;
      const Vec2 a = sight_.image(faces_.edges[id].from.index()).head<2>();
      const Vec2 b = sight_.image(faces_.edges[id].to.index()).head<2>();
      if ((b - a).norm() <= faces_.tolerance) continue;
      const Box3 image = box_around(lift(a), lift(b));
      bool drawn = false;
      tree.search([&](const Box3& box) { return box.contains(image); },
                  [&](Index stroke) {
                    const Vec2& start = stroke_start(view_, view_.strokes[stroke]);
                    const Vec2& end = stroke_end(view_, view_.strokes[stroke]);
                    if (distance_to_segment(a, start, end) > slack ||
                        distance_to_segment(b, start, end) > slack) {
                      return;
                    }
                    const Vec2 direction = (end - start).normalized();
                    const double s = (a - start).dot(direction);
                    const double t = (b - start).dot(direction);
                    shadows.push_back({stroke, {std::min(s, t), std::max(s, t), id}});
                    drawn = true;
                  });
      if (!drawn) undrawn.push_back(id);
    }
    return {view_.strokes.size(), shadows};
  }

  void add_stroke(DecisionProblem& problem, std::uint32_t view, const Stroke& stroke,
                  std::span<const Shadow> unsorted) {
    const Vec2& start = stroke_start(view_, stroke);
    const Vec2 direction = (stroke_end(view_, stroke) - start).normalized();
    std::vector<Shadow> shadows(unsorted.begin(), unsorted.end());
    std::ranges::sort(shadows, {}, &Shadow::low);
    std::vector<double> ends;
    for (const Shadow& shadow : shadows) ends.insert(ends.end(), {shadow.low, shadow.high});
    sort_unique(ends);

    std::vector<Shadow> current;
    auto upcoming = shadows.begin();
    for (std::size_t i = 0; i < stroke.count; ++i) {
      const ViewEdgeId id{stroke.first.index() + i};
      const ViewEdge& edge = view_.edges[id];
      const double sample = clearest(ends, (view_.vertices[edge.from].point - start).dot(direction),
                                     (view_.vertices[edge.to].point - start).dot(direction));
      for (; upcoming != shadows.end() && upcoming->low < sample; ++upcoming)
        current.push_back(*upcoming);
      std::erase_if(current, [&](const Shadow& shadow) { return shadow.high <= sample; });
      problem.pieces.push_back(
          {edge.visibility,
           candidates(current, edge.visibility, start + sample * direction, direction), view, id});
    }
  }

private:
  // A point in the widest gap between `ends`; off centre, where symmetric drawings put vertices.
  static double clearest(const std::vector<double>& ends, double low, double high) {
    double from = low;
    double widest = -1;
    for (auto end = std::ranges::upper_bound(ends, low);; ++end) {
      const double next = end == ends.end() ? high : std::min(*end, high);
      if (next - low > widest) {
        widest = next - low;
        from = low;
      }
      if (next == high) return from + 0.4142135624 * widest;
      low = next;
    }
  }

  std::vector<DecisionProblem::Candidate> candidates(const std::vector<Shadow>& shadows,
                                                     Visibility visibility, const Vec2& point,
                                                     const Vec2& direction) {
    std::vector<std::pair<double, EdgeId>> by_depth;
    by_depth.reserve(shadows.size());
    for (const Shadow& shadow : shadows) {
      const VirtualEdge& edge = faces_.edges[shadow.edge];
      by_depth.emplace_back(sight_.depth(edge.from.index(), edge.to.index(), point, direction),
                            shadow.edge);
    }
    std::sort(by_depth.rbegin(), by_depth.rend());
    std::vector<DecisionProblem::Candidate> result;
    result.reserve(by_depth.size());
    for (const auto& [depth, edge] : by_depth) result.push_back({edge});
    if (visibility == Visibility::unstated || result.empty()) return result;

    // A block is in front of an edge if the sight line enters it before it reaches the edge.
    ++stamp_;
    listed_[outside_block] = stamp_;
    auto& hits = sight_.cast(point, direction, by_depth.back().first + faces_.tolerance);
    std::ranges::sort(hits, {}, [](const auto& hit) { return std::pair(-hit.depth, hit.face); });
    std::size_t next = 0;
    for (const SightLines::Hit& hit : hits) {
      while (hit.depth <= by_depth[next].first + faces_.tolerance) ++next;
      const BlockId entered = blocks_.block_at({FaceId{hit.face}, !hit.facing});
      if (std::exchange(listed_[entered], stamp_) != stamp_) result[next].cover.push_back(entered);
    }
    return result;
  }

  const CleanView& view_;
  const VirtualFaces& faces_;
  const VirtualBlocks& blocks_;
  SightLines sight_;
  IdVector<BlockId, Index> listed_;  // The last sight line that entered each block.
  Index stamp_ = 0;
};

WM_INLINE std::vector<EdgeId> add_pieces(DecisionProblem& problem, const CleanDrawing& drawing,
                                         std::size_t view, const VirtualFaces& faces,
                                         const Polygons& polygons, const VirtualBlocks& blocks,
                                         const Budget& budget) {
  const CleanView& graph = drawing.views[view];
  PieceMaker maker(graph, faces, polygons, blocks);
  std::vector<EdgeId> undrawn;
  const Buckets<Shadow> shadows = maker.cast_shadows(undrawn);
  for (std::size_t stroke = 0; stroke < graph.strokes.size(); ++stroke) {
    budget.check();
    maker.add_stroke(problem, view, graph.strokes[stroke], shadows[stroke]);
  }
  return undrawn;
}

}  // namespace wm::detail
