#pragma once
// Small geometric questions that several stages ask, answered in one way.

#include <algorithm>
#include <array>
#include <span>
#include <string>

#include "wm/detail/base/disjoint_sets.hpp"
#include "wm/geometry.hpp"

namespace wm::detail {

/// The two ends of a segment, as positions in a list of points.
using Ends = std::array<Index, 2>;

/// The distance from `point` to the segment from `a` to `b`, in two or three dimensions.
template <class Vector>
double distance_to_segment(const Vector& point, const Vector& a, const Vector& b) {
  const Vector step = b - a;
  const Vector offset = point - a;
  const double square = step.squaredNorm();
  const double share = square > 0 ? std::clamp(offset.dot(step) / square, 0.0, 1.0) : 0;
  return (offset - share * step).norm();
}

/// Whether the path from `a` through `middle` to `b` is straight.
inline bool runs_straight(const Vec3& a, const Vec3& middle, const Vec3& b, Tolerance tolerance) {
  return (a - middle).dot(b - middle) < 0 && distance_to_segment(middle, a, b) <= tolerance;
}

/// Whether the segment from `a` to `b` crosses the ray that runs from `point` along +u.
inline bool crosses_ray(const Vec2& point, const Vec2& a, const Vec2& b) {
  if ((a.y() > point.y()) == (b.y() > point.y())) return false;
  return (cross(a - point, b - point) > 0) == (b.y() > a.y());
}

/// The least-squares plane of some points; any plane through them if they are collinear.
/// Points that share a coordinate give a plane exactly at right angles to that axis.
Plane fit_plane(std::span<const Vec3> points);

/// The greatest distance of any of the points from the plane.
double departure(const Plane& plane, std::span<const Vec3> points);

/// Coordinates within a plane, as seen from the side that `normal` points to.
Frame frame_of(const Vec3& normal);

/// \throws InputError if there is a tolerance and it is not a positive number.
void validate_tolerance(std::optional<Tolerance> tolerance);

/// The tolerance for exact data that fills `box`.
Tolerance default_tolerance(const Box3& box, double relative);

/// `2.5`, `(1, 2.5)` and `(1, 2.5, 0)`, for messages.
std::string to_text(double value);
std::string to_text(const Vec2& point);
std::string to_text(const Vec3& point);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/measure.ipp"
#endif
