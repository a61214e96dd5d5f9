#include "curved/patch.hpp"

#include <cmath>

#include "wm/detail/core/measure.hpp"

namespace wm::detail::curved {
namespace {

// Shares of a patch's height at which points are taken.
constexpr std::array inner_levels{off_centre, 0.71, 0.23};
// A factor, so that rounding does not choose between equal stretches.
constexpr double clearly_wider = 1.2;

template <class Visit>
void for_each_side(const Polygon& polygon, const Visit& visit) {
  for (std::size_t i = 0, before = polygon.size() - 1; i < polygon.size(); before = i++) {
    visit(polygon[before], polygon[i]);
  }
}

}  // namespace

double signed_area(const Polygon& polygon) {
  double sum = 0;
  for_each_side(polygon, [&](const Vec2& a, const Vec2& b) {
    sum += cross(a - polygon.front(), b - polygon.front());
  });
  return sum / 2;
}

bool encloses(const Polygon& polygon, const Vec2& point) {
  bool inside = false;
  for_each_side(polygon, [&](const Vec2& a, const Vec2& b) { inside ^= crosses_ray(point, a, b); });
  return inside;
}

Polygon chart(const Carrier& surface, const SpaceCurve& curve,
              const std::vector<double>& parameters, double t, const Vec2& near) {
  Polygon result(parameters.size());
  const auto split =
      static_cast<std::size_t>(std::ranges::lower_bound(parameters, t) - parameters.begin());
  const Vec2 anchor = surface.uv(curve.at(t), near);
  for (std::size_t i = split; i < parameters.size(); ++i) {
    result[i] = surface.uv(curve.at(parameters[i]), i == split ? anchor : result[i - 1]);
  }
  for (std::size_t i = split; i-- > 0;) {
    result[i] = surface.uv(curve.at(parameters[i]), i + 1 == split ? anchor : result[i + 1]);
  }
  return result;
}

Patch::Patch(const Carrier& surface, std::vector<Polygon> loops, const Box3& rim)
    : surface_(&surface), loops_(std::move(loops)), box_(rim) {
  std::vector<Box3> boxes;
  for (const Polygon& loop : loops_) {
    Box2 box;
    for (const Vec2& point : loop) box.extend(point);
    uv_box_.extend(box);
    boxes.emplace_back(lift(box.min()), lift(box.max()));
  }
  loop_tree_ = BoxTree(boxes);
  // Each cross-section of a pipe ends on the rim.
  if (surface.pipe() != nullptr)
    box_ = inflated(box_, surface.radius() * (1 - std::cos(uv_box_.sizes().y() / 2)));
  const Section& meridian = surface.section();
  if (!surface.is_turned() || meridian.is_straight()) return;
  // Only a doubly curved patch can bulge out of the box around its rim.
  constexpr int steps = 8;
  const Vec2 step = uv_box_.sizes() / steps;
  for (int i = 0; i <= steps; ++i) {
    for (int j = 0; j <= steps; ++j) {
      box_.extend(surface.at(uv_box_.min() + Vec2(i * step.x(), j * step.y())));
    }
  }
  // A spline may turn anywhere between two samples.
  const double widest =
      meridian.curve ? meridian.curve->box().max().x() : meridian.base.norm() + meridian.radius;
  const double bulge = meridian.curve ? step.y() * meridian.speed(uv_box_.center().y()) / 2
                                      : meridian.radius * step.y() * step.y() / 8;
  box_ = inflated(box_, widest * step.x() * step.x() / 8 + bulge);
}

bool Patch::contains(const Vec3& point, double margin) const {
  const Vec2 uv = surface_->uv(point, uv_box_.center());
  bool inside = false;
  loop_tree_.overlapping(Box3(lift(uv)), [&](Index loop) { inside ^= encloses(loops_[loop], uv); });
  if (inside || margin == 0) return inside;
  const Vec2 stretch = surface_->stretch(uv);
  const Vec2 room = margin * stretch.cwiseInverse();
  loop_tree_.overlapping({lift(uv - room), lift(uv + room)}, [&](Index loop) {
    for_each_side(loops_[loop], [&](const Vec2& a, const Vec2& b) {
      inside = inside || distance_to_segment<Vec2>(Vec2::Zero(), (a - uv).cwiseProduct(stretch),
                                                   (b - uv).cwiseProduct(stretch)) <= margin;
    });
  });
  return inside;
}

// The middle of the widest stretch that is inside at a level, and its width.
std::pair<Vec2, double> Patch::widest_at(double share) const {
  const double v = uv_box_.min().y() + share * uv_box_.sizes().y();
  std::vector<double> cuts;
  for (const Polygon& loop : loops_) {
    for_each_side(loop, [&](const Vec2& a, const Vec2& b) {
      if ((a.y() > v) == (b.y() > v)) return;
      cuts.push_back(std::lerp(a.x(), b.x(), (v - a.y()) / (b.y() - a.y())));
    });
  }
  std::ranges::sort(cuts);
  std::pair<Vec2, double> best{uv_box_.center(), 0};
  for (std::size_t i = 1; i < cuts.size(); i += 2) {
    const double width = cuts[i] - cuts[i - 1];
    if (width > clearly_wider * best.second) best = {{cuts[i - 1] + 0.4713 * width, v}, width};
  }
  return best;
}

Vec3 Patch::inner_point() const {
  std::pair<Vec2, double> best{uv_box_.center(), 0};
  for (const double share : inner_levels) {
    if (const auto next = widest_at(share); next.second > clearly_wider * best.second) best = next;
  }
  return surface_->at(best.first);
}

std::array<Vec3, 3> Patch::inner_points() const {
  std::array<Vec3, 3> points;
  std::ranges::transform(inner_levels, points.begin(),
                         [&](double share) { return surface_->at(widest_at(share).first); });
  return points;
}

// By Green's theorem: each side adds the strip between itself and the middle of the patch.
Patch::Measures Patch::measure(const Vec3& apex) const {
  Measures sum;
  if (surface_->is_plane()) {
    for (const Polygon& loop : loops_) sum.area += signed_area(loop);
    return {sum.area, -sum.area * surface_->distance(apex) / 3};
  }
  constexpr std::array<std::array<double, 2>, 3> gauss{
      {{0.1127016654, 5.0 / 18}, {0.5, 8.0 / 18}, {0.8872983346, 5.0 / 18}}};
  const double base = uv_box_.center().y();
  for (const Polygon& loop : loops_) {
    for_each_side(loop, [&](const Vec2& a, const Vec2& b) {
      const Vec2 middle = (a + b) / 2;
      if (std::abs(a.x() - b.x()) < 1e-9) return;
      for (const auto& [share, weight] : gauss) {
        const Vec2 uv(middle.x(), std::lerp(base, middle.y(), share));
        const double area =
            weight * (a.x() - b.x()) * (middle.y() - base) * surface_->stretch(uv).prod();
        const Vec3 point = surface_->at(uv);
        sum.area += area;
        sum.volume += area * (point - apex).dot(surface_->normal(point)) / 3;
      }
    });
  }
  return sum;
}

Obstacles::Obstacles(std::vector<const Patch*> patches, const Scale& scale)
    : patches_(std::move(patches)), scale_(scale) {
  std::vector<Box3> boxes;
  boxes.reserve(patches_.size());
  for (const Patch* patch : patches_) boxes.push_back(inflated(patch->box(), 2 * scale.reach));
  tree_ = BoxTree(boxes);
}

std::vector<Obstacles::Hit> Obstacles::along(const Vec3& point, const Vec3& direction) const {
  std::vector<Hit> hits;
  tree_.search([&](const Box3& box) { return clip_line(point, direction, box).has_value(); },
               [&](Index i) {
                 const Patch& patch = *patches_[i];
                 for (const double distance : patch.surface().hits(point, direction)) {
                   const Vec3 place = point + distance * direction;
                   if (patch.box().exteriorDistance(place) <= scale_.reach &&
                       patch.contains(place, scale_.tolerance)) {
                     hits.push_back({i, distance});
                   }
                 }
               });
  std::ranges::sort(hits, {}, &Hit::distance);
  return hits;
}

std::vector<Index> Obstacles::hiding(const Vec3& point, const Vec3& sight, double distance,
                                     std::span<const Hit> hits) const {
  std::vector<Index> found;
  for (const Hit& hit : hits) {
    const Carrier& surface = patches_[hit.patch]->surface();
    const double ahead = hit.distance - distance;
    const auto apart = [&](double share) {
      return std::abs(surface.distance(point + share * ahead * sight)) > 2 * scale_.reach;
    };
    if (ahead > 0 && (apart(0) || apart(0.5) || apart(0.2))) found.push_back(hit.patch);
  }
  return found;
}

}  // namespace wm::detail::curved
