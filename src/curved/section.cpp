#include "curved/section.hpp"

#include <cmath>

#include "wm/detail/core/plane_curve.hpp"

namespace wm::detail::curved {
namespace {

// A span turns so little that a line meets it twice at most, and seldom within one of these parts.
constexpr int parts_of_a_span = 4;

double within(const SpaceCurve& curve, double t) {
  return std::clamp(t, curve.range().from, curve.range().to);
}

// The gap between a point and a section, which for a curve stops at its ends.
double gap_to(const Section& section, const Vec2& point) {
  return section.curve ? section.curve->closest(lift(point)).distance
                       : std::abs(section.distance(point));
}

std::vector<Vec2> meet_curve(const SpaceCurve& curve, const Section& other, const Scale& scale) {
  const auto place = [&](double t) -> Vec2 { return curve.at(t).head<2>(); };
  std::vector<Vec2> points;
  std::vector<double> joints;
  const auto join_at = [&](const Vec3& end) {
    const Foot foot = curve.closest(end);
    const auto is_known = [&](const Vec2& point) {
      return (point - end.head<2>()).norm() <= scale.slack;
    };
    if (std::max(foot.distance, gap_to(other, end.head<2>())) > 2 * scale.reach ||
        std::ranges::any_of(points, is_known))
      return;
    points.emplace_back(end.head<2>());
    joints.push_back(foot.t);
  };
  for (const SpaceCurve* each : {&curve, other.curve.get()}) {
    if (each == nullptr) continue;
    join_at(each->start());
    join_at(each->end());
  }
  const auto keeps_close = [&](double from, double to) {
    return std::ranges::all_of(std::array{0.15, 0.35, 0.5, 0.65, 0.85}, [&](double share) {
      return std::abs(other.distance(place(std::lerp(from, to, share)))) <= scale.slack;
    });
  };
  std::vector<double> zeros =
      zeros_along(curve, parts_of_a_span, [&](double t) { return other.distance(place(t)); });
  std::erase_if(zeros, [&](double t) {
    return gap_to(other, place(t)) > scale.reach ||
           std::ranges::any_of(joints, [&](double joint) { return keeps_close(joint, t); });
  });
  for (std::size_t i = 0; i < zeros.size(); ++i) {
    if (i + 1 < zeros.size() && keeps_close(zeros[i], zeros[i + 1])) {
      ++i;
    } else {
      points.push_back(place(zeros[i]));
    }
  }
  return points;
}

}  // namespace

Section Section::of(SpaceCurve curve) {
  return {.curve = std::make_shared<const SpaceCurve>(std::move(curve))};
}

Vec2 Section::at(double v) const {
  if (curve) {
    const double t = within(*curve, v);
    return (t == v ? curve->at(t) : Vec3(curve->at(t) + (v - t) * curve->velocity(t))).head<2>();
  }
  return base + (is_round() ? Vec2(radius * std::cos(v), radius * std::sin(v)) : v * direction);
}

double Section::speed(double v) const {
  if (curve) return curve->velocity(within(*curve, v)).norm();
  return is_round() ? radius : 1;
}

double Section::parameter(const Vec2& point) const {
  if (!curve) return is_round() ? angle_of(point - base) : (point - base).dot(direction);
  const double t = curve->closest(lift(point)).t;
  const Vec3 velocity = curve->velocity(t);
  return t + (lift(point) - curve->at(t)).dot(velocity) / velocity.squaredNorm();
}

Vec2 Section::normal(const Vec2& point) const {
  if (curve) return -left_of(curve->tangent(curve->closest(lift(point)).t).head<2>());
  return is_round() ? (point - base).normalized() : Vec2(-left_of(direction));
}

double Section::distance(const Vec2& point) const {
  if (curve) {
    const double t = curve->closest(lift(point)).t;
    return (lift(point) - curve->at(t)).cross(curve->tangent(t)).z();
  }
  return is_round() ? (point - base).norm() - radius : cross(point - base, direction);
}

double Section::bend(const Vec2& point) const {
  if (!curve) return is_round() ? -1 / radius : 0;
  // Over a stretch, since the curvature of a drawn spline wavers, and may vanish at an end.
  constexpr double share_of_curve = 0.02;
  const double t = curve->closest(lift(point)).t;
  const double step = share_of_curve * curve->range().width();
  const double from = within(*curve, t - step);
  const double to = within(*curve, t + step);
  return curve->tangent(to).cross(curve->tangent(from)).z() /
         (curve->at(to) - curve->at(from)).norm();
}

std::vector<Vec2> meet(const Section& a, const Section& b, const Scale& scale) {
  if (a.curve) return meet_curve(*a.curve, b, scale);
  if (b.curve) return meet_curve(*b.curve, a, scale);
  if (a.radius > b.radius) return meet(b, a, scale);
  if (!b.is_round()) {
    const double turn = cross(a.direction, b.direction);
    if (std::abs(turn) <= scale.parallel) return {};
    return {a.at(cross(b.base - a.base, b.direction) / turn)};
  }
  // The common points lie on a chord of b, at `offset` from its centre towards `toward`.
  Vec2 toward = -a.normal(b.base);
  double offset = a.distance(b.base);
  double gap = std::abs(offset) - b.radius;
  if (a.is_round()) {
    const double apart = (a.base - b.base).norm();
    if (apart <= scale.tolerance) return {};
    offset = (apart * apart + b.radius * b.radius - a.radius * a.radius) / (2 * apart);
    gap = std::max(apart - a.radius - b.radius, b.radius - a.radius - apart);
  }
  if (gap > scale.tolerance) return {};
  if (gap >= -scale.tolerance) return {b.base + std::copysign(b.radius, offset) * toward};
  const Vec2 middle = b.base + offset * toward;
  const Vec2 half = std::sqrt(std::max(0.0, b.radius * b.radius - offset * offset)) *
                    Vec2(-toward.y(), toward.x());
  return {middle - half, middle + half};
}

std::vector<double> passages_of(const SpaceCurve& curve, const Section& line, double margin) {
  const auto offset = [&](const Vec3& point) { return line.distance(point.head<2>()); };
  const auto is_right = [&](double t) { return offset(curve.at(t)) > 0; };
  std::vector<double> found;
  for (const Span& span : curve.spans()) {
    const double first = offset(span.control[0]);
    const double last = offset(span.control[3]);
    if (first * last > 0 && std::min(std::abs(first), std::abs(last)) > 2 * span.bulge) continue;
    const auto rises = [&](double t) {
      return cross(curve.velocity(t).head<2>(), line.direction) > 0;
    };
    std::vector<double> turns;
    if (rises(span.range.from) != rises(span.range.to))
      turns.push_back(change_within(span.range, rises));
    for (const Range part : divided(span.range, turns)) {
      if (is_right(part.from) != is_right(part.to)) found.push_back(change_within(part, is_right));
    }
  }
  for (const double t : {curve.range().from, curve.range().to}) {
    const auto is_here = [&](double s) { return (curve.at(s) - curve.at(t)).norm() <= margin; };
    if (std::abs(offset(curve.at(t))) <= margin && std::ranges::none_of(found, is_here))
      found.push_back(t);
  }
  return found;
}

std::vector<double> extremes_along(const SpaceCurve& curve, const Vec2& way, const Scale& scale) {
  const auto slope = [&](double t) { return cross(curve.tangent(t).head<2>(), way); };
  std::vector<double> found = zeros_along(curve, parts_of_a_span, slope);
  for (const double end : {curve.range().from, curve.range().to}) {
    if (std::abs(slope(end)) > tangent_angle) continue;
    std::erase_if(found, [&](double t) {
      return std::ranges::all_of(std::array{0.3, 0.6, 1.0}, [&](double share) {
        const Vec3 step = curve.at(std::lerp(end, t, share)) - curve.at(end);
        return std::abs(cross(step.head<2>(), way)) <= scale.slack;
      });
    });
    found.push_back(end);
  }
  return found;
}

}  // namespace wm::detail::curved
