#include "curved/rolling.hpp"

#include <cmath>

#include "curved/contacts.hpp"

namespace wm::detail::curved {
namespace {

// An error in the spine's direction is multiplied by the radius, so it is traced this much more
// closely than an edge.
constexpr double spine_fineness = 20;
// In radians: the most that the spine, or a side, turns from one station to the next.
constexpr double widest_station_turn = 0.2;

struct Offset {
  using Result = std::optional<cad::SurfaceShape>;

  double distance = 0;
  double least_radius = 0;

  Result operator()(Plane plane) const {
    plane.offset += distance;
    return plane;
  }
  Result operator()(cad::Cone cone) const {
    cone.apex -= cone.axis * distance / std::sin(cone.half_angle);
    return cone;
  }
  Result operator()(cad::Torus torus) const {
    torus.minor_radius += distance;
    const double least = torus.minor_radius + std::min(torus.major_radius, 0.0);
    return least > least_radius ? Result(torus) : std::nullopt;
  }
  template <class Round>
  Result operator()(Round round) const {
    round.radius += distance;
    return round.radius > least_radius ? Result(round) : std::nullopt;
  }
};

// A spline, run straight on past both ends. A fillet may outlast the face that it started on.
SpaceCurve prolonged(const SpaceCurve& spline, double length) {
  const auto [from, to] = spline.range();
  const Vec3 first = spline.tangent(from);
  const Vec3 last = spline.tangent(to);
  std::vector<Span> spans = spline.spans();
  spans.insert(spans.begin(), Span({from - length, from}, spline.start() - length * first, first,
                                   spline.start(), first));
  spans.emplace_back(Range{to, to + length}, spline.end(), last, spline.end() + length * last,
                     last);
  return SpaceCurve::spline(std::move(spans));
}

// Only where it keeps its direction, which it does not within a bend that is tighter than that.
std::optional<Carrier> offset_sweep(const cad::Sweep& sweep, double distance, const Scale& scale) {
  const SpaceCurve profile = *Carrier(sweep, scale).section().curve;
  const auto moved = [&](double t) -> Vec3 {
    return profile.at(t) + distance * profile.tangent(t).cross(Vec3::UnitZ());
  };
  SpaceCurve curve = SpaceCurve::following(moved, profile.knots(), scale.tolerance / 4);
  const auto turns_back = [&](const Span& span) {
    return span.velocity(span.range.at(0.5)).dot(profile.velocity(span.range.at(0.5))) <= 0;
  };
  if (std::ranges::any_of(curve.spans(), turns_back) ||
      (sweep.path == cad::Sweep::Path::round && curve.box().min().x() < 0))
    return std::nullopt;
  if (sweep.path == cad::Sweep::Path::straight)
    curve = prolonged(curve, longest_overrun * std::abs(distance));
  return Carrier(sweep, curve, scale);
}

// Whether the normal of a surface is constant along a line, or turns with a circle.
bool moves_rigidly(const SpaceCurve& curve, const Carrier& surface) {
  if (!curve.is_line() && !curve.is_circle()) return false;
  const auto local = [&](double share) -> Vec3 {
    const Vec3 point = curve.at_share(share);
    Vec3 normal = surface.normal(point);
    if (curve.is_line()) return normal;
    return {normal.dot((point - curve.origin()).normalized()),
            normal.dot(curve.a().cross(curve.b()).normalized()), 0};
  };
  return (local(0.2) - local(0.7)).norm() < tangent_angle;
}

}  // namespace

std::optional<Carrier> offset_surface(const cad::Surface& surface, double distance,
                                      const Scale& scale) {
  const double least_radius = 4 * scale.reach;
  if (surface.sweep) return offset_sweep(*surface.sweep, distance, scale);
  if (surface.fillet) {
    const cad::Fillet wider{surface.fillet->radius + distance, surface.fillet->stations};
    return wider.radius > least_radius ? std::optional(Carrier(wider, scale)) : std::nullopt;
  }
  const auto shape = std::visit(Offset{distance, least_radius}, surface.shape);
  return shape ? std::optional(Carrier(*shape, scale)) : std::nullopt;
}

double angle_across(const cad::Fillet::Station& station) {
  return std::acos(std::clamp(station.sides[0].dot(station.sides[1]), -1.0, 1.0));
}

SpaceCurve offset_curve(const SpaceCurve& curve, const Carrier& surface, double distance,
                        const Scale& scale) {
  const auto moved = [&](double t) -> Vec3 {
    return curve.at(t) + distance * surface.normal(curve.at(t));
  };
  if (!moves_rigidly(curve, surface))
    return SpaceCurve::following(moved, curve.knots(), scale.reach);
  const double middle = curve.range().at(0.5);
  if (curve.is_line()) {
    const Vec3 shift = moved(middle) - curve.at(middle);
    return SpaceCurve::line(curve.start() + shift, curve.end() + shift);
  }
  const Vec3 spoke = (curve.at(middle) - curve.origin()).normalized();
  const Vec3 offset = moved(middle) - curve.origin();
  const double growth = offset.dot(spoke) / curve.a().norm();
  return SpaceCurve::conic(curve.origin() + across(offset, spoke), growth * curve.a(),
                           growth * curve.b(), curve.range());
}

std::optional<Roll> Roll::through(const Vec3& centre,
                                  const std::array<const cad::Surface*, 2>& surfaces,
                                  const std::array<double, 2>& offsets, const Box3& box,
                                  const Scale& scale) {
  const auto first = offset_surface(*surfaces[0], offsets[0], scale);
  const auto second = offset_surface(*surfaces[1], offsets[1], scale);
  if (!first || !second) return std::nullopt;
  const Carrier& a = *first;
  const Carrier& b = *second;
  const auto has_centre = [&](const SpaceCurve& curve) {
    return curve.touches(centre, 8 * scale.reach);
  };
  std::vector<Vec3> seeds;
  std::vector<SpaceCurve> curves = contacts(a, b, box, scale, &seeds);
  if (std::ranges::none_of(curves, has_centre)) {
    Scale fine = scale;
    fine.tolerance /= spine_fineness;
    seeds.push_back(centre);
    curves = contacts(a, b, box, fine, &seeds);
  }
  const auto spine = std::ranges::find_if(curves, has_centre);
  if (spine == curves.end()) return std::nullopt;
  if (spine->kind() == SpaceCurve::Kind::conic && spine->is_closed(scale.reach)) {
    const double start = spine->closest(centre).t;
    *spine = spine->part({start, start + full_turn});
  }
  return Roll{{carrier_of(*surfaces[0], scale), carrier_of(*surfaces[1], scale)}, offsets, *spine};
}

cad::Fillet::Station Roll::station(double t) const {
  cad::Fillet::Station result{spine.at(t), spine.tangent(t)};
  for (const std::size_t i : {0, 1})
    result.sides[i] = -std::copysign(1.0, offsets[i]) * supports[i].normal(result.centre);
  return result;
}

std::vector<double> Roll::run_outs() const {
  return zeros_along(spine, 1, [&](double t) {
    const auto [centre, heading, sides] = station(t);
    return sides[0].cross(sides[1]).dot(heading);
  });
}

std::optional<cad::SurfaceShape> Roll::simple_shape() const {
  if (spine.is_line()) return cad::Cylinder{spine.start(), spine.a(), radius()};
  if (!spine.is_circle()) return std::nullopt;
  const cad::Fillet::Station ball = station(spine.range().at(off_centre));
  const Vec3 spoke = ball.centre - spine.origin();
  // The strip may lie across the axis from the ball's centre, as on a barrel.
  const Vec3 middle = spoke + radius() * (ball.sides[0] + ball.sides[1]).normalized();
  return cad::Torus{spine.origin(), spine.a().cross(spine.b()).normalized(),
                    std::copysign(spoke.norm(), middle.dot(spoke)), radius()};
}

cad::Fillet Roll::fillet(Range range, const std::vector<double>& joints, const Scale& scale) const {
  constexpr int fewest_halvings = 1;
  constexpr int most_halvings = 8;
  cad::Fillet result{radius(), {station(range.from)}};
  const auto add = [&](const auto& self, Range part, int halvings) -> void {
    const cad::Fillet::Station from = result.stations.back();
    const cad::Fillet::Station to = station(part.to);
    const SpaceCurve cubic =
        SpaceCurve::spline({span_between(from.centre, from.heading, to.centre, to.heading, 0)});
    const auto follows = [&](double share) {
      const double t = part.at(share);
      const Foot foot = cubic.closest(spine.at(t));
      return foot.distance <= scale.tolerance / 4 &&
             radius() * sine(cubic.tangent(foot.t), spine.tangent(t)) <= scale.reach;
    };
    const double turn =
        std::max({(to.heading - from.heading).norm(), (to.sides[0] - from.sides[0]).norm(),
                  (to.sides[1] - from.sides[1]).norm()});
    if (halvings == most_halvings || (halvings >= fewest_halvings && turn <= widest_station_turn &&
                                      follows(0.2) && follows(0.5) && follows(0.8)))
      return result.stations.push_back(to);
    self(self, {part.from, part.at(0.5)}, halvings + 1);
    self(self, {part.at(0.5), part.to}, halvings + 1);
  };
  for (const Range part : divided(range, joints)) {
    if (spine.part(part).length() > scale.reach) add(add, part, 0);
  }
  return result;
}

}  // namespace wm::detail::curved
