#pragma once

#include "wm/detail/core/sight_lines.hpp"

#include <cmath>
#include <limits>

#include "wm/detail/base/inline.hpp"

namespace wm::detail {

inline constexpr double endless = std::numeric_limits<double>::infinity();

WM_INLINE SightLines::SightLines(const Polygons& polygons, const Frame& frame, Tolerance tolerance)
    : polygons_(polygons),
      frame_(frame),
      toward_viewer_(frame.toward_viewer()),
      tolerance_(tolerance) {
  images_.reserve(polygons.points().size());
  for (const Vec3& point : polygons.points()) {
    images_.emplace_back(point.dot(frame.u), point.dot(frame.v), point.dot(toward_viewer_));
  }
  std::vector<Box3> boxes;
  for (Index face = 0; face < polygons.size(); ++face) {
    const double slant = std::abs(polygons.plane(face).normal.dot(toward_viewer_));
    if (slant * polygons.boxes()[face].diagonal().norm() <= tolerance) continue;
    Box3 box;
    for (const Polygons::Side& side : polygons.sides(face)) box.extend(images_[side.from]);
    faces_.push_back(face);
    boxes.push_back(inflated(box, 2 * tolerance));
  }
  tree_ = BoxTree(boxes);
}

// The same for both directions of an edge, to the last bit, so that its faces agree about it.
WM_INLINE Vec2 SightLines::crossing(Index from, Index to, const Vec2& point,
                                    const Vec2& direction) const {
  const Vec3& a = images_[std::min(from, to)];
  const Vec3& b = images_[std::max(from, to)];
  const Vec2 start = a.head<2>() - point;
  const Vec2 step = (b - a).head<2>();
  const double share = -start.dot(direction) / step.dot(direction);
  return {cross(direction, start + share * step), a.z() + share * (b.z() - a.z())};
}

WM_INLINE double SightLines::depth(Index from, Index to, const Vec2& point,
                                   const Vec2& direction) const {
  return crossing(from, to, point, direction).y();
}

// Counts the sides that cross the line through `point` at right angles to the drawn line.
WM_INLINE void SightLines::test(Index face, const Vec2& point, const Vec2& direction,
                                double behind) {
  const Plane across{direction.x() * frame_.u + direction.y() * frame_.v, direction.dot(point)};
  const auto ahead = [&](Index vertex) {
    return (images_[vertex].head<2>() - point).dot(direction) > 0;
  };
  const auto on_line = [&](Index vertex) {
    return std::abs(cross(direction, images_[vertex].head<2>() - point)) <= tolerance_;
  };
  Vec2 left(endless, 0);
  Vec2 right(-endless, 0);
  double depth = -endless;
  bool odd_left = false;
  bool odd_on = false;
  polygons_.sides_near(face, across, tolerance_, [&](const Polygons::Side& side) {
    if (ahead(side.from) == ahead(side.to)) return;
    const Vec2 hit = crossing(side.from, side.to, point, direction);
    if (on_line(side.from) && on_line(side.to)) {
      odd_on = !odd_on;
      depth = std::max(depth, hit.y());
    } else if (hit.x() > 0) {
      odd_left = !odd_left;
      if (hit.x() < left.x()) left = hit;
    } else if (hit.x() > right.x()) {
      right = hit;
    }
  });
  if (!odd_left && !odd_on) return;
  if (depth == -endless) depth = std::lerp(left.y(), right.y(), left.x() / (left.x() - right.x()));
  if (depth <= behind) return;
  hits_.push_back({face, depth, polygons_.plane(face).normal.dot(toward_viewer_) > 0, odd_left});
}

WM_INLINE std::vector<SightLines::Hit>& SightLines::cast(const Vec2& point, const Vec2& direction,
                                                         double behind) {
  hits_.clear();
  const Box3 ray(Vec3(point.x(), point.y(), behind), Vec3(point.x(), point.y(), endless));
  tree_.overlapping(ray, [&](Index i) { test(faces_[i], point, direction, behind); });
  return hits_;
}

}  // namespace wm::detail
