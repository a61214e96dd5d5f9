#pragma once
// Dimension lines and leaders, from their ink.

#include <vector>

#include "sheet/figures/ink.hpp"
#include "wm/budget.hpp"

namespace wm::io::detail::figures {

/// An arrowhead, or the oblique stroke or the dot that stands for one.
struct Terminator {
  Vec2 tip = Vec2::Zero();
  Vec2 direction = Vec2::UnitX();  ///< In which it points.
  double length = 0;
  bool two_way = false;  ///< Whether it is a stroke or a dot.
  /// The line that it lies on, as far as the ink runs, and then what leads on from either end.
  std::vector<Straight> path;
};

/// The stretch between two terminators on one line.
struct Span {
  Index first = 0;
  Index second = 0;
  double weight = 1;  ///< From 0 to 1: how much the two look like a pair.
};

[[nodiscard]] std::vector<Terminator> find_terminators(const Ink& ink, const Budget& budget);

[[nodiscard]] std::vector<Span> find_spans(const std::vector<Terminator>& terminators);

/// The line that leads on from the end of another, if just one does.
[[nodiscard]] std::optional<Straight> leading_on(const Straight& line, const Ink& ink,
                                                 double reach);

}  // namespace wm::io::detail::figures
