#pragma once

#include "wm/detail/core/plane_curve.hpp"

#include <algorithm>

#include "wm/detail/base/inline.hpp"

namespace wm::detail {

inline double distance_to_curve(const CurveShape& curve, const Vec2& point) {
  const auto at = [&](double share) { return (point_at(curve, share) - point).norm(); };
  const auto* spline = std::get_if<Spline>(&curve);
  const int steps = 32 + (spline == nullptr ? 0 : 4 * static_cast<int>(spline->points.size()));
  int nearest = 0;
  double least = at(0);
  for (int i = 1; i <= steps; ++i) {
    if (const double distance = at(1.0 * i / steps); distance < least) {
      least = distance;
      nearest = i;
    }
  }
  double low = std::max(0.0, (nearest - 1.0) / steps);
  double high = std::min(1.0, (nearest + 1.0) / steps);
  while (high - low > 1e-10) {
    const double middle = (low + high) / 2;
    (at(middle - 1e-11) < at(middle + 1e-11) ? high : low) = middle;
  }
  return std::min(least, at(low));
}

WM_INLINE double within_turn(double angle) {
  const double rest = std::fmod(angle, full_turn);
  return rest >= 0 ? rest : std::fmod(rest + full_turn, full_turn);
}

WM_INLINE Eigen::Affine2d map_onto(const Vec2& origin, const Vec2& x, const Vec2& y) {
  Eigen::Affine2d map = Eigen::Affine2d::Identity();
  map.linear().col(0) = x;
  map.linear().col(1) = y;
  map.translation() = origin;
  return map;
}

WM_INLINE const Arc* as_arc(const PlaneCurve& shape) {
  return std::get_if<Arc>(std::get_if<CurveShape>(&shape));
}

WM_INLINE PlaneCurve mapped(const PlaneCurve& shape, const Eigen::Affine2d& map) {
  if (const auto* line = std::get_if<Straight>(&shape)) {
    return Straight{map * line->from, map * line->to};
  }
  const auto& curve = std::get<CurveShape>(shape);
  const Vec2 x = map.linear().col(0);
  const Vec2 y = map.linear().col(1);
  const bool edge_on = std::abs(cross(x, y)) <= 1e-12 * (x.squaredNorm() + y.squaredNorm());
  if (!edge_on) return transformed(curve, map);
  // The map measures along one direction only, so the curve's extremes in it are the ends.
  const Vec2 image = x.squaredNorm() > y.squaredNorm() ? x : y;
  if (image.isZero(0)) return Straight{map.translation(), map.translation()};
  const Vec2 along = Vec2(x.dot(image), y.dot(image)).normalized();
  const Box2 box =
      bounds(transformed(curve, map_onto({0, 0}, {along.x(), -along.y()}, {along.y(), along.x()})));
  return Straight{map * Vec2(box.min().x() * along), map * Vec2(box.max().x() * along)};
}

WM_INLINE Hatch mapped(const Hatch& hatch, const Eigen::Affine2d& map) {
  Hatch image;
  for (const PlaneCurve& shape : shapes_of(hatch.lines, hatch.curves)) {
    append(mapped(shape, map), Visibility::unstated, "", image.lines, image.curves);
  }
  return image;
}

WM_INLINE Box2 rough_bounds(const PlaneCurve& shape) {
  Box2 box;
  if (const auto* line = std::get_if<Straight>(&shape))
    return box.extend(line->from).extend(line->to);
  const auto* spline = std::get_if<Spline>(&std::get<CurveShape>(shape));
  if (spline == nullptr) return bounds(std::get<CurveShape>(shape));
  for (const Vec2& point : spline->points) box.extend(point);
  return box;
}

WM_INLINE std::vector<Vec2> polyline(const PlaneCurve& shape, double deviation) {
  if (const auto* line = std::get_if<Straight>(&shape)) return {line->from, line->to};
  const double finest = 1e-6 * rough_bounds(shape).diagonal().norm();
  return flatten(std::get<CurveShape>(shape), std::max(deviation, finest));
}

WM_INLINE double distance_to(const Straight& line, const Vec2& point) {
  const Vec2 along = line.to - line.from;
  const double length = along.squaredNorm();
  const double share = length > 0 ? (point - line.from).dot(along) / length : 0;
  return (point - line.from - std::clamp(share, 0.0, 1.0) * along).norm();
}

WM_INLINE double distance_to(const PlaneCurve& shape, const Vec2& point) {
  if (const auto* line = std::get_if<Straight>(&shape)) return distance_to(*line, point);
  const auto& curve = std::get<CurveShape>(shape);
  const Arc* arc = as_arc(shape);
  if (arc == nullptr) return distance_to_curve(curve, point);
  if (within_turn(angle_of(point - arc->centre) - arc->start) <= arc->sweep) {
    return std::abs((point - arc->centre).norm() - arc->radius);
  }
  return std::min((point_at(curve, 0) - point).norm(), (point_at(curve, 1) - point).norm());
}

WM_INLINE void append(const PlaneCurve& shape, Visibility visibility, const std::string& source,
                      std::vector<Line>& lines, std::vector<Curve>& curves) {
  if (const auto* line = std::get_if<Straight>(&shape)) {
    lines.push_back({line->from, line->to, visibility, source});
  } else {
    curves.push_back({std::get<CurveShape>(shape), visibility, source});
  }
}

WM_INLINE std::vector<PlaneCurve> shapes_of(const std::vector<Line>& lines,
                                            const std::vector<Curve>& curves,
                                            std::optional<Visibility> only) {
  std::vector<PlaneCurve> shapes;
  for (const Line& line : lines) {
    if (!only || line.visibility == *only) shapes.emplace_back(Straight{line.from, line.to});
  }
  for (const Curve& curve : curves) {
    if (!only || curve.visibility == *only) shapes.emplace_back(curve.shape);
  }
  return shapes;
}

}  // namespace wm::detail
