#pragma once
// Arrowheads, filled or open: the sure sign of a dimension, a leader or a cutting line.

#include <vector>

#include "sheet/trace.hpp"

namespace wm::io::detail {

struct Arrow {
  Vec2 tip = Vec2::Zero();
  Vec2 direction = Vec2::UnitX();  ///< In which it points; of unit length.
  double length = 0;               ///< Of its head.
  Traces head;
  Traces shafts;  ///< The lines and arcs that run along its head, or on from it. One at least.
  bool filled = false;

  /// The end of its shafts that lies farthest behind the tip.
  [[nodiscard]] Vec2 tail() const;
};

/// The arrows among the edges and the outlines of filled shapes.
[[nodiscard]] std::vector<Arrow> find_arrows(const Traces& edges, const Traces& fills,
                                             const Tolerances& tolerances);

}  // namespace wm::io::detail
