#pragma once

#include <vector>

#include "wm/detail/core/buckets.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail {

/// Edges in space, from which ghosts are removed one by one.
class WireGraph {
public:
  WireGraph(std::vector<Vec3> vertices, std::vector<Ends> ends, Tolerance within);

  [[nodiscard]] bool alive(Index edge) const { return alive_[edge]; }
  /// The edges at a vertex, alive or not.
  [[nodiscard]] std::span<const Index> edges_at(Index vertex) const { return edges_at_[vertex]; }
  [[nodiscard]] Index far_end(Index edge, Index vertex) const {
    return edges[edge][edges[edge][0] == vertex ? 1 : 0];
  }
  /// The living edge that goes straight on from `edge` at `vertex`, or no_index.
  [[nodiscard]] Index continuation(Index edge, Index vertex) const;
  /// Whether three living edges at the vertex are not coplanar. Only there can an edge end.
  [[nodiscard]] bool spans_space(Index vertex) const;
  /// Every removed edge, in the order of removal.
  [[nodiscard]] const std::vector<Index>& removed() const { return removed_; }
  [[nodiscard]] Segment segment(Index edge) const {
    return {points[edges[edge][0]], points[edges[edge][1]]};
  }

  void remove(Index edge);

  /// Applies Pruning::loose_ends until nothing changes. Only vertices that have lost an edge since
  /// the last call are looked at again.
  void prune_loose_ends();

  const std::vector<Vec3> points;
  const std::vector<Ends> edges;
  const Tolerance tolerance;

private:
  Buckets<Index> edges_at_;
  std::vector<bool> alive_;
  std::vector<Index> removed_;
  std::vector<Index> pending_;
};

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/wire_graph.ipp"
#endif
