#pragma once
// Keyways, cross holes and flats are one shape: an outline with round or square ends, sunk into the
// part at right angles to the axis. A cross hole has no straight sides, and a flat is wider than
// the part.

#include <array>
#include <vector>

#include "turned/body.hpp"

namespace wm::cad::turned {

/// Its points are `x` along the axis, `t` along side() and `s` along `out`.
struct Slot {
  Vec3 out = Vec3::UnitY();     ///< At right angles to the axis.
  Span length;                  ///< In x, round ends included.
  Span width;                   ///< In t.
  Span height;                  ///< In s. A range that reaches past the part has no wall there.
  std::array<bool, 2> round{};  ///< Whether each end is a half circle.
  double tip = 0;               ///< How far the cone of a drill goes below `height`.

  [[nodiscard]] Vec3 side() const { return out.cross(Vec3::UnitX()); }
  [[nodiscard]] Vec3 point(double x, double t, double s) const {
    return x * Vec3::UnitX() + t * side() + s * out;
  }
  /// The range of x over which the sides are straight.
  [[nodiscard]] Span straight() const;
  [[nodiscard]] bool is_flat(const Body& body) const {
    return width.length() > 2 * body.box.max().y();
  }
  [[nodiscard]] bool is_hole(Tolerance tolerance) const {
    return round[0] && round[1] && straight().length() <= tolerance;
  }
  [[nodiscard]] bool contains(const Vec3& point) const;
};

/// A point on an edge that a slot makes in a body.
struct EdgePoint {
  Vec3 point;
  bool deep = false;  ///< Whether it is on the floor or, without one, where the slot comes out.
};

/// The points at this x of the edges that run along the slot.
[[nodiscard]] std::vector<EdgePoint> side_points(const Slot& slot, const Body& body, double x);

/// Points of the edges at one end, 0 or 1.
[[nodiscard]] std::vector<EdgePoint> end_points(const Slot& slot, const Body& body, std::size_t end,
                                                Tolerance tolerance);

/// The slot, named and dimensioned.
[[nodiscard]] Feature feature_of(const Slot& slot, const Body& body, Tolerance tolerance);

}  // namespace wm::cad::turned
