#pragma once
// The axes of round features, as the circles of the views give them.

#include <vector>

#include "curved/sketch.hpp"

namespace wm::detail::curved {

/// A line along which some view looks, through the centre of concentric arcs.
struct Axis {
  Vec3 point;                           ///< The nearest to the origin.
  Vec3 direction;                       ///< Of unit length.
  std::vector<double> radii;            ///< Of the arcs, in any view; increasing.
  std::vector<double> rounds;           ///< Those of which more than a third is drawn.
  std::vector<std::uint32_t> drawn_in;  ///< For each of `rounds`, which views have it, and how.
};

[[nodiscard]] std::vector<Axis> axes_in(const std::vector<Sketch>& views);

/// Whether another mark goes on from each end of an arc, in the same direction.
[[nodiscard]] bool runs_on(const Mark& arc, const Sketch& view);

/// Whether a view shows what is inside along an axis: it is cut there, or has its hidden lines.
[[nodiscard]] bool lays_open(const Sketch& view, const Axis& axis);

/// Two parallel axes with the same circles, or the same inner ones. No view lays the second open.
struct TwinAxes {
  Axis shown;
  Axis twin;
  double radius = 0;  ///< Out to which they are alike; infinite if all their circles are.
};

/// Each axis is the twin of one other at most: of one that is laid open, if any will do.
[[nodiscard]] std::vector<TwinAxes> twin_axes(const std::vector<Sketch>& views);

}  // namespace wm::detail::curved
