#pragma once
// Curves on a surface that have no closed form, found by walking along them.

#include <functional>
#include <vector>

#include "curved/carrier.hpp"

namespace wm::detail::curved {

/// A function of space that changes no faster than distance does, and its gradient.
struct Field {
  std::function<double(const Vec3&)> value;
  std::function<Vec3(const Vec3&)> gradient;
  double detail = 0;  ///< The smallest radius that its zero set has.
  /// Where the curves are of interest; everywhere if it is empty.
  std::function<bool(const Vec3&)> domain;
};

/// Newton's step on to the curve that two surfaces share, at right angles to it: what to take from
/// a point that is `a` off the one with normal `n`, and `b` off the one with normal `m`.
inline Vec3 offset_from_both(double a, const Vec3& n, double b, const Vec3& m) {
  const Vec3 along = n.cross(m);
  return (a * m.cross(along) + b * along.cross(n)) / along.squaredNorm();
}

/// Points near each curve within `box` along which `field` is zero on a curved surface.
[[nodiscard]] std::vector<Vec3> seeds_on(const Carrier& surface, const Field& field,
                                         const Box3& box);

/// The curves through the seeds along which `field` is zero on a surface, as splines, until they
/// leave `box`; not those that are `known`. The walk goes straight on where two branches cross.
[[nodiscard]] std::vector<SpaceCurve> march(const Carrier& surface, const Field& field,
                                            const std::vector<Vec3>& seeds, const Box3& box,
                                            const std::vector<SpaceCurve>& known,
                                            const Scale& scale);

}  // namespace wm::detail::curved
