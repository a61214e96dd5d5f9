#pragma once
// What views that show less demand of the cells.

#include "curved/cells/complex.hpp"
#include "curved/cells/edge_breaks.hpp"
#include "curved/stretches.hpp"

namespace wm::detail::curved {

/// A problem, and for each of its pieces that is drawn, the place in its view.
struct PlacedProblem {
  DecisionProblem problem;
  std::vector<Stretch> places;  ///< Without a mark for a blank piece.
};

/// With `repair`, each demand has a waiver.
[[nodiscard]] PlacedProblem demands_on(const CellComplex& complex, const Sketches& sketches,
                                       bool repair, const Budget& budget,
                                       const EdgeBreaks& breaks = {});

}  // namespace wm::detail::curved
