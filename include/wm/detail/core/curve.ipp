#pragma once

#include "wm/curve.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "wm/detail/base/inline.hpp"

namespace wm::detail {

inline EllipticArc as_ellipse(const CurveShape& shape) {
  if (const auto* arc = std::get_if<Arc>(&shape)) {
    return {arc->centre, {arc->radius, 0}, 1, arc->start, arc->sweep};
  }
  return std::get<EllipticArc>(shape);
}

inline Vec2 minor_axis(const EllipticArc& arc) {
  return arc.ratio * Vec2(-arc.major.y(), arc.major.x());
}

inline Vec2 on_ellipse(const EllipticArc& arc, double t) {
  return arc.centre + std::cos(t) * arc.major + std::sin(t) * minor_axis(arc);
}

// De Boor's algorithm, in homogeneous coordinates.
inline Vec2 on_spline(const Spline& spline, double t) {
  const auto degree = static_cast<std::size_t>(spline.degree);
  const std::vector<double>& knots = spline.knots;
  auto span = static_cast<std::size_t>(std::ranges::upper_bound(knots, t) - knots.begin());
  span = std::clamp(span, degree + 1, spline.points.size()) - 1;
  while (span > degree && knots[span] == knots[span + 1]) --span;

  std::vector<Vec3> points;
  for (std::size_t i = span - degree; i <= span; ++i) {
    const double weight = spline.weights.empty() ? 1 : spline.weights[i];
    points.emplace_back(weight * spline.points[i].x(), weight * spline.points[i].y(), weight);
  }
  for (std::size_t level = 1; level <= degree; ++level) {
    for (std::size_t j = degree; j >= level; --j) {
      const double low = knots[j + span - degree];
      const double high = knots[j + 1 + span - level];
      const double share = high > low ? (t - low) / (high - low) : 0;
      points[j] = (1 - share) * points[j - 1] + share * points[j];
    }
  }
  return points[degree].head<2>() / points[degree].z();
}

// Appends the points after `from`, up to the one at `to`.
inline void flatten_span(const Spline& spline, double from, double to, double deviation, int depth,
                         std::vector<Vec2>& out) {
  const Vec2 start = out.back();
  const Vec2 chord = on_spline(spline, to) - start;
  const auto strays = [&](double share) {
    const Vec2 offset = on_spline(spline, from + share * (to - from)) - start;
    const double along = chord.isZero(0) ? 0 : offset.dot(chord) / chord.squaredNorm();
    return (offset - std::clamp(along, 0.0, 1.0) * chord).norm() > 0.9 * deviation;
  };
  if (depth > 0 && (strays(0.5) || strays(0.25) || strays(0.75))) {
    flatten_span(spline, from, (from + to) / 2, deviation, depth - 1, out);
    flatten_span(spline, (from + to) / 2, to, deviation, depth - 1, out);
  } else {
    out.emplace_back(start + chord);
  }
}

// Samples find each extreme roughly, and ternary search then places it.
inline void extend_by_span(const Spline& spline, std::size_t span, Box2& box) {
  const int steps = 4 * spline.degree;
  const auto at = [&](double step) {
    return on_spline(spline, std::lerp(spline.knots[span], spline.knots[span + 1], step / steps));
  };
  std::vector<Vec2> samples;
  for (int i = 0; i <= steps; ++i) box.extend(samples.emplace_back(at(i)));
  const auto hull = std::span(spline.points).subspan(span - spline.degree, spline.degree + 1);
  for (const Vec2& way : {Vec2(1, 0), Vec2(-1, 0), Vec2(0, 1), Vec2(0, -1)}) {
    const auto height = [&](const Vec2& point) { return point.dot(way); };
    if (height(std::ranges::max(hull, {}, height)) <=
        std::max(height(box.min()), height(box.max())))
      continue;
    const double best = std::ranges::max_element(samples, {}, height) - samples.begin();
    double low = std::max(0.0, best - 1);
    double high = std::min<double>(steps, best + 1);
    while (high - low > 1e-4) {
      const double third = (high - low) / 3;
      if (height(at(low + third)) < height(at(high - third)))
        low += third;
      else
        high -= third;
    }
    box.extend(at((low + high) / 2));
  }
}

}  // namespace wm::detail

