#pragma once
// Where points coincide and segments meet. Views, wireframes, cutting edges and meshes all use
// this.

#include <span>
#include <vector>

#include "wm/budget.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail {

/// For each point, the position of the point that stands for it: itself, or an earlier one within
/// the tolerance that stands for itself.
std::vector<Index> weld(std::span<const Vec3> points, Tolerance tolerance);

/// For each segment, the points that lie on it, in order from its first end to its second.
/// Where segments cross, a point is appended to `points`.
std::vector<std::vector<Index>> split_segments(std::vector<Vec3>& points,
                                               std::span<const Ends> segments, Tolerance tolerance,
                                               const Budget& budget = {});

/// Numbers pairs of points, in either order, as they are first seen.
class PairNumbers {
public:
  explicit PairNumbers(std::size_t point_count) : heads_(point_count, no_index) {}

  /// The pair's number, and whether it is new.
  std::pair<Index, bool> insert(Index a, Index b);

private:
  struct Link {
    Index other;
    Index next;
  };
  std::vector<Index> heads_;
  std::vector<Link> links_;
};

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/segments.ipp"
#endif
