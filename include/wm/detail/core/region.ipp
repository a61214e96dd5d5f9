#pragma once

#include "wm/detail/core/region.hpp"

#include <algorithm>
#include <cmath>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/curve_parts.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/detail/core/plane_curve.hpp"

namespace wm::detail::projecting {

// Of a curve's size: how closely it is followed in the search for crossings, which are then placed
// on the curve itself.
inline constexpr double crossing_search_error = 1e-5;

WM_INLINE Region::Region(std::span<const Outline> outlines, double deviation) {
  std::vector<Box3> boxes;
  for (Index outline = 0; outline < outlines.size(); ++outline) {
    for (const PlaneCurve& shape : outlines[outline]) {
      const std::vector<Vec2> points = polyline(shape, deviation);
      for (std::size_t i = 1; i < points.size(); ++i) {
        sides_.push_back({{points[i - 1], points[i]}, outline});
        boxes.push_back(box_around(lift(points[i - 1]), lift(points[i])));
      }
    }
  }
  tree_ = BoxTree(boxes);
}

WM_INLINE bool Region::is_odd_along(const Vec2& point, const Vec2& direction) const {
  const Vec2 aside = left_of(direction);
  const auto may_cross = [&](const Box3& box) {
    const Vec2 centre = box.center().head<2>() - point;
    const Vec2 half = box.sizes().head<2>() / 2;
    return std::abs(centre.dot(aside)) <= half.dot(aside.cwiseAbs()) * (1 + 1e-9) &&
           centre.dot(direction) + half.dot(direction.cwiseAbs()) >= 0;
  };
  const auto turned = [&](const Vec2& end) {
    return Vec2((end - point).dot(direction), (end - point).dot(aside));
  };
  std::vector<Index> crossed;
  tree_.search(may_cross, [&](Index i) {
    const Straight& line = sides_[i].line;
    if (crosses_ray(Vec2::Zero(), turned(line.from), turned(line.to))) {
      crossed.push_back(sides_[i].outline);
    }
  });
  std::ranges::sort(crossed);
  for (std::size_t i = 0; i < crossed.size(); i += 2) {
    if (i + 1 == crossed.size() || crossed[i] != crossed[i + 1]) return true;
  }
  return false;
}

// One ray may slip through a gap between two curves, so three of them vote.
WM_INLINE bool Region::contains(const Vec2& point) const {
  const auto vote = [&](double angle) {
    return is_odd_along(point, {std::cos(angle), std::sin(angle)});
  };
  const bool first = vote(0.3);
  return first == vote(2.2) ? first : vote(4.4);
}

WM_INLINE bool Region::borders_on(const Vec2& point, double distance) const {
  bool near = false;
  tree_.overlapping(box_around(lift(point), lift(point), distance), [&](Index i) {
    near = near || distance_to(sides_[i].line, point) <= distance;
  });
  return near;
}

WM_INLINE Outline sides_of(const Border& border) {
  Outline sides;
  for (std::size_t i = 0; i < border.size(); ++i) {
    const Vec2& next = border[(i + 1) % border.size()];
    if (next != border[i]) sides.emplace_back(Straight{border[i], next});
  }
  return sides;
}

// The shares at which a curve crosses a fence, or passes one of its ends.
inline void add_crossings(const PlaneCurve& shape, std::span<const Station> stations,
                          const Straight& fence, double reach, std::vector<double>& shares) {
  const Vec2 along = (fence.to - fence.from).normalized();
  const auto is_left = [&](const Vec2& point) { return cross(along, point - fence.from) > 0; };
  for (std::size_t i = 1; i < stations.size(); ++i) {
    const bool starts_left = is_left(stations[i - 1].point);
    if (starts_left == is_left(stations[i].point)) continue;
    double low = stations[i - 1].share;
    double high = stations[i].share;
    while (high - low > 1e-15) {
      const double middle = (low + high) / 2;
      (is_left(point_on_curve(shape, middle)) == starts_left ? low : high) = middle;
    }
    if (distance_to(fence, point_on_curve(shape, low)) <= reach) shares.push_back(low);
  }
}

// A part of a curve that no fence crosses, with a point on each side of its middle.
struct FencedPart {
  double from = 0;
  double to = 1;
  Vec2 left;
  Vec2 right;
};

inline std::vector<FencedPart> divide_at(const PlaneCurve& shape, std::vector<double> shares,
                                         double reach) {
  std::ranges::sort(shares);
  const auto at = [&](double share) { return point_on_curve(shape, share); };
  const auto is_short = [&](double from, double to) {
    return std::max((at(to) - at(from)).norm(), (at((from + to) / 2) - at(from)).norm()) <= reach;
  };
  std::erase_if(shares, [&](double share) { return is_short(share, 1); });
  shares.push_back(1);
  std::vector<FencedPart> parts;
  double from = 0;
  for (const double to : shares) {
    if (to < 1 && is_short(from, to)) continue;
    // Not the very middle, where an arc is likely to touch a fence.
    const double probe = std::lerp(from, to, 0.4371);
    const Vec2 heading = at(probe + 1e-3 * (to - from)) - at(probe);
    const Vec2 aside = reach * left_of(heading.normalized());
    parts.push_back({from, to, at(probe) + aside, at(probe) - aside});
    from = to;
  }
  return parts;
}

inline std::vector<FencedPart> divide_by(const PlaneCurve& shape, const Outline& fences,
                                         double reach) {
  const Box2 box = rough_bounds(shape);
  std::vector<Station> stations;
  std::vector<double> shares;
  for (const PlaneCurve& fence : fences) {
    if (rough_bounds(fence).exteriorDistance(box) > reach) continue;
    if (stations.empty()) {
      stations = stations_along(shape, crossing_search_error * box.diagonal().norm());
    }
    add_crossings(shape, stations, std::get<Straight>(fence), reach, shares);
  }
  return divide_at(shape, std::move(shares), reach);
}

WM_INLINE std::vector<PlaneCurve> parts_within(const PlaneCurve& shape, const Zone& zone,
                                               double reach) {
  std::vector<FencedPart> kept;
  for (const FencedPart& part : divide_by(shape, zone.fences, reach)) {
    if (!zone.holds(part.left) && !zone.holds(part.right)) continue;
    if (!kept.empty() && kept.back().to == part.from) {
      kept.back().to = part.to;
    } else {
      kept.push_back(part);
    }
  }
  std::vector<PlaneCurve> parts;
  parts.reserve(kept.size());
  for (const FencedPart& part : kept) parts.push_back(part_of_curve(shape, part.from, part.to));
  return parts;
}

// Where the two run together, the border's side stands for both.
WM_INLINE Outline clipped(const Outline& outline, const Border& border, double reach) {
  if (border.empty() || outline.empty()) return outline;
  const Outline fences = sides_of(border);
  Outline result;
  std::vector<Vec2> ends;
  for (const PlaneCurve& shape : outline) {
    for (const FencedPart& part : divide_by(shape, fences, reach)) {
      ends.insert(ends.end(), {point_on_curve(shape, part.from), point_on_curve(shape, part.to)});
      if (wm::contains(border, part.left) && wm::contains(border, part.right)) {
        result.push_back(part_of_curve(shape, part.from, part.to));
      }
    }
  }
  const Region region(outline, reach);
  for (const PlaneCurve& side : fences) {
    const auto& line = std::get<Straight>(side);
    const Vec2 step = line.to - line.from;
    std::vector<double> shares;
    for (const Vec2& end : ends) {
      if (distance_to(line, end) > 2 * reach) continue;
      shares.push_back(std::clamp((end - line.from).dot(step) / step.squaredNorm(), 0.0, 1.0));
    }
    for (const FencedPart& part : divide_at(side, std::move(shares), reach)) {
      if (region.contains(wm::contains(border, part.left) ? part.left : part.right)) {
        result.push_back(part_of_curve(side, part.from, part.to));
      }
    }
  }
  return result;
}

}  // namespace wm::detail::projecting
