#pragma once

#include "wm/pseudo_wireframe.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/invariants.hpp"
#include "wm/detail/core/segments.hpp"
#include "wm/detail/core/skeleton_edges.hpp"
#include "wm/detail/core/validation.hpp"
#include "wm/detail/core/view_graph.hpp"

namespace wm::detail {

WM_INLINE void assert_topology(const PseudoWireframe& wireframe) {
  if (!assertions_enabled) return;
  std::set<std::pair<VertexId, VertexId>> ends;
  for (const WireEdge& edge : wireframe.edges) {
    WM_ASSERT(wireframe.vertices.contains(edge.from) && wireframe.vertices.contains(edge.to),
              "an edge ends at vertices");
    WM_ASSERT(edge.from != edge.to, "an edge has two ends");
    const bool is_new = ends.insert(std::minmax(edge.from, edge.to)).second;
    WM_ASSERT(is_new, "edges meet only at their ends");
  }
}

inline void validate(const VertexSkeleton& skeleton, const CleanDrawing& drawing) {
  for (const VertexId id : skeleton.vertices.ids()) {
    const SkeletonVertex& vertex = skeleton.vertices[id];
    const Element place{"skeleton vertices", id.index()};
    place.require(vertex.images.size() == drawing.views.size(), "it needs an image in each view");
    for (std::size_t i = 0; i < drawing.views.size(); ++i) {
      const CleanView& view = drawing.views[i];
      place.require(view.vertices.contains(vertex.images[i]), "an image does not exist");
      const Vec2& image = view.vertices[vertex.images[i]].point;
      if ((view.frame.project(vertex.point) - image).norm() <= accumulated * drawing.tolerance) {
        continue;
      }
      place.refuse(to_text(vertex.point) + " does not appear at " + to_text(image) + " in the " +
                   view.name + " view");
    }
  }
}

struct Wires {
  std::vector<Ends> ends;
  std::vector<bool> certain;
};

// For each edge, whether it is the only living one over some view edge.
inline std::vector<bool> find_certain_edges(const CleanDrawing& drawing,
                                            const VertexSkeleton& skeleton,
                                            const WireGraph& graph) {
  std::vector<bool> certain(graph.edges.size());
  for (std::size_t view = 0; view < drawing.views.size(); ++view) {
    const std::vector<Ends> images = find_images(drawing, view, skeleton, graph.edges);
    // Running sums over the view edges: how many edges cover each, and the XOR of their numbers.
    std::vector<int> counts(drawing.views[view].edges.size() + 1);
    std::vector<Index> names(counts.size());
    for (Index edge = 0; edge < images.size(); ++edge) {
      if (!graph.alive(edge)) continue;
      const auto [first, last] = images[edge];
      ++counts[first];
      --counts[last];
      names[first] ^= edge;
      names[last] ^= edge;
    }
    int count = 0;
    Index name = 0;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      count += counts[i];
      name ^= names[i];
      if (count == 1) certain[name] = true;
    }
  }
  return certain;
}

// The living edges, joined wherever a line merely passes through a vertex.
inline Wires join_straight_runs(const WireGraph& graph, const std::vector<bool>& certain) {
  const auto onward = [&](Index edge, Index vertex) {
    const auto alive = [&](Index other) { return graph.alive(other); };
    const bool passes = std::ranges::count_if(graph.edges_at(vertex), alive) == 2;
    return passes ? graph.continuation(edge, vertex) : no_index;
  };
  Wires wires;
  std::vector<bool> done(graph.edges.size());
  for (Index first = 0; first < graph.edges.size(); ++first) {
    if (done[first] || !graph.alive(first)) continue;
    done[first] = true;
    Ends ends = graph.edges[first];
    bool sure = certain[first];
    for (Index& end : ends) {
      for (Index edge = onward(first, end); edge != no_index && !done[edge];
           edge = onward(edge, end)) {
        done[edge] = true;
        sure = sure || certain[edge];
        end = graph.far_end(edge, end);
      }
    }
    wires.ends.push_back(ends);
    wires.certain.push_back(sure);
  }
  return wires;
}

