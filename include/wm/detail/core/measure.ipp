#pragma once

#include "wm/detail/core/measure.hpp"

#include <charconv>
#include <cmath>

#include "wm/detail/base/inline.hpp"
#include "wm/error.hpp"

namespace wm::detail {

template <class Score>
const Vec3& best_point(std::span<const Vec3> points, const Score& score) {
  const Vec3* best = points.data();
  double highest = -1;
  for (const Vec3& point : points) {
    if (const double value = score(point); value > highest) {
      highest = value;
      best = &point;
    }
  }
  return *best;
}

inline std::string coordinates_text(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  std::string text;
  for (const double value : values) {
    text += text.empty() ? "(" : ", ";
    text += to_text(std::abs(value) < 1e-12 * largest ? 0 : value);
  }
  return text + ")";
}

// Regresses height over a first guess through three far-apart points. Unlike an eigenvector of the
// covariance, this stays accurate on long thin strips.
WM_INLINE Plane fit_plane(std::span<const Vec3> points) {
  const Vec3& a = best_point(points, [&](const Vec3& p) { return (p - points[0]).squaredNorm(); });
  const Vec3& b = best_point(points, [&](const Vec3& p) { return (p - a).squaredNorm(); });
  if (a == b) return {Vec3::UnitZ(), a.z()};
  const Vec3 along = (b - a).normalized();
  const Vec3& c =
      best_point(points, [&](const Vec3& p) { return along.cross(p - a).squaredNorm(); });
  Vec3 up = along.cross(c - a);
  up -= up.dot(along) * along;
  up = up.isZero(0) ? along.unitOrthogonal() : up.normalized();
  const Vec3 across = up.cross(along);

  Vec3 mean = Vec3::Zero();
  for (const Vec3& point : points) mean += point - a;
  mean /= static_cast<double>(points.size());
  double ss = 0, st = 0, tt = 0, sh = 0, th = 0;
  for (const Vec3& point : points) {
    const Vec3 offset = point - a - mean;
    const double s = offset.dot(along), t = offset.dot(across), h = offset.dot(up);
    ss += s * s;
    st += s * t;
    tt += t * t;
    sh += s * h;
    th += t * h;
  }
  if (const double det = ss * tt - st * st; det > 0) {
    up -= ((sh * tt - th * st) * along + (th * ss - sh * st) * across) / det;
  }
  up.normalize();
  Eigen::Index axis = 0;
  up.cwiseAbs().maxCoeff(&axis);
  if (up[axis] < 0) up = -up;
  up += Vec3::Zero();  // Turns -0 into 0.
  return {up, up.dot(a + mean)};
}

WM_INLINE double departure(const Plane& plane, std::span<const Vec3> points) {
  double worst = 0;
  for (const Vec3& point : points) worst = std::max(worst, std::abs(plane.distance(point)));
  return worst;
}

WM_INLINE Frame frame_of(const Vec3& normal) {
  const Vec3 u = normal.unitOrthogonal();
  return {u, normal.cross(u)};
}

WM_INLINE void validate_tolerance(std::optional<Tolerance> tolerance) {
  if (!tolerance || (*tolerance > 0 && *tolerance < 1e15)) return;
  throw InputError("", "tolerance", "it must be a positive number");
}

WM_INLINE Tolerance default_tolerance(const Box3& box, double relative) {
  if (box.isEmpty() || box.sizes().isZero(0)) return relative;
  const double reach = std::max(box.min().norm(), box.max().norm());
  return std::max(relative * box.diagonal().norm(), 1e-13 * reach);
}

WM_INLINE std::string to_text(double value) {
  std::array<char, 32> digits{};
  return {
      digits.data(),
      std::to_chars(digits.begin(), digits.end(), value + 0.0, std::chars_format::general, 8).ptr};
}

WM_INLINE std::string to_text(const Vec2& point) {
  return coordinates_text({point.data(), 2});
}

WM_INLINE std::string to_text(const Vec3& point) {
  return coordinates_text({point.data(), 3});
}

}  // namespace wm::detail
