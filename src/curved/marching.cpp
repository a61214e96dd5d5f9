#include "curved/marching.hpp"

#include <cmath>

namespace wm::detail::curved {
namespace {

// A sine. Surfaces that are nearer to tangent than this give no direction to follow.
constexpr double least_crossing = 1e-5;
// A sine. The more nearly they touch, the farther a cubic that is near both may be from their
// curve; below this, it is not asked to come any nearer.
constexpr double least_counted_crossing = 0.02;
// Of the tolerance: Newton's last step, and how far a cubic may stray from the curve.
constexpr double settled_step = 1e-3;
constexpr double most_straying = 0.125;
// A cosine, of 20 degrees. A wider turn in one step may have jumped to another branch,
constexpr double widest_step_turn = 0.94;
// as may a correction of this share of the step.
constexpr double most_correction = 0.25;
// A step shrinks by this factor if it strays too far, and grows if it takes little of what it may.
constexpr double shrinking = 0.6;
constexpr double growing = 1.4;
constexpr double little_straying = 0.2;
constexpr double too_far = 2;            // As Walker::stray() gives it.
constexpr double steps_across_box = 50;  // At first.
constexpr std::size_t most_stations = 2000;

// A point of the curve.
struct Station {
  Vec3 point;
  Vec3 tangent;
  double sine = 0;  // Between the two surfaces; zero where branches cross.
};

// Whether the first station is about one step ahead, and runs the same way.
bool is_nearly_home(const std::vector<Station>& stations, double step) {
  constexpr double farthest = 1.3;  // In steps.
  constexpr double ahead = 0.9;     // Cosines.
  constexpr double alike = 0.8;
  const Station& here = stations.back();
  const Vec3 home = stations.front().point - here.point;
  return stations.size() > 3 && home.norm() < farthest * step &&
         home.dot(here.tangent) > ahead * home.norm() &&
         here.tangent.dot(stations.front().tangent) > alike;
}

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
      if (!(square > least_crossing * least_crossing)) return std::nullopt;
      const Vec3 step = offset_from_both(surface_.distance(point), n, field_.value(point), m);
      point -= step;
      if (step.norm() < settled_step * scale_.tolerance) {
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
    if (from.tangent.dot(to.tangent) < widest_step_turn) return too_far;
    const Span cubic = span(from, to, 0);
    double worst = 0;
    for (const double share : {0.3, 0.7}) {
      const Vec3 point = cubic.at(cubic.range.at(share));
      worst = std::max({worst, std::abs(surface_.distance(point)), std::abs(field_.value(point))});
    }
    return worst / (most_straying * scale_.tolerance *
                    std::max(least_counted_crossing, std::min(from.sine, to.sine)));
  }

  // Adds stations until the curve leaves the box or cannot be followed; true if it closes.
  bool walk(std::vector<Station>& stations) const {
    double step = box_.diagonal().norm() / steps_across_box;
    while (stations.size() < most_stations && step > scale_.reach) {
      const Station here = stations.back();
      if (!is_inside(here.point)) return false;
      if (is_nearly_home(stations, step)) {
        if (stray(here, stations.front()) <= 1) {
          stations.push_back(stations.front());
          return true;
        }
        step = (stations.front().point - here.point).norm() / 2;
      }
      const Vec3 guess = here.point + step * here.tangent;
      auto next = settle(guess);
      double error = too_far;
      if (next && (next->point - guess).norm() < most_correction * step) {
        if (next->tangent.dot(here.tangent) < 0) next->tangent = -next->tangent;
        error = stray(here, *next);
      }
      if (error <= 1) stations.push_back(*next);
      step *= error > 1 ? shrinking : (error < little_straying ? growing : 1);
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
