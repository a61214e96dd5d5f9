#pragma once

#include "wm/detail/core/curve_parts.hpp"

#include <algorithm>
#include <cmath>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail {

// The blossom of one span at `from`, taken `degree - count` times, and at `to`, taken `count`
// times: a Bézier point of the part between the two, in homogeneous coordinates (Ramshaw 1987).
inline Vec3 spline_blossom(const Spline& spline, std::size_t span, double from, double to,
                           std::size_t count) {
  const auto degree = static_cast<std::size_t>(spline.degree);
  std::vector<Vec3> points;
  for (std::size_t i = span - degree; i <= span; ++i) {
    const double weight = spline.weights.empty() ? 1 : spline.weights[i];
    points.emplace_back(weight * spline.points[i].x(), weight * spline.points[i].y(), weight);
  }
  for (std::size_t level = 1; level <= degree; ++level) {
    for (std::size_t j = degree; j >= level; --j) {
      const double low = spline.knots[j + span - degree];
      const double share =
          ((level <= count ? to : from) - low) / (spline.knots[j + 1 + span - level] - low);
      points[j] = (1 - share) * points[j - 1] + share * points[j];
    }
  }
  return points[degree];
}

inline Spline part_of_spline(const Spline& spline, double from_share, double to_share) {
  const auto degree = static_cast<std::size_t>(spline.degree);
  const double first = spline.knots[degree];
  const double last = spline.knots[spline.points.size()];
  const double start = std::min(std::lerp(first, last, from_share), std::nextafter(last, first));
  const double end = std::max(std::lerp(first, last, to_share), std::nextafter(start, last));
  Spline part{.degree = spline.degree, .knots = std::vector(degree + 1, start)};
  for (std::size_t span = degree; span < spline.points.size(); ++span) {
    const double from = std::max(start, spline.knots[span]);
    const double to = std::min(end, spline.knots[span + 1]);
    if (from >= to) continue;
    for (std::size_t count = part.points.empty() ? 0 : 1; count <= degree; ++count) {
      const Vec3 point = spline_blossom(spline, span, from, to, count);
      part.points.emplace_back(point.head<2>() / point.z());
      if (!spline.weights.empty()) part.weights.push_back(point.z());
    }
    part.knots.insert(part.knots.end(), degree, to);
  }
  part.knots.push_back(part.knots.back());
  return part;
}

// Appends the stations after the last, up to `end`. Two probes, since a cubic may cross its chord.
inline void add_stations(const CurveShape& curve, const Station& end, double deviation, int depth,
                         std::vector<Station>& stations) {
  const Station start = stations.back();
  const auto at = [&](double part) {
    const double share = std::lerp(start.share, end.share, part);
    return Station{share, point_at(curve, share)};
  };
  const auto strays = [&](double part) {
    return distance_to_segment(at(part).point, start.point, end.point) > 0.85 * deviation;
  };
  if (depth > 0 && (strays(1.0 / 3) || strays(2.0 / 3))) {
    add_stations(curve, at(0.5), deviation, depth - 1, stations);
    add_stations(curve, end, deviation, depth - 1, stations);
  } else {
    stations.push_back(end);
  }
}

WM_INLINE Vec2 point_on_curve(const PlaneCurve& shape, double share) {
  if (const auto* line = std::get_if<Straight>(&shape)) {
    return share == 1 ? line->to : Vec2(line->from + share * (line->to - line->from));
  }
  return point_at(std::get<CurveShape>(shape), share);
}

WM_INLINE PlaneCurve part_of_curve(const PlaneCurve& shape, double from, double to) {
  if (from <= 0 && to >= 1) return shape;
  if (std::holds_alternative<Straight>(shape)) {
    return Straight{point_on_curve(shape, from), point_on_curve(shape, to)};
  }
  const auto& curve = std::get<CurveShape>(shape);
  if (const auto* spline = std::get_if<Spline>(&curve)) {
    return CurveShape(part_of_spline(*spline, from, to));
  }
  const auto trimmed = [&](auto arc) {
    arc.start += from * arc.sweep;
    arc.sweep *= to - from;
    return CurveShape(arc);
  };
  const auto* arc = std::get_if<Arc>(&curve);
  return arc != nullptr ? trimmed(*arc) : trimmed(std::get<EllipticArc>(curve));
}

WM_INLINE std::vector<Station> stations_along(const PlaneCurve& shape, double deviation) {
  if (const auto* line = std::get_if<Straight>(&shape)) return {{0, line->from}, {1, line->to}};
  const auto& curve = std::get<CurveShape>(shape);
  std::vector<Station> stations;
  const auto* spline = std::get_if<Spline>(&curve);
  if (spline == nullptr) {
    const std::vector<Vec2> points = flatten(curve, deviation);
    stations.reserve(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      stations.push_back({i / (points.size() - 1.0), points[i]});
    }
    return stations;
  }
  constexpr int most_halvings = 10;
  const double first = spline->knots[spline->degree];
  const double width = spline->knots[spline->points.size()] - first;
  stations.push_back({0, point_at(curve, 0)});
  for (std::size_t i = spline->degree + 1; i <= spline->points.size(); ++i) {
    const double share = (spline->knots[i] - first) / width;
    if (share <= stations.back().share) continue;
    add_stations(curve, {share, point_at(curve, share)}, deviation, most_halvings, stations);
  }
  return stations;
}

}  // namespace wm::detail
