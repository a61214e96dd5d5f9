#pragma once
// The geometry of a ball that rolls along two surfaces.

#include <array>
#include <optional>

#include "curved/carrier.hpp"

namespace wm::detail::curved {

/// In radii. A wall that cuts a fillet at a slant takes one side away this much before the other.
inline constexpr double longest_overrun = 3;

/// The surface at a distance in front of another; none if the other is too tightly curved.
[[nodiscard]] std::optional<Carrier> offset_surface(const cad::Surface& surface, double distance,
                                                    const Scale& scale);

/// A curve on a surface, moved along its normal.
[[nodiscard]] SpaceCurve offset_curve(const SpaceCurve& curve, const Carrier& surface,
                                      double distance, const Scale& scale);

/// Between the two sides of a fillet, in radians.
[[nodiscard]] double angle_across(const cad::Fillet::Station& station);

/// The path of a ball along two surfaces, its supports.
struct Roll {
  std::array<Carrier, 2> supports;
  std::array<double, 2> offsets;  ///< Of the centre in front of each: the radius, with a sign.
  SpaceCurve spine;               ///< If it is closed, it starts where the ball was put.

  /// The path through a centre, at least within a box. None if the ball cannot move.
  [[nodiscard]] static std::optional<Roll> through(
      const Vec3& centre, const std::array<const cad::Surface*, 2>& surfaces,
      const std::array<double, 2>& offsets, const Box3& box, const Scale& scale);

  [[nodiscard]] double radius() const { return std::abs(offsets[0]); }
  [[nodiscard]] cad::Fillet::Station station(double t) const;
  /// The parameters at which the supports are tangent, so that the fillet has no width.
  [[nodiscard]] std::vector<double> run_outs() const;
  /// The cylinder or the torus that the ball sweeps out, if its path is a line or a circle.
  [[nodiscard]] std::optional<cad::SurfaceShape> simple_shape() const;
  /// What it sweeps out along a part of its path, with a station at each of the `joints` there.
  [[nodiscard]] cad::Fillet fillet(Range range, const std::vector<double>& joints,
                                   const Scale& scale) const;
};

}  // namespace wm::detail::curved
