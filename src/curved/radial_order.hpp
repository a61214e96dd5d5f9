#pragma once
// The order of the surfaces that leave a curve.

#include <algorithm>
#include <cmath>
#include <vector>

#include "curved/carrier.hpp"

namespace wm::detail::curved {

/// How one side of a surface leaves a curve that lies on it.
struct Departure {
  /// Whether it is the side to the left of the curve. If so, its front looks at the next around.
  bool forward = true;
  Vec3 inward;      ///< At right angles to the curve, into the surface.
  double curl = 0;  ///< Its curvature that way; positive towards the next around.
};

inline Departure departure_of(const Carrier& surface, const Vec3& point, const Vec3& tangent,
                              bool forward) {
  const Vec3 left = surface.normal(point).cross(tangent).normalized();
  const double sign = forward ? 1 : -1;
  return {forward, sign * left, sign * surface.bend(point, left)};
}

/// Whether two of them are one smooth sheet.
inline bool run_on(const Departure& a, const Departure& b) {
  return a.inward.dot(b.inward) < 0 && sine(a.inward, b.inward) < tangent_angle;
}

/// Sorts departures counter-clockwise about the curve's tangent. Surfaces that would not cross if
/// one were moved by `play` are taken to touch.
template <class Item>
void sort_radially(std::vector<Item>& ring, const Vec3& tangent, double play) {
  constexpr double unlikely_angle = 0.2931;  // In radians. The order starts opposite to this.
  constexpr double rounding = 1e-9;          // In radians.
  const Vec3 x = Eigen::AngleAxisd(unlikely_angle, tangent) * ring[0].inward;
  const Vec3 y = tangent.cross(x);
  const auto angle = [&](const Departure& item) {
    return std::atan2(item.inward.dot(y), item.inward.dot(x));
  };
  std::ranges::stable_sort(ring, {}, angle);
  // Those that are tangent, as far as the tolerance can tell, part according to their curvature.
  const auto are_tangent = [&](const Departure& a, const Departure& b) {
    const double between = angle(b) - angle(a);
    return between < rounding || between * between <= 2 * play * std::abs(a.curl - b.curl);
  };
  for (auto first = ring.begin(); first != ring.end();) {
    auto last = first + 1;
    while (last != ring.end() && are_tangent(last[-1], *last)) ++last;
    if (last - first > 1) std::ranges::stable_sort(first, last, {}, &Departure::curl);
    first = last;
  }
}

}  // namespace wm::detail::curved
