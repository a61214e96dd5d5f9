#include "curved/marching.hpp"

#include <cmath>

namespace wm::detail::curved {
namespace {

// A point of the curve.
struct Station {
  Vec3 point;
  Vec3 tangent;
  double sine = 0;  // Between the two surfaces; zero where branches cross.
};

class Walker {
public:
  Walker(const Carrier& surface, const Field& field, const Box3& box, const Scale& scale)
      : surface_(surface), field_(field), box_(box), scale_(scale) {}

  // Newton's method, moving at right angles to the curve.
  [[nodiscard]] std::optional<Station> settle(Vec3 point) const {
    for (int round = 0; round < 12; ++round) {
      const Vec3 n = surface_.normal(point);
      const Vec3 m = field_.gradient(point);
      const Vec3 along = n.cross(m);
      const double square = along.squaredNorm();
      if (!(square > 1e-10)) return std::nullopt;
      const Vec3 step = offset_from_both(surface_.distance(point), n, field_.value(point), m);
      point -= step;
      if (step.norm() < 1e-3 * scale_.tolerance) {
        return Station{point, along.normalized(), std::sqrt(square)};
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_inside(const Vec3& point) const {
    return box_.contains(point) && surface_.reaches(point) &&
           (!field_.domain || field_.domain(point));
  }

  [[nodiscard]] std::optional<SpaceCurve> follow(const Station& seed) const {
    std::vector<Station> stations{seed};
    if (!walk(stations)) {
      std::ranges::reverse(stations);
      for (Station& station : stations) station.tangent = -station.tangent;
      walk(stations);
    }
    if (stations.size() < 2) return std::nullopt;
    std::vector<Span> spans;
    for (std::size_t i = 1; i < stations.size(); ++i) {
      spans.push_back(span(stations[i - 1], stations[i], i > 1 ? spans.back().range.to : 0));
    }
    return SpaceCurve::spline(std::move(spans));
  }

private:
  static Span span(const Station& from, const Station& to, double t) {
    return span_between(from.point, from.tangent, to.point, to.tangent, t);
  }

  // How far the cubic between two stations strays, as a share of what is allowed.
  [[nodiscard]] double stray(const Station& from, const Station& to) const {
    if (from.tangent.dot(to.tangent) < 0.94) return 2;
    const Span cubic = span(from, to, 0);
    double worst = 0;
    for (const double share : {0.3, 0.7}) {
      const Vec3 point = cubic.at(cubic.range.at(share));
      worst = std::max({worst, std::abs(surface_.distance(point)), std::abs(field_.value(point))});
    }
    return 8 * worst / (scale_.tolerance * std::max(0.02, std::min(from.sine, to.sine)));
  }

  // Adds stations until the curve leaves the box or cannot be followed; true if it closes.
  bool walk(std::vector<Station>& stations) const {
    double step = box_.diagonal().norm() / 50;
    while (stations.size() < 2000 && step > scale_.reach) {
      const Station here = stations.back();
      if (!is_inside(here.point)) return false;
      const Vec3 home = stations.front().point - here.point;
      if (stations.size() > 3 && home.norm() < 1.3 * step &&
          home.dot(here.tangent) > 0.9 * home.norm() &&
          here.tangent.dot(stations.front().tangent) > 0.8) {
        if (stray(here, stations.front()) <= 1) {
          stations.push_back(stations.front());
          return true;
        }
        step = home.norm() / 2;
      }
      const Vec3 guess = here.point + step * here.tangent;
      auto next = settle(guess);
      double error = 2;
      if (next && (next->point - guess).norm() < 0.25 * step) {
        if (next->tangent.dot(here.tangent) < 0) next->tangent = -next->tangent;
        error = stray(here, *next);
      }
      if (error <= 1) stations.push_back(*next);
      step *= error > 1 ? 0.6 : (error < 0.2 ? 1.4 : 1);
    }
    return false;
  }

  const Carrier& surface_;
  const Field& field_;
  Box3 box_;
  Scale scale_;
};

// Adds the points of a line or circle at which the field changes its sign. The field's own value
// says how far it is safe to step.
void add_sign_changes(const std::function<Vec3(double)>& curve, Range range, double speed,
                      const Field& field, const Box3& box, std::vector<Vec3>& seeds) {
  if (speed <= 0) return;
  const double least =
      std::clamp(field.detail / (3 * speed), range.width() / 400, range.width() / 12);
  double t = range.from;
  Vec3 point = curve(t);
  double value = field.value(point);
  while (t < range.to) {
    const double clear = std::max(std::abs(value), box.exteriorDistance(point));
    const double next = std::min(range.to, t + std::max(least, clear / speed));
    const Vec3 next_point = curve(next);
    const double next_value = field.value(next_point);
    if ((value < 0) != (next_value < 0)) {
      seeds.push_back(curve(t + (next - t) * value / (value - next_value)));
    }
    t = next;
    point = next_point;
    value = next_value;
  }
}

}  // namespace

std::vector<Vec3> seeds_on(const Carrier& surface, const Field& field, const Box3& box) {
  constexpr int meridians = 36;
  constexpr int parallels = 9;
  const Range v = surface.v_range(box);
  const Range round = surface.u_range();
  const double start = surface.is_turned() ? 0.1 : round.from;
  std::vector<Vec3> seeds;
  for (int i = 0; i < meridians; ++i) {
    const double u = round.at((i + off_centre) / meridians);
    add_sign_changes(
        [&](double t) {
          return surface.at({u, t});
        },
        v, surface.stretch({0, 0}).y(), field, box, seeds);
  }
  for (int i = 0; i < parallels; ++i) {
    const double level = v.at((i + off_centre) / parallels);
    add_sign_changes(
        [&](double t) {
          return surface.at({t, level});
        },
        {start, start + round.width()}, surface.stretch({0, level}).x(), field, box, seeds);
  }
  return seeds;
}

std::vector<SpaceCurve> march(const Carrier& surface, const Field& field,
                              const std::vector<Vec3>& seeds, const Box3& box,
                              const std::vector<SpaceCurve>& known, const Scale& scale) {
  const Walker walker(surface, field, box, scale);
  std::vector<SpaceCurve> curves;
  for (const Vec3& guess : seeds) {
    if (!box.contains(guess)) continue;
    const auto seed = walker.settle(guess);
    if (!seed || seed->sine < tangent_angle || !walker.is_inside(seed->point)) continue;
    const auto has_seed = [&](const SpaceCurve& curve) {
      return curve.touches(seed->point, 10 * scale.reach);
    };
    if (std::ranges::any_of(known, has_seed) || std::ranges::any_of(curves, has_seed)) continue;
    if (auto curve = walker.follow(*seed)) curves.push_back(std::move(*curve));
  }
  return curves;
}

}  // namespace wm::detail::curved