namespace wm {

WM_INLINE Vec2 point_at(const CurveShape& shape, double share) {
  if (const auto* spline = std::get_if<Spline>(&shape)) {
    const double first = spline->knots[static_cast<std::size_t>(spline->degree)];
    return detail::on_spline(*spline,
                             std::lerp(first, spline->knots[spline->points.size()], share));
  }
  const EllipticArc arc = detail::as_ellipse(shape);
  return detail::on_ellipse(arc, arc.start + share * arc.sweep);
}

WM_INLINE std::vector<Vec2> flatten(const CurveShape& shape, double deviation) {
  std::vector<Vec2> points{point_at(shape, 0)};
  if (const auto* spline = std::get_if<Spline>(&shape)) {
    constexpr int deepest = 12;
    for (auto i = static_cast<std::size_t>(spline->degree); i < spline->points.size(); ++i) {
      if (spline->knots[i] == spline->knots[i + 1]) continue;
      detail::flatten_span(*spline, spline->knots[i], spline->knots[i + 1], deviation, deepest,
                           points);
    }
    return points;
  }
  const EllipticArc arc = detail::as_ellipse(shape);
  const double step = std::clamp(std::sqrt(8 * deviation / arc.major.norm()), 1e-4, full_turn / 8);
  const int count = std::max(1, static_cast<int>(std::ceil(arc.sweep / step)));
  for (int i = 1; i <= count; ++i) {
    points.push_back(detail::on_ellipse(arc, arc.start + arc.sweep * i / count));
  }
  return points;
}

WM_INLINE Box2 bounds(const CurveShape& shape) {
  Box2 box;
  if (const auto* spline = std::get_if<Spline>(&shape)) {
    for (auto i = static_cast<std::size_t>(spline->degree); i < spline->points.size(); ++i) {
      if (spline->knots[i] < spline->knots[i + 1]) detail::extend_by_span(*spline, i, box);
    }
    return box;
  }
  const EllipticArc arc = detail::as_ellipse(shape);
  box.extend(point_at(shape, 0)).extend(point_at(shape, 1));
  for (const int axis : {0, 1}) {
    const double extreme = std::atan2(detail::minor_axis(arc)[axis], arc.major[axis]);
    for (const double t : {extreme, extreme + full_turn / 2}) {
      const double turns = (t - arc.start) / full_turn;
      if ((turns - std::floor(turns)) * full_turn <= arc.sweep)
        box.extend(detail::on_ellipse(arc, t));
    }
  }
  return box;
}

WM_INLINE CurveShape transformed(const CurveShape& shape, const Eigen::Affine2d& map) {
  if (const auto* spline = std::get_if<Spline>(&shape)) {
    Spline image = *spline;
    for (Vec2& point : image.points) point = map * point;
    return image;
  }
  const EllipticArc arc = detail::as_ellipse(shape);
  const Vec2 centre = map * arc.centre;
  const Vec2 a = map.linear() * arc.major;
  Vec2 b = map.linear() * detail::minor_axis(arc);
  double start = arc.start;
  if (cross(a, b) < 0) {  // Mirrored: run the parameter backwards to stay counter-clockwise.
    b = -b;
    start = -arc.start - arc.sweep;
  }
  const double stretch = a.squaredNorm() - b.squaredNorm();
  if (std::hypot(stretch, 2 * a.dot(b)) <= 1e-12 * a.squaredNorm()) {
    return Arc{centre, a.norm(), start + std::atan2(a.y(), a.x()), arc.sweep};
  }
  // `a` and `b` are conjugate radii; the long axis lies at the parameter `shift`.
  const double shift = std::atan2(2 * a.dot(b), stretch) / 2;
  const Vec2 major = std::cos(shift) * a + std::sin(shift) * b;
  const Vec2 minor = std::cos(shift) * b - std::sin(shift) * a;
  return EllipticArc{centre, major, minor.norm() / major.norm(), start - shift, arc.sweep};
}

}  // namespace wm
