#pragma once
// The surface of a rolling-ball fillet: the points at one distance from a curve, its spine.

#include <array>
#include <vector>

#include "curved/scale.hpp"
#include "curved/space_curve.hpp"
#include "wm/cad/surfaces.hpp"

namespace wm::detail::curved {

/// Whether a fillet is as its header asks.
[[nodiscard]] bool is_usable(const cad::Fillet& fillet);

/// u is the parameter of the spine, and v the angle about it from the middle of the strip. The
/// normal points away from the spine. Past its ends the pipe runs straight on.
class Pipe {
public:
  Pipe(const cad::Fillet& fillet, const Scale& scale);

  [[nodiscard]] const SpaceCurve& spine() const { return spine_; }
  [[nodiscard]] double radius() const { return radius_; }
  /// The values of v that cover the strip, with a margin.
  [[nodiscard]] Range angles() const { return {-widest_, widest_}; }
  /// The share of those that the strip and its margin take at one place.
  [[nodiscard]] double width_share(double u) const;
  /// Around all of angles().
  [[nodiscard]] const Box3& box() const { return box_; }

  /// From the nearest point of the spine to a point.
  [[nodiscard]] Vec3 offset_of(const Vec3& point) const;
  /// As in Carrier, as are the next four.
  [[nodiscard]] double bend(const Vec3& point, const Vec3& direction) const;
  [[nodiscard]] Vec3 at(const Vec2& uv) const;
  [[nodiscard]] Vec2 stretch(const Vec2& uv) const;
  [[nodiscard]] Vec2 uv(const Vec3& point) const;
  [[nodiscard]] std::vector<double> hits(const Vec3& point, const Vec3& direction) const;

  /// Whether a point of the pipe is between its ends, and within angles().
  [[nodiscard]] bool reaches(const Vec3& point) const;
  /// A point of the first or the second side of the strip.
  [[nodiscard]] Vec3 side_at(std::size_t side, double u) const {
    return spine_.at(u) + radius_ * across(sides_[side].at(u), spine_.tangent(u)).normalized();
  }
  /// The arc across it, over angles().
  [[nodiscard]] SpaceCurve cross_section(double u) const;
  /// Those within the strip. One that runs along its side belongs to the surface there.
  [[nodiscard]] std::vector<SpaceCurve> silhouettes(const Vec3& sight) const;

private:
  // The directions in which v is 0 and a right angle.
  [[nodiscard]] std::array<Vec3, 2> frame_at(double u) const;
  [[nodiscard]] Vec3 curvature_at(double u) const;
  [[nodiscard]] double within(double u) const;
  [[nodiscard]] double half_angle(double u) const;
  [[nodiscard]] std::vector<double> places_along(const Vec3& sight) const;
  void add_silhouettes(Range range, const Vec3& sight, std::vector<SpaceCurve>& curves) const;

  double radius_;
  SpaceCurve spine_;
  std::array<SpaceCurve, 2> sides_;  // Fillet::Station::sides, with the spine's parameter.
  double widest_ = 0;
  Box3 box_;
  Scale scale_;
};

}  // namespace wm::detail::curved
