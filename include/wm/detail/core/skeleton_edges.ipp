#pragma once

#include "wm/detail/core/skeleton_edges.hpp"

#include <algorithm>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/view_graph.hpp"

namespace wm::detail {

// A view vertex on a stroke. `edge` starts there, or is one past the stroke's last edge.
struct StrokeStation {
  Index stroke;
  Index edge;
};

inline Buckets<StrokeStation> stations_of(const CleanView& view) {
  std::vector<std::pair<Index, StrokeStation>> stations;
  for (Index stroke = 0; stroke < view.strokes.size(); ++stroke) {
    Index position = view.strokes[stroke].first.index();
    stations.push_back({view.edges[ViewEdgeId{position}].from.index(), {stroke, position}});
    for (const ViewEdge& edge : edges_of(view, view.strokes[stroke])) {
      stations.push_back({edge.to.index(), {stroke, ++position}});
    }
  }
  return {view.vertices.size(), stations};
}

// Two vertices can be joined when, in every view, their images coincide or share a stroke. So the
// vertices are grouped view by view, by image and by stroke, and whatever stays together through
// all views can be joined. No tolerance is involved, and no pair is tried in vain.
class EdgeFinder {
public:
  EdgeFinder(const CleanDrawing& drawing, const VertexSkeleton& skeleton, const Budget& budget)
      : drawing_(drawing), skeleton_(skeleton), budget_(budget) {
    for (const CleanView& view : drawing.views) stations_.push_back(stations_of(view));
  }

  std::vector<Ends> run() && {
    std::vector<Index> all(skeleton_.vertices.size());
    std::iota(all.begin(), all.end(), Index{0});
    refine(all, 0);
    sort_unique(edges_);
    return std::move(edges_);
  }

private:
  [[nodiscard]] const Vec3& point(Index vertex) const {
    return skeleton_.vertices[VertexId{vertex}].point;
  }
  [[nodiscard]] Index image(Index vertex, std::size_t view) const {
    return skeleton_.vertices[VertexId{vertex}].images[view].index();
  }

  void refine(std::vector<Index>& group, std::size_t view) {
    if (view == drawing_.views.size()) return join(group);
    if (view == 1) budget_.check();
    const auto stroke_count = static_cast<Index>(drawing_.views[view].strokes.size());
    std::vector<Ends> keyed;
    for (const Index vertex : group) {
      keyed.push_back({stroke_count + image(vertex, view), vertex});
      for (const StrokeStation& station : stations_[view][image(vertex, view)]) {
        keyed.push_back({station.stroke, vertex});
      }
    }
    std::ranges::sort(keyed, {}, [](const Ends& e) { return std::uint64_t{e[0]} << 32U | e[1]; });
    std::vector<Index> part;
    for (auto entry = keyed.begin(); entry != keyed.end();) {
      const Index key = (*entry)[0];
      bool spread = false;
      for (part.clear(); entry != keyed.end() && (*entry)[0] == key; ++entry) {
        part.push_back((*entry)[1]);
        spread = spread || image(part.back(), view) != image(part.front(), view);
      }
      // A stroke's group with a single image only repeats the group of that image.
      if (part.size() > 1 && (key >= stroke_count || spread)) refine(part, view + 1);
    }
  }

  void add(Index a, Index b) { edges_.push_back({std::min(a, b), std::max(a, b)}); }

  // A group lies on one line, unless its plane holds every sight direction.
  void join(std::vector<Index>& group) {
    const auto by_distance_from = [&](Index origin) {
      return [this, origin](Index v) {
        return std::pair((point(v) - point(origin)).squaredNorm(), v);
      };
    };
    const Index end = std::ranges::max(group, {}, by_distance_from(group[0]));
    std::ranges::sort(group, {}, by_distance_from(end));
    if (std::ranges::all_of(group, [&](Index vertex) {
          return distance_to_segment(point(vertex), point(end), point(group.back())) <=
                 2 * drawing_.tolerance;
        })) {
      for (std::size_t i = 1; i < group.size(); ++i) add(group[i - 1], group[i]);
      return;
    }
    for (const Index a : group) {
      budget_.check();
      for (const Index b : group) {
        const auto between = [&](Index vertex) {
          return runs_straight(point(a), point(vertex), point(b), drawing_.tolerance);
        };
        if (a < b && std::ranges::none_of(group, between)) add(a, b);
      }
    }
  }

  const CleanDrawing& drawing_;
  const VertexSkeleton& skeleton_;
  const Budget& budget_;
  std::vector<Buckets<StrokeStation>> stations_;
  std::vector<Ends> edges_;
};

WM_INLINE WireGraph join_skeleton(const CleanDrawing& drawing, const VertexSkeleton& skeleton,
                                  const Budget& budget) {
  std::vector<Vec3> points;
  points.reserve(skeleton.vertices.size());
  for (const SkeletonVertex& vertex : skeleton.vertices) points.push_back(vertex.point);
  return {std::move(points), EdgeFinder(drawing, skeleton, budget).run(), drawing.tolerance};
}

WM_INLINE std::vector<Ends> find_images(const CleanDrawing& drawing, std::size_t view,
                                        const VertexSkeleton& skeleton,
                                        const std::vector<Ends>& edges) {
  const Buckets<StrokeStation> stations = stations_of(drawing.views[view]);
  const auto stations_at = [&](Index vertex) {
    return stations[skeleton.vertices[VertexId{vertex}].images[view].index()];
  };
  std::vector<Ends> images(edges.size());
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    for (const StrokeStation& a : stations_at(edges[edge][0])) {
      for (const StrokeStation& b : stations_at(edges[edge][1])) {
        if (a.stroke == b.stroke)
          images[edge] = {std::min(a.edge, b.edge), std::max(a.edge, b.edge)};
      }
    }
  }
  return images;
}

}  // namespace wm::detail
