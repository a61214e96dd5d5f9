#pragma once
// The surface that carries a face: a plane, or a line or circle turned about an axis.

#include <optional>
#include <vector>

#include "curved/scale.hpp"
#include "curved/space_curve.hpp"
#include "wm/cad/surfaces.hpp"

namespace wm::detail::curved {

/// A whole line or circle in a plane: the meridian of a surface, or its cross-section.
struct Section {
  Vec2 base = Vec2::Zero();        ///< A point of the line, or the centre.
  Vec2 direction = Vec2::UnitY();  ///< Of the line; of unit length.
  double radius = 0;               ///< Zero for a line.

  [[nodiscard]] bool is_round() const { return radius > 0; }
  [[nodiscard]] Vec2 at(double v) const;
  [[nodiscard]] Vec2 normal(const Vec2& point) const;
  [[nodiscard]] double distance(const Vec2& point) const;
};

/// Where two sections meet. Those that come within the tolerance of touching meet once.
[[nodiscard]] std::vector<Vec2> meet(const Section& a, const Section& b, const Scale& scale);

/// The coordinates (u, v) are those of the same surface in OpenCASCADE, and the normal is
/// du × dv. A turned surface has a *seam* where u is 0, and a ring torus a second where v is π.
class Carrier {
public:
  enum class Kind { plane, cylinder, cone, sphere, torus };

  Carrier(const cad::SurfaceShape& shape, const Scale& scale);

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_plane() const { return kind_ == Kind::plane; }
  [[nodiscard]] const Vec3& origin() const { return origin_; }
  /// The normal of a plane.
  [[nodiscard]] const Vec3& axis() const { return axis_; }
  /// Where u is 0.
  [[nodiscard]] const Vec3& x() const { return x_; }
  /// In (distance from the axis, height along it).
  [[nodiscard]] const Section& meridian() const { return meridian_; }
  /// The points where it meets its axis.
  [[nodiscard]] const std::vector<Vec3>& poles() const { return poles_; }
  [[nodiscard]] bool is_pole(const Vec3& point) const;
  /// The smallest radius of its meridian or, for a cylinder, its own; zero for planes and cones.
  [[nodiscard]] double radius() const;

  /// Positive in front.
  [[nodiscard]] double distance(const Vec3& point) const;
  [[nodiscard]] Vec3 normal(const Vec3& point) const;
  /// The curvature along a tangent direction; positive if it bends towards the normal.
  [[nodiscard]] double bend(const Vec3& point, const Vec3& direction) const;
  [[nodiscard]] Vec3 at(const Vec2& uv) const;
  /// The area that a unit square of (u, v) covers there, as its two sides.
  [[nodiscard]] Vec2 stretch(const Vec2& uv) const;
  /// Between the seams.
  [[nodiscard]] Vec2 uv(const Vec3& point) const;
  /// The copy that is nearest to `near`, whose u it takes at a pole.
  [[nodiscard]] Vec2 uv(const Vec3& point, const Vec2& near) const;
  /// The values of v that cover a box.
  [[nodiscard]] Range v_range(const Box3& box) const;

  /// The distances along a line, whose direction is of unit length, at which it meets the surface.
  [[nodiscard]] std::vector<double> hits(const Vec3& point, const Vec3& direction) const;
  /// Whether it consists of lines along `direction`, so that a view from there shows it as a line.
  [[nodiscard]] bool is_edge_on(const Vec3& direction) const;
  /// Whether the two are the same surface throughout `box`.
  [[nodiscard]] bool coincides(const Carrier& other, const Box3& box) const;

  /// The meridian on the side of the axis that the unit vector `outward` points to.
  [[nodiscard]] SpaceCurve meridian_curve(const Vec3& outward, Range v) const;
  /// The circle that a point of the meridian describes.
  [[nodiscard]] SpaceCurve parallel_curve(const Vec2& point) const;
  [[nodiscard]] std::vector<SpaceCurve> seams(const Box3& box) const;
  [[nodiscard]] bool has_as_seam(const SpaceCurve& curve) const;

private:
  [[nodiscard]] Vec2 polar(const Vec3& point) const;
  [[nodiscard]] bool is_ring() const { return kind_ == Kind::torus && poles_.empty(); }

  Kind kind_ = Kind::plane;
  Vec3 origin_ = Vec3::Zero();
  Vec3 axis_ = Vec3::UnitZ();
  Vec3 x_, y_;
  Section meridian_;
  std::vector<Vec3> poles_;
  Scale scale_;
};

/// The least and greatest value of `direction · (point - origin)` in a box.
[[nodiscard]] Range range_along(const Box3& box, const Vec3& origin, const Vec3& direction);

/// The distances along a line between which it is inside a box.
[[nodiscard]] std::optional<Range> clip_line(const Vec3& point, const Vec3& direction,
                                             const Box3& box);

}  // namespace wm::detail::curved
