#pragma once
// Which lengths in the views of one reading the figures may state.

#include <optional>
#include <vector>

#include "sheet/figures/links.hpp"
#include "wm/io/reading.hpp"

namespace wm::io::detail::figures {

/// A length in a view.
struct Tie {
  std::size_t view = 0;
  Straight span;               ///< On the sheet: along a dimension line, a diameter or a radius.
  double weight = 1;           ///< From 0 to 1.
  std::optional<Vec2> centre;  ///< Of the circle, if it is a diameter or a radius.
};

/// One length that a figure states. A hole note may state several.
struct Claim {
  std::size_t figure = 0;
  Number size;
  Unit unit = Unit::unknown;  ///< If it has its own.
  bool of_thread = false;     ///< Whether it is the major diameter of one.
  std::vector<Tie> ties;      ///< The likeliest first; one at least.
};

/// Lengths on the sheet are good to `noise`. Figures of views that are not in the reading, such as
/// details, give no claim.
[[nodiscard]] std::vector<Claim> tie_figures(const Links& links, const Reading& reading,
                                             double noise);

}  // namespace wm::io::detail::figures
