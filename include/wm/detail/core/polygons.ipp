#pragma once

#include "wm/detail/core/polygons.hpp"

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail {

WM_INLINE Vec3 Polygons::area_vector(Index face) const {
  const Vec3& origin = points_[sides(face).front().from];
  Vec3 sum = Vec3::Zero();
  for (const Side& side : sides(face)) {
    sum += (points_[side.from] - origin).cross(points_[side.to] - origin);
  }
  return sum / 2;
}

WM_INLINE double Polygons::area(Index face) const {
  return area_vector(face).dot(planes_[face].normal);
}

WM_INLINE double Polygons::cone_volume(Index face, const Vec3& apex) const {
  return area_vector(face).dot(points_[sides(face).front().from] - apex) / 3;
}

WM_INLINE bool Polygons::encloses(Index face, const Vec3& point, double clearance) const {
  const Frame frame = frame_of(planes_[face].normal);
  const Vec2 origin = Vec2::Zero();
  bool inside = false;
  bool clear = true;
  sides_near(face, {frame.v, frame.v.dot(point)}, 2 * clearance, [&](const Side& side) {
    const Vec2 a = frame.project(points_[side.from] - point);
    const Vec2 b = frame.project(points_[side.to] - point);
    inside = inside != crosses_ray(origin, a, b);
    clear = clear && distance_to_segment(origin, a, b) >= clearance;
  });
  return inside && clear;
}

}  // namespace wm::detail