// Keeps the points that wires end at, with their positions as origins, and splits the wires.
inline PseudoWireframe split_wires(const std::vector<Vec3>& all_points, Wires wires,
                                   Tolerance tolerance, const Budget& budget) {
  PseudoWireframe wireframe{.tolerance = tolerance};
  std::vector<Index> numbers(all_points.size(), no_index);
  for (const auto& [from, to] : wires.ends) numbers[from] = numbers[to] = 0;
  std::vector<Vec3> points;
  for (Index point = 0; point < all_points.size(); ++point) {
    if (numbers[point] == no_index) continue;
    numbers[point] = wireframe.vertices.add({all_points[point], VertexId{point}}).index();
    points.push_back(all_points[point]);
  }
  for (Ends& ends : wires.ends) ends = {numbers[ends[0]], numbers[ends[1]]};

  const auto stops = split_segments(points, wires.ends, tolerance, budget);
  while (wireframe.vertices.size() < points.size()) {
    wireframe.vertices.add({points[wireframe.vertices.size()]});
  }
  PairNumbers pairs(points.size());
  for (std::size_t wire = 0; wire < stops.size(); ++wire) {
    for (std::size_t i = 1; i < stops[wire].size(); ++i) {
      const VertexId from{stops[wire][i - 1]};
      const VertexId to{stops[wire][i]};
      const auto [number, is_new] = pairs.insert(from.index(), to.index());
      if (is_new) wireframe.edges.add({from, to});
      if (!wires.certain[wire]) continue;
      wireframe.edges[EdgeId{number}].certain = true;
      wireframe.vertices[from].certain = wireframe.vertices[to].certain = true;
    }
  }
  return wireframe;
}

}  // namespace wm::detail

namespace wm {

WM_INLINE PseudoWireframe build_wireframe(const CleanDrawing& drawing,
                                          const VertexSkeleton& skeleton,
                                          const StageOptions& options) {
  detail::validate(drawing);
  detail::validate(skeleton, drawing);
  detail::WireGraph graph = detail::join_skeleton(drawing, skeleton, options.budget);
  if (options.pruning.loose_ends) graph.prune_loose_ends();

  const std::vector<bool> certain = detail::find_certain_edges(drawing, skeleton, graph);
  PseudoWireframe wireframe = detail::split_wires(
      graph.points, detail::join_straight_runs(graph, certain), drawing.tolerance, options.budget);
  for (WireVertex& vertex : wireframe.vertices) {
    if (vertex.origin.valid() && skeleton.vertices[vertex.origin].certain) vertex.certain = true;
  }
  for (const detail::Index edge : graph.removed()) wireframe.ghosts.push_back(graph.segment(edge));
  wireframe.unit = drawing.unit;
  detail::assert_topology(wireframe);
  return wireframe;
}

WM_INLINE PseudoWireframe build_wireframe(const Drawing& drawing, const VertexSkeleton& skeleton,
                                          const StageOptions& options) {
  return build_wireframe(detail::clean_up(drawing, options.budget), skeleton, options);
}

WM_INLINE PseudoWireframe make_wireframe(std::span<const Segment> edges,
                                         std::optional<Tolerance> tolerance) {
  detail::validate_tolerance(tolerance);
  std::vector<Vec3> points;
  Box3 box;
  for (const Segment& edge : edges) {
    if (!edge.from.allFinite() || !edge.to.allFinite()) {
      throw InputError("", "edges[" + std::to_string(points.size() / 2) + "]",
                       "a number is not finite");
    }
    points.insert(points.end(), {edge.from, edge.to});
    box.extend(edge.from).extend(edge.to);
  }
  const Tolerance within = tolerance.value_or(detail::default_tolerance(box, 1e-7));
  const std::vector<detail::Index> leaders = detail::weld(points, within);
  detail::Wires wires;
  for (std::size_t i = 0; i < leaders.size(); i += 2) {
    if (leaders[i] != leaders[i + 1]) wires.ends.push_back({leaders[i], leaders[i + 1]});
  }
  wires.certain.assign(wires.ends.size(), true);
  PseudoWireframe wireframe = detail::split_wires(points, std::move(wires), within, {});
  for (WireVertex& vertex : wireframe.vertices) vertex.origin = {};
  detail::assert_topology(wireframe);
  return wireframe;
}

}  // namespace wm
