#pragma once
// The axes of round features, as the circles of the views give them.

#include <vector>

#include "curved/sketch.hpp"

namespace wm::detail::curved {

/// A line along which some view looks, through the centre of concentric arcs.
struct Axis {
  Vec3 point;                  ///< The nearest to the origin.
  Vec3 direction;              ///< Of unit length.
  std::vector<double> radii;   ///< Of the arcs, in any view; increasing.
  std::vector<double> rounds;  ///< Those of which more than a quarter is drawn.
};

[[nodiscard]] std::vector<Axis> axes_in(const std::vector<Sketch>& views);

/// Whether a view shows what is inside along an axis: it is cut there, or has its hidden lines.
[[nodiscard]] bool lays_open(const Sketch& view, const Axis& axis);

/// Pairs of parallel axes with the same circles, of which a view lays open only the first.
[[nodiscard]] std::vector<std::array<Axis, 2>> twin_axes(const std::vector<Sketch>& views);

}  // namespace wm::detail::curved
