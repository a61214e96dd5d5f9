#pragma once
// From views that are as good as their ink to views that agree with each other and with their
// figures.

#include <optional>
#include <vector>

#include "sheet/figures/net.hpp"
#include "wm/budget.hpp"

namespace wm::io::detail::figures {

/// A length that a figure states, in the coordinates of a view.
struct StatedLength {
  std::size_t view = 0;
  Straight span;
  double length = 0;
  std::optional<Vec2> centre;  ///< As Tie::centre.
};

struct Sharpening {
  double largest_move = 0;  ///< Of an upright or level line, or of a circle.
  double largest_miss = 0;  ///< Of the conditions that were kept.
  /// Whether everything that nearly coincided now does, and all curves are arcs.
  bool complete = false;
};

/// Moves the lines by about the grain at most, so that those that nearly meet, touch or line up do
/// so exactly, in each view and between views, and so that lengths are as stated. If that cannot be
/// done, the drawing stays as it is and nothing is returned.
std::optional<Sharpening> sharpen(Drawing& drawing, const std::vector<StatedLength>& lengths,
                                  const Grain& grain, const Budget& budget);

}  // namespace wm::io::detail::figures
