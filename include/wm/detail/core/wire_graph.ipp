#pragma once

#include "wm/detail/core/wire_graph.hpp"

#include <cmath>

#include "wm/detail/base/inline.hpp"

namespace wm::detail {

inline Buckets<Index> edges_by_vertex(std::size_t vertex_count, const std::vector<Ends>& edges) {
  std::vector<std::pair<Index, Index>> incidences;
  incidences.reserve(2 * edges.size());
  for (Index edge = 0; edge < edges.size(); ++edge) {
    for (const Index vertex : edges[edge]) incidences.emplace_back(vertex, edge);
  }
  return {vertex_count, incidences};
}

WM_INLINE WireGraph::WireGraph(std::vector<Vec3> vertices, std::vector<Ends> ends, Tolerance within)
    : points(std::move(vertices)),
      edges(std::move(ends)),
      tolerance(within),
      edges_at_(edges_by_vertex(points.size(), edges)),
      alive_(edges.size(), true),
      pending_(points.size()) {
  std::iota(pending_.begin(), pending_.end(), Index{0});
}

WM_INLINE Index WireGraph::continuation(Index edge, Index vertex) const {
  const Vec3& start = points[far_end(edge, vertex)];
  Index best = no_index;
  double least = tolerance;
  for (const Index next : edges_at(vertex)) {
    const Vec3& end = points[far_end(next, vertex)];
    if (!alive_[next] || !runs_straight(start, points[vertex], end, least)) continue;
    least = distance_to_segment(points[vertex], start, end);
    best = next;
  }
  return best;
}

WM_INLINE void WireGraph::remove(Index edge) {
  if (!alive_[edge]) return;
  alive_[edge] = false;
  removed_.push_back(edge);
  pending_.insert(pending_.end(), edges[edge].begin(), edges[edge].end());
}

// Errs towards "yes", which only keeps a ghost for a later rule to find.
WM_INLINE bool WireGraph::spans_space(Index vertex) const {
  const auto farthest = [&](const auto& distance) {
    std::pair<double, Vec3> best{0, Vec3::Zero()};
    for (const Index edge : edges_at(vertex)) {
      if (!alive_[edge]) continue;
      const Vec3 step = points[far_end(edge, vertex)] - points[vertex];
      if (const double value = distance(step); value > best.first) best = {value, step};
    }
    return best;
  };
  const double margin = tolerance / 2;
  const Vec3 axis = farthest([](const Vec3& step) { return step.norm(); }).second.normalized();
  const auto [width, aside] = farthest([&](const Vec3& step) { return axis.cross(step).norm(); });
  if (width <= margin) return false;
  const Vec3 normal = axis.cross(aside).normalized();
  return farthest([&](const Vec3& step) { return std::abs(normal.dot(step)); }).first > margin;
}

// In waves, so that the order of removal tells how far an edge is from where the trouble began.
WM_INLINE void WireGraph::prune_loose_ends() {
  while (!pending_.empty()) {
    std::vector<Index> loose;
    sort_unique(pending_);
    for (const Index vertex : std::exchange(pending_, {})) {
      if (spans_space(vertex)) continue;
      for (const Index edge : edges_at(vertex)) {
        if (alive_[edge] && continuation(edge, vertex) == no_index) loose.push_back(edge);
      }
    }
    for (const Index edge : loose) remove(edge);
  }
}

}  // namespace wm::detail
