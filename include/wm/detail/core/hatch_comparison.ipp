#pragma once

#include "wm/detail/core/hatch_comparison.hpp"

#include <algorithm>
#include <cmath>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/curve_parts.hpp"
#include "wm/detail/core/plane_curve.hpp"

namespace wm::detail::projecting {

// A region in which the two differ is bounded by their outlines, so it is enough to probe along
// both sides of those.
class HatchComparison {
public:
  HatchComparison(const Appearance& solid, const std::vector<Outline>& hatches, const View& view,
                  double margin)
      : margin_(margin),
        extent_(extent_of(view)),
        hatched_(hatches, margin / 10),
        cap_(solid.cap, margin / 10),
        flush_(solid.flush, margin / 10),
        fences_(fences_of(view), margin) {}

  // With `apart`, only where the curve is away from the solid's outlines, which have had their
  // turn.
  void probe_along(const PlaneCurve& shape, bool apart, std::vector<Mismatch>& found) const {
    // In margins. What is narrower than this may slip between two probes.
    constexpr double spacing = 8;
    constexpr double most_probes = 1000;
    const std::vector<Station> stations = stations_along(shape, margin_);
    double length = 0;
    for (std::size_t i = 1; i < stations.size(); ++i) {
      length += (stations[i].point - stations[i - 1].point).norm();
    }
    const int count = std::min(most_probes, std::ceil(length / (spacing * margin_)));
    Hatching run = Hatching::right;
    int start = 0;
    for (int i = 0; i <= count; ++i) {
      const Hatching here = i < count ? probe(shape, (i + 0.5) / count, apart) : Hatching::right;
      if (here == run) continue;
      if (run != Hatching::right) {
        const PlaneCurve part = part_of_curve(shape, 1.0 * start / count, 1.0 * i / count);
        Mismatch& mismatch = found.emplace_back(Mismatch{.from = point_on_curve(part, 0),
                                                         .to = point_on_curve(part, 1),
                                                         .shape = part,
                                                         .hatching = true});
        (run == Hatching::surplus ? mismatch.drawn : mismatch.projected) = Visibility::visible;
      }
      run = here;
      start = i;
    }
  }

private:
  enum class Hatching { right, surplus, lacking };

  [[nodiscard]] bool is_on_cut(const Vec2& point) const {
    return cap_.borders_on(point, margin_) || flush_.borders_on(point, margin_);
  }

  // Whether there is too much hatching beside a point of the curve, or too little, or neither.
  [[nodiscard]] Hatching probe(const PlaneCurve& shape, double share, bool apart) const {
    const Vec2 point = point_on_curve(shape, share);
    if (apart && is_on_cut(point)) return Hatching::right;
    const Vec2 aside = left_of((point_on_curve(shape, share + 1e-4) - point).normalized());
    for (const double side : {-1.25, 1.25}) {
      const Vec2 place = point + side * margin_ * aside;
      const bool hatched = hatched_.contains(place);
      if (hatched == cap_.contains(place) || flush_.contains(place)) continue;
      if (is_on_cut(place) || fences_.borders_on(place, margin_)) continue;
      if (!extent_ || extent_->holds(place)) return hatched ? Hatching::surplus : Hatching::lacking;
    }
    return Hatching::right;
  }

  double margin_;
  std::optional<Zone> extent_;
  Region hatched_;
  Region cap_;
  Region flush_;
  Region fences_;
};

WM_INLINE std::vector<Mismatch> compare_hatching(const Appearance& solid, const View& view,
                                                 double margin, const Budget& budget) {
  if (view.cutting_planes.empty() || view.hatches.empty()) return {};
  std::vector<Outline> hatches;
  hatches.reserve(view.hatches.size());
  for (const Hatch& hatch : view.hatches) hatches.push_back(shapes_of(hatch.lines, hatch.curves));
  const HatchComparison comparison(solid, hatches, view, margin);
  std::vector<Mismatch> found;
  const auto follow = [&](const Outline& outline, bool apart) {
    for (const PlaneCurve& shape : outline) {
      budget.check();
      comparison.probe_along(shape, apart, found);
    }
  };
  follow(solid.cap, false);
  follow(solid.flush, false);
  for (const Outline& outline : hatches) follow(outline, true);
  return found;
}

}  // namespace wm::detail::projecting
