// The points of a SpaceCurve that are nearest to a given one.

#include <cmath>
#include <limits>
#include <utility>

#include "curved/space_curve.hpp"

namespace wm::detail::curved {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();
// Where iterations end: shares of the distance, of a span's bulge, and twice of its range.
constexpr double least_gain = 1e-6;
constexpr double exact_foot = 1e-11;
constexpr double least_foot_step = 1e-12;
constexpr double least_secant_step = 1e-10;
// Of the squared speed one step before. With less, a curve all but stands still.
constexpr double standstill = 1e-2;

// How far a point is ahead of an end of a span, times the speed there.
double lead_at_start(const Span& span, const Vec3& point) {
  return (point - span.control[0])
      .dot((span.control[1] - span.control[0]) * (3 / span.range.width()));
}

double lead_at_end(const Span& span, const Vec3& point) {
  return (point - span.control[3])
      .dot((span.control[3] - span.control[2]) * (3 / span.range.width()));
}

}  // namespace

template <class Distance>
const Span& SpaceCurve::least_span(const Vec3& point, const Distance& distance) const {
  const std::vector<Box3>& groups = spans_->groups;
  std::pair<double, const Span*> best(unbounded, spans().data());
  const auto try_all = [&](std::span<const Span> some) {
    for (const Span& span : some) {
      if (const double own = distance(span);
          own < best.first || (own == best.first && &span < best.second))
        best = {own, &span};
    }
  };
  if (groups.empty()) {
    try_all(spans());
    return *best.second;
  }
  const auto try_group = [&](std::size_t group) { try_all(group_from(group * spans_in_a_group)); };
  const auto gap = [&](const Box3& box) { return box.squaredExteriorDistance(point); };
  const std::size_t nearest = std::ranges::min_element(groups, {}, gap) - groups.begin();
  try_group(nearest);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (i != nearest && gap(groups[i]) <= best.first * best.first) try_group(i);
  }
  return *best.second;
}

Foot SpaceCurve::closest_in(const Span& span, const Vec3& point, double enough) const {
  const Vec3 chord = span.control[3] - span.control[0];
  const double share =
      chord.isZero(0) ? 0.5 : (point - span.control[0]).dot(chord) / chord.dot(chord);
  // Not from an end: the image of a curve may stand still there.
  double t = span.range.at(std::clamp(share, 0.02, 0.98));
  const bool cubic = kind_ == Kind::spline;
  Foot best{t, unbounded};
  for (int round = 0; round < 32; ++round) {
    const auto [place, speed] = cubic ? std::array{span.at(t), span.velocity(t)} : motion(t);
    const Vec3 offset = point - place;
    const double distance = offset.norm();
    if (distance > best.distance * (1 + least_gain)) {
      t = (t + best.t) / 2;
      continue;
    }
    const bool settled = distance >= best.distance * (1 - least_gain);
    best = {t, distance};
    if (settled || distance <= enough || distance < exact_foot * span.bulge || speed.isZero(0))
      break;
    const double next = t + offset.dot(speed) / speed.squaredNorm();
    if (std::abs(next - t) < least_foot_step * span.range.width()) break;
    t = std::clamp(next, span.range.from, span.range.to);
    // An end at which it stands still would hold the iteration, so that is only approached.
    if (t != next && velocity(t).squaredNorm() < standstill * speed.squaredNorm())
      t = std::lerp(t, best.t, 0.1);
  }
  return best;
}

Foot SpaceCurve::closest(const Vec3& point) const {
  const Vec3 offset = point - origin_;
  if (is_line() || circle_) {
    double t = 0;
    if (circle_) {
      const double middle = range_.at(0.5);
      t = middle + std::remainder(std::atan2(offset.dot(b_), offset.dot(a_)) - middle, full_turn);
    } else if (!a_.isZero(0)) {
      t = offset.dot(a_) / a_.squaredNorm();
    }
    t = std::clamp(t, range_.from, range_.to);
    return {t, (at(t) - point).norm()};
  }
  const auto farthest = [&](const Span& span) { return span.chord_distance(point) + span.bulge; };
  const double bound = farthest(least_span(point, farthest));
  Foot best{range_.from, unbounded};
  // A little wider, lest rounding lose the span that gave the bound.
  any_span_in(box_around(point, point, bound * (1 + 1e-9) + 1e-9 * point.norm()),
              [&](const Span& span) {
                if (span.chord_distance(point) - span.bulge > bound) return false;
                const Foot foot = closest_in(span, point);
                if (foot.distance < best.distance) best = foot;
                return false;
              });
  return best;
}

// From the nearest knot downhill to the span in which the distance stops falling.
double SpaceCurve::foot_of(const Vec3& point) const {
  const std::vector<Span>& all = spans();
  const auto lead = [&](const Span& span, double t) {
    return (point - span.at(t)).dot(span.velocity(t));
  };
  const Span* span = &least_span(point, [&](const Span& each) {
    return ((each.control[0] + each.control[3]) / 2 - point).norm();
  });
  while (span != all.data() && lead_at_start(*span, point) < 0) --span;
  while (span != &all.back() && lead_at_end(*span, point) > 0) ++span;
  Range range = span->range;
  double before = lead_at_start(*span, point);
  double after = lead_at_end(*span, point);
  if (before <= 0) return range.from;
  if (after >= 0) return range.to;
  // The secant method.
  for (int round = 0;
       round < 12 && std::abs(range.width()) > least_secant_step * span->range.width() &&
       before != after;
       ++round) {
    const double next = range.at(before / (before - after));
    range = {range.to, std::clamp(next, span->range.from, span->range.to)};
    before = std::exchange(after, lead(*span, range.to));
  }
  return range.to;
}

bool SpaceCurve::touches(const Vec3& point, double reach) const {
  if (box_.squaredExteriorDistance(point) > reach * reach) return false;
  if (is_line() || circle_) return closest(point).distance <= reach;
  return any_span_in(box_around(point, point, reach), [&](const Span& span) {
    return span.chord_distance(point) <= span.bulge + reach &&
           closest_in(span, point, reach).distance <= reach;
  });
}

std::vector<double> SpaceCurve::passes(const Vec3& point, double reach) const {
  std::vector<double> found;
  if (box_.squaredExteriorDistance(point) > reach * reach) return found;
  double nearest = unbounded;
  any_span_in(box_around(point, point, reach), [&](const Span& span) {
    if (span.chord_distance(point) > span.bulge + reach) return false;
    const Foot foot = is_line() ? closest(point) : closest_in(span, point);
    if (foot.distance > reach) return false;
    if (found.empty() || (at((found.back() + foot.t) / 2) - point).norm() > 2 * reach) {
      found.push_back(foot.t);
    } else if (foot.distance < nearest) {
      found.back() = foot.t;
    }
    nearest = foot.distance;
    return false;
  });
  return found;
}

}  // namespace wm::detail::curved
