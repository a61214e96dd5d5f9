#pragma once

#include "wm/simplify_curves.hpp"

#include <algorithm>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/plane_curve.hpp"

namespace wm::detail {

using Samples = std::vector<Vec2>;

// Points from every span, so that no short stretch of the spline goes unseen.
inline Samples sample_spans(const Spline& spline, const CurveShape& curve) {
  const auto degree = static_cast<std::size_t>(spline.degree);
  const std::size_t count = spline.points.size();
  const double first = spline.knots[degree];
  const double range = spline.knots[count] - first;
  const std::size_t steps = std::max<std::size_t>(4, 32 / (count - degree));
  Samples samples;
  for (std::size_t span = degree; span < count; ++span) {
    const double width = spline.knots[span + 1] - spline.knots[span];
    for (std::size_t i = 0; width > 0 && i < steps; ++i) {
      const double knot = spline.knots[span] + width * static_cast<double>(i) / steps;
      samples.push_back(point_at(curve, (knot - first) / range));
    }
  }
  samples.push_back(point_at(curve, 1));
  return samples;
}

inline Vec2 farthest_from(const Samples& samples, const Vec2& origin) {
  return std::ranges::max(samples, {},
                          [&](const Vec2& point) { return (point - origin).squaredNorm(); });
}

// The curve pressed flat onto the line through `origin` in the unit direction `along`.
inline PlaneCurve pressed_flat(const CurveShape& curve, const Vec2& origin, const Vec2& along) {
  return mapped(curve,
                map_onto(origin - origin.dot(along) * along, along.x() * along, along.y() * along));
}

// The part of the unit circle that the samples cover once `onto` is undone, if each of them lies
// within `allowed` of its image.
inline std::optional<CurveShape> conic_through(const Samples& samples, const Eigen::Affine2d& onto,
                                               double allowed) {
  const Eigen::Affine2d back = onto.inverse();
  double angle = angle_of(back * samples.front());
  double low = angle;
  double high = angle;
  for (const Vec2& sample : samples) {
    const Vec2 point = back * sample;
    const Vec2 gradient = back.linear().transpose() * point.normalized();
    if (!(std::abs(point.norm() - 1) <= allowed * gradient.norm())) return std::nullopt;
    angle += std::remainder(angle_of(point) - angle, full_turn);
    low = std::min(low, angle);
    high = std::max(high, angle);
  }
  const bool closed = (samples.front() - samples.back()).norm() <= allowed && high - low > 6;
  return transformed(Arc{{0, 0}, 1, low, closed ? full_turn : std::min(high - low, full_turn)},
                     onto);
}

// Least squares for a x² + b xy + c y² + d x + e y = 1, about the mean, which lies inside.
inline std::optional<CurveShape> fit_ellipse(const Samples& samples, double size, double allowed) {
  using Vec5 = Eigen::Matrix<double, 5, 1>;
  Vec2 mean = Vec2::Zero();
  for (const Vec2& sample : samples) mean += sample / static_cast<double>(samples.size());
  Eigen::Matrix<double, 5, 5> normal = Eigen::Matrix<double, 5, 5>::Zero();
  Vec5 right = Vec5::Zero();
  for (const Vec2& sample : samples) {
    const Vec2 p = (sample - mean) / size;
    const Vec5 row(p.x() * p.x(), p.x() * p.y(), p.y() * p.y(), p.x(), p.y());
    normal += row * row.transpose();
    right += row;
  }
  const Vec5 k = normal.fullPivLu().solve(right);
  const double determinant = 4 * k[0] * k[2] - k[1] * k[1];
  if (!(determinant > 0 && k[0] > 0)) return std::nullopt;
  const Vec2 centre =
      Vec2(k[1] * k[4] - 2 * k[2] * k[3], k[1] * k[3] - 2 * k[0] * k[4]) / determinant;
  const double level = 1 - (k[3] * centre.x() + k[4] * centre.y()) / 2;
  // Completing the square gives two conjugate radii.
  const Vec2 x = size * std::sqrt(level / k[0]) * Vec2(1, 0);
  const Vec2 y = size * std::sqrt(4 * level * k[0] / determinant) * Vec2(-k[1] / (2 * k[0]), 1);
  auto fit = conic_through(samples, map_onto(mean + size * centre, x, y), allowed);
  // Almost any short, smooth curve lies close to some ellipse, whose axes then mean nothing.
  const auto* arc = fit ? std::get_if<EllipticArc>(&*fit) : nullptr;
  return arc != nullptr && arc->sweep > full_turn / 6 ? fit : std::nullopt;
}

inline std::vector<PlaneCurve> simplest_spline(const Spline& spline, const CurveShape& curve,
                                               Tolerance tolerance) {
  const Samples samples = sample_spans(spline, curve);
  const Vec2 start = farthest_from(samples, samples.front());
  const Vec2 span = farthest_from(samples, start) - start;
  if (span.isZero(0)) return {Straight{start, start}};
  const Vec2 along = span.normalized();
  double bulge = 0;
  for (const Vec2& sample : samples)
    bulge = std::max(bulge, std::abs(cross(along, sample - start)));
  if (bulge <= tolerance) return {pressed_flat(curve, start, along)};
  if (spline.degree == 1) {
    std::vector<PlaneCurve> sides;
    for (std::size_t i = 1; i < spline.points.size(); ++i) {
      sides.emplace_back(Straight{spline.points[i - 1], spline.points[i]});
    }
    return sides;
  }
  // A fit must be close compared with the bulge as well, or its radius is an accident.
  const double allowed = std::min(tolerance, 2e-3 * bulge);
  if (auto arc = fit_circle(samples, allowed)) return {std::move(*arc)};
  if (auto arc = fit_ellipse(samples, span.norm(), allowed / 2)) return {std::move(*arc)};
  return {curve};
}

// The circle passes through both ends, so that the lines that met the spline meet the arc.
WM_INLINE std::optional<CurveShape> fit_circle(const std::vector<Vec2>& samples, double allowed) {
  const Vec2& origin = samples.front();
  const Vec2 far = farthest_from(samples, origin) - origin;
  const Vec2 chord = samples.back() - origin;
  const Vec2 a = chord.norm() > 0.1 * far.norm() ? chord : far;
  const Vec2 b =
      std::ranges::max(samples, {},
                       [&](const Vec2& point) { return std::abs(cross(a, point - origin)); }) -
      origin;
  const Vec2 centre = left_of(b.squaredNorm() * a - a.squaredNorm() * b) / (2 * cross(a, b));
  const double radius = centre.norm();
  return conic_through(samples, map_onto(origin + centre, {radius, 0}, {0, radius}), allowed);
}

WM_INLINE std::vector<PlaneCurve> simplest(const CurveShape& curve, Tolerance tolerance) {
  if (const auto* spline = std::get_if<Spline>(&curve)) {
    return simplest_spline(*spline, curve, tolerance);
  }
  if (const auto* arc = std::get_if<EllipticArc>(&curve)) {
    const double radius = arc->major.norm();
    if (radius * (1 - arc->ratio) <= tolerance && arc->ratio > 0.99) {
      return {CurveShape(Arc{arc->centre, radius, arc->start + angle_of(arc->major), arc->sweep})};
    }
    if (radius * arc->ratio <= tolerance) {
      return {pressed_flat(curve, arc->centre, arc->major / radius)};
    }
  } else if (const auto& round = std::get<Arc>(curve);
             round.sweep < 1e-3 && round.radius * round.sweep * round.sweep / 8 <= tolerance) {
    return {Straight{point_at(curve, 0), point_at(curve, 1)}};
  }
  return {curve};
}

}  // namespace wm::detail

namespace wm {

WM_INLINE Drawing simplify_curves(Drawing drawing) {
  validate(drawing);
  std::optional<Tolerance> tolerance;
  const auto simplify = [&](std::vector<Line>& lines, std::vector<Curve>& curves) {
    if (!tolerance && !curves.empty()) tolerance = tolerance_of(drawing);
    for (const Curve& curve : std::exchange(curves, {})) {
      for (const PlaneCurve& shape : detail::simplest(curve.shape, *tolerance)) {
        detail::append(shape, curve.visibility, curve.source, lines, curves);
      }
    }
  };
  for (View& view : drawing.views) {
    simplify(view.lines, view.curves);
    simplify(view.centre_lines, view.centre_curves);
    for (Hatch& hatch : view.hatches) simplify(hatch.lines, hatch.curves);
  }
  return drawing;
}

}  // namespace wm
