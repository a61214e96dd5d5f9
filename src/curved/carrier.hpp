#pragma once
// The surface that carries a face: a plane, a section turned about an axis, a curve carried along
// one, or a pipe.

#include <optional>
#include <vector>

#include "curved/pipe.hpp"
#include "curved/section.hpp"
#include "wm/cad/surfaces.hpp"

namespace wm::detail::curved {

/// The coordinates (u, v) are those of the same surface in OpenCASCADE, and the normal is
/// du × dv. A turned surface has a *seam* where u is 0, and a ring torus a second where v is π.
class Carrier {
public:
  enum class Kind { plane, cylinder, cone, sphere, torus, extrusion, revolution, pipe };

  Carrier(const cad::SurfaceShape& shape, const Scale& scale);
  /// \throws InputError if the profile has a corner, or is closed.
  Carrier(const cad::Sweep& sweep, const Scale& scale);
  /// The same with another profile, in the plane z = 0, whose parameter is kept.
  Carrier(const cad::Sweep& sweep, SpaceCurve profile, const Scale& scale);
  Carrier(const cad::Fillet& fillet, const Scale& scale);

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_plane() const { return kind_ == Kind::plane; }
  [[nodiscard]] bool is_turned() const { return !is_plane() && kind_ != Kind::extrusion && !pipe_; }
  /// Whether it is made from a drawn curve, and so is known only within the slack.
  [[nodiscard]] bool is_swept() const { return section_.curve != nullptr; }
  /// Whether it is a sweep or a fillet.
  [[nodiscard]] bool is_free_form() const { return is_swept() || pipe_ != nullptr; }
  /// Null unless it is a pipe, which has no origin, axis or section.
  [[nodiscard]] const Pipe* pipe() const { return pipe_.get(); }
  [[nodiscard]] const Vec3& origin() const { return origin_; }
  /// The normal of a plane.
  [[nodiscard]] const Vec3& axis() const { return axis_; }
  /// Where u is 0.
  [[nodiscard]] const Vec3& x() const { return x_; }
  /// Of a turned surface, the meridian, in (distance from the axis, height along it). Of an
  /// extrusion, the profile, in (x(), axis() × x()).
  [[nodiscard]] const Section& section() const { return section_; }
  /// The points where it meets its axis.
  [[nodiscard]] const std::vector<Vec3>& poles() const { return poles_; }
  [[nodiscard]] bool is_pole(const Vec3& point) const;
  /// The smallest radius of its section or, for a cylinder, its own; zero for planes and cones.
  [[nodiscard]] double radius() const;
  /// About how long its functions take, against those of a cylinder.
  [[nodiscard]] std::size_t cost() const { return is_free_form() ? 6 : 1; }

  /// Positive in front.
  [[nodiscard]] double distance(const Vec3& point) const;
  [[nodiscard]] Vec3 normal(const Vec3& point) const;
  [[nodiscard]] Vec3 nearest(const Vec3& point) const {
    return point - distance(point) * normal(point);
  }
  /// The curvature along a tangent direction; positive if it bends towards the normal.
  [[nodiscard]] double bend(const Vec3& point, const Vec3& direction) const;
  [[nodiscard]] Vec3 at(const Vec2& uv) const;
  /// The area that a unit square of (u, v) covers there, as its two sides.
  [[nodiscard]] Vec2 stretch(const Vec2& uv) const;
  /// Between the seams.
  [[nodiscard]] Vec2 uv(const Vec3& point) const;
  /// The copy that is nearest to `near`, whose u it takes at a pole.
  [[nodiscard]] Vec2 uv(const Vec3& point, const Vec2& near) const;
  /// Of a curved surface.
  [[nodiscard]] Range u_range() const;
  /// The values of v that cover a box.
  [[nodiscard]] Range v_range(const Box3& box) const;

  /// The distances along a line, whose direction is of unit length, at which it meets the surface.
  [[nodiscard]] std::vector<double> hits(const Vec3& point, const Vec3& direction) const;
  /// Whether faces can lie at a point of it. A pipe is more than its fillet.
  [[nodiscard]] bool reaches(const Vec3& point) const { return !pipe_ || pipe_->reaches(point); }
  /// Whether it consists of lines along `direction`, so that a view from there shows it as a line.
  [[nodiscard]] bool is_edge_on(const Vec3& direction) const;
  /// Whether the two are the same surface throughout `box`.
  [[nodiscard]] bool coincides(const Carrier& other, const Box3& box) const;

  /// The profile of an extrusion where v is 0.
  [[nodiscard]] SpaceCurve profile_curve() const;
  /// The part within a box of the line of an extrusion through a point of its profile.
  [[nodiscard]] SpaceCurve ruling(const Vec2& point, const Box3& box) const;
  /// The meridian on the side of the axis that the unit vector `outward` points to.
  [[nodiscard]] SpaceCurve meridian_curve(const Vec3& outward, Range v) const;
  /// The circle that a point of the meridian describes.
  [[nodiscard]] SpaceCurve parallel_curve(const Vec2& point) const;
  [[nodiscard]] std::vector<SpaceCurve> seams(const Box3& box) const;
  [[nodiscard]] bool has_as_seam(const SpaceCurve& curve) const;

private:
  // A point in the coordinates of the section.
  [[nodiscard]] Vec2 polar(const Vec3& point) const;
  [[nodiscard]] std::vector<double> swept_hits(const Vec3& point, const Vec3& direction) const;
  [[nodiscard]] bool is_ring() const { return kind_ == Kind::torus && poles_.empty(); }

  Kind kind_ = Kind::plane;
  Vec3 origin_ = Vec3::Zero();
  Vec3 axis_ = Vec3::UnitZ();
  Vec3 x_, y_;
  Section section_;
  std::shared_ptr<const Pipe> pipe_;
  std::vector<Vec3> poles_;
  Scale scale_;
};

/// Whether a shape is as its header asks.
[[nodiscard]] bool is_well_formed(const cad::SurfaceShape& shape);

[[nodiscard]] Carrier carrier_of(const cad::Surface& surface, const Scale& scale);

/// The least and greatest value of `direction · (point - origin)` in a box.
[[nodiscard]] Range range_along(const Box3& box, const Vec3& origin, const Vec3& direction);

/// The distances along a line between which it is inside a box.
[[nodiscard]] std::optional<Range> clip_line(const Vec3& point, const Vec3& direction,
                                             const Box3& box);

}  // namespace wm::detail::curved
