#pragma once
/// \file
/// Points, planes, view frames and the tolerance that every stage shares.

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <optional>
#include <string_view>

/// Reconstruction of solids from orthographic views.
namespace wm {

using Vec2 = Eigen::Vector2d;      ///< A point or direction in a view.
using Vec3 = Eigen::Vector3d;      ///< A point or direction in space; Z is up.
using Box2 = Eigen::AlignedBox2d;  ///< An axis-parallel rectangle.
using Box3 = Eigen::AlignedBox3d;  ///< An axis-parallel box.

/// The distance below which two points are the same, in the drawing's units.
using Tolerance = double;

/// The signed area of the parallelogram on `a` and `b`: positive when `b` lies to the left of `a`.
inline double cross(const Vec2& a, const Vec2& b) {
  return a.x() * b.y() - a.y() * b.x();
}

/// A straight line between two points in space.
struct Segment {
  Vec3 from = Vec3::Zero();  ///< One end.
  Vec3 to = Vec3::Zero();    ///< The other end.
};

/// The oriented plane `normal · p = offset`.
struct Plane {
  Vec3 normal = Vec3::UnitZ();  ///< Of unit length.
  double offset = 0;            ///< Signed distance from the origin, along the normal.

  /// Positive on the side that the normal points to.
  [[nodiscard]] double distance(const Vec3& point) const { return normal.dot(point) - offset; }
};

/// How a view looks at space: a point `p` appears at `(p·u, p·v)`.
struct Frame {
  Vec3 u = Vec3::UnitX();  ///< Points to the right in the view; of unit length.
  Vec3 v = Vec3::UnitZ();  ///< Points up in the view; of unit length, at right angles to `u`.

  /// The direction from the solid to the viewer.
  [[nodiscard]] Vec3 toward_viewer() const { return u.cross(v); }
  /// Where `point` appears in the view.
  [[nodiscard]] Vec2 project(const Vec3& point) const { return {point.dot(u), point.dot(v)}; }
};

/// The frame of `front`, `back`, `top`, `bottom`, `right` or `left`; nothing for any other name.
[[nodiscard]] std::optional<Frame> standard_frame(std::string_view name);

/// The unit of length. wm never converts lengths; it carries the unit from input to output.
enum class Unit { unknown, micrometre, millimetre, centimetre, metre, inch, foot };

/// `um`, `mm`, `cm`, `m`, `in`, `ft`, or an empty string for Unit::unknown.
[[nodiscard]] std::string_view symbol(Unit unit);

/// The unit with this symbol, if there is one.
[[nodiscard]] std::optional<Unit> unit_from_symbol(std::string_view text);

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/geometry.ipp"
#endif
