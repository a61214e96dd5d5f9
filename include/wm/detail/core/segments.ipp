#pragma once

#include "wm/detail/core/segments.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <unordered_set>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/box_tree.hpp"
#include "wm/detail/core/buckets.hpp"

namespace wm::detail {

struct Crossing {
  double sine;
  Ends pair;
  Vec3 point;
};

class SegmentSplitter {
public:
  SegmentSplitter(std::vector<Vec3>& points, std::span<const Ends> segments, Tolerance tolerance)
      : points_(points), segments_(segments), tolerance_(tolerance), stops_(segments.size()) {
    boxes_.reserve(segments.size());
    for (const auto& [a, b] : segments)
      boxes_.push_back(box_around(points[a], points[b], tolerance));
    tree_ = BoxTree(boxes_);
  }

  std::vector<std::vector<Index>> run(const Budget& budget) && {
    std::vector<std::pair<Index, Index>> incidences;
    for (Index point = 0; point < points_.size(); ++point) {
      for (const Index segment : attach(point)) incidences.emplace_back(point, segment);
    }
    add_crossings(find_crossings(Buckets<Index>(points_.size(), incidences), budget), budget);
    for (Index segment = 0; segment < segments_.size(); ++segment) order_stops(segment);
    return std::move(stops_);
  }

private:
  [[nodiscard]] const Vec3& end(Index segment, int which) const {
    return points_[segments_[segment][which]];
  }

  // Records the point on every segment that passes it, and returns those.
  const std::vector<Index>& attach(Index point) {
    const Vec3& place = points_[point];
    through_.clear();
    tree_.overlapping(Box3(place), [&](Index segment) {
      if (distance_to_segment(place, end(segment, 0), end(segment, 1)) > tolerance_) return;
      through_.push_back(segment);
      stops_[segment].push_back(point);
    });
    return through_;
  }

  [[nodiscard]] std::optional<Crossing> crossing(Index first, Index second) const {
    const Vec3 a = end(first, 1) - end(first, 0);
    const Vec3 b = end(second, 1) - end(second, 0);
    const Vec3 gap = end(second, 0) - end(first, 0);
    const Vec3 normal = a.cross(b);
    const double square = normal.squaredNorm();
    const double apart = gap.dot(normal);
    if (square == 0 || apart * apart > tolerance_ * tolerance_ * square) return std::nullopt;
    const double s = gap.cross(b).dot(normal) / square;
    const double t = gap.cross(a).dot(normal) / square;
    if (s <= 0 || s >= 1 || t <= 0 || t >= 1) return std::nullopt;
    const Vec3 p = end(first, 0) + s * a;
    const Vec3 q = end(second, 0) + t * b;
    Vec3 point = (p + q) / 2;
    for (int axis = 0; axis < 3; ++axis) {  // A coordinate that is constant stays exact.
      if (a[axis] == 0) point[axis] = p[axis];
      if (b[axis] == 0) point[axis] = q[axis];
    }
    return Crossing{
        std::sqrt(square / (a.squaredNorm() * b.squaredNorm())), {first, second}, point};
  }

  // Two straight lines meet once, so segments that share a point need no test.
  std::vector<Crossing> find_crossings(const Buckets<Index>& segments_at, const Budget& budget) {
    std::vector<Crossing> found;
    std::vector<Index> met(segments_.size(), no_index);
    for (Index first = 0; first < segments_.size(); ++first) {
      if (first % 256 == 0) budget.check();
      for (const Index point : stops_[first]) {
        for (const Index other : segments_at[point]) met[other] = first;
      }
      tree_.overlapping(boxes_[first], [&](Index second) {
        if (second <= first || met[second] == first) return;
        if (const auto hit = crossing(first, second)) found.push_back(*hit);
      });
    }
    return found;
  }

  // Where three rounded lines meet, their pairwise crossings scatter, the shallow ones most. So the
  // steepest crossing places the point, and every line that passes it counts as having met there.
  void add_crossings(std::vector<Crossing> crossings, const Budget& budget) {
    std::ranges::sort(crossings, [](const Crossing& a, const Crossing& b) {
      return std::tie(b.sine, a.pair) < std::tie(a.sine, b.pair);
    });
    const auto key = [](Index a, Index b) { return std::uint64_t{a} << 32U | b; };
    std::unordered_set<std::uint64_t> met;
    for (const Crossing& hit : crossings) {
      if (met.contains(key(hit.pair[0], hit.pair[1]))) continue;
      if (points_.size() % 256 == 0) budget.check();
      points_.push_back(hit.point);
      const std::vector<Index>& through = attach(points_.size() - 1);
      if (through.size() <= 2) continue;
      for (const Index a : through) {
        for (const Index b : through) {
          if (a < b) met.insert(key(a, b));
        }
      }
    }
  }

  void order_stops(Index segment) {
    const Ends& ends = segments_[segment];
    const Vec3 step = end(segment, 1) - end(segment, 0);
    const auto along = [&](Index point) { return (points_[point] - end(segment, 0)).dot(step); };
    std::vector<Index>& stops = stops_[segment];
    std::erase_if(stops, [&](Index point) {
      return point == ends[0] || point == ends[1] || along(point) <= 0 ||
             along(point) >= step.squaredNorm();
    });
    std::ranges::sort(stops, {}, [&](Index point) { return std::pair(along(point), point); });
    stops.insert(stops.begin(), ends[0]);
    stops.push_back(ends[1]);
  }

  std::vector<Vec3>& points_;
  std::span<const Ends> segments_;
  Tolerance tolerance_;
  std::vector<Box3> boxes_;
  BoxTree tree_;
  std::vector<std::vector<Index>> stops_;
  std::vector<Index> through_;
};

WM_INLINE std::vector<Index> weld(std::span<const Vec3> points, Tolerance tolerance) {
  std::vector<Box3> boxes;
  boxes.reserve(points.size());
  for (const Vec3& point : points) boxes.emplace_back(point);
  const BoxTree tree(boxes);
  std::vector<Index> leaders(points.size(), no_index);
  for (Index i = 0; i < points.size(); ++i) {
    if (leaders[i] != no_index) continue;
    tree.overlapping(inflated(boxes[i], tolerance), [&](Index near) {
      if (leaders[near] == no_index && (points[near] - points[i]).norm() <= tolerance) {
        leaders[near] = i;
      }
    });
  }
  return leaders;
}

WM_INLINE std::vector<std::vector<Index>> split_segments(std::vector<Vec3>& points,
                                                         std::span<const Ends> segments,
                                                         Tolerance tolerance,
                                                         const Budget& budget) {
  return SegmentSplitter(points, segments, tolerance).run(budget);
}

WM_INLINE std::pair<Index, bool> PairNumbers::insert(Index a, Index b) {
  if (a < b) std::swap(a, b);
  for (Index link = heads_[a]; link != no_index; link = links_[link].next) {
    if (links_[link].other == b) return {link, false};
  }
  links_.push_back({b, heads_[a]});
  heads_[a] = links_.size() - 1;
  return {heads_[a], true};
}

}  // namespace wm::detail
