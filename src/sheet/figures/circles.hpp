#pragma once
// The circles of a view, and how the views beside it show what is round about their axes.

#include <optional>
#include <vector>

#include "wm/drawing.hpp"

namespace wm::io::detail::figures {

/// The arcs of a view that lie on one circle.
struct Circle {
  Vec2 centre = Vec2::Zero();
  double radius = 0;
  double sweep = 0;    ///< Of them all, in radians.
  bool hidden = true;  ///< Whether they all are.
  std::vector<std::size_t> curves;

  /// Whether next to nothing of it is missing.
  [[nodiscard]] bool is_whole() const;
};

[[nodiscard]] std::vector<Circle> circles_of(const std::vector<Curve>& curves, double reach);

/// An axis in a view that sees it from the side.
struct SideAxis {
  Vec2 along = Vec2::UnitY();  ///< A unit vector.
  double offset = 0;           ///< From the view's origin, to the left of `along`.

  /// The point's distance to the left of the axis, and its height along it.
  [[nodiscard]] Vec2 local(const Vec2& point) const;
  [[nodiscard]] Vec2 point(double aside, double height) const;
};

/// The line of sight through a point of one view, toward the viewer, as the side view shows it.
[[nodiscard]] std::optional<SideAxis> axis_in(const View& side, const View& plan,
                                              const Vec2& centre);

/// A straight line beside an axis and parallel to it.
struct Wall {
  std::size_t line = 0;
  double aside = 0;
  double low = 0;
  double high = 0;
};

[[nodiscard]] std::vector<Wall> walls_along(const SideAxis& axis, const View& view, double reach);

}  // namespace wm::io::detail::figures
