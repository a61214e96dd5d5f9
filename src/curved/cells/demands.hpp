#pragma once
// What views that show less demand of the cells.

#include "curved/cells/complex.hpp"
#include "curved/stretches.hpp"

namespace wm::detail::curved {

/// A problem, and for each of its pieces that is drawn, the place in its view.
struct PlacedProblem {
  DecisionProblem problem;
  /// A blank piece has no mark, and one sighting, whose `curve` is an edge of the complex.
  std::vector<Stretch> places;
  std::vector<double> lengths;  ///< Of the image for which each piece stands.
};

/// With `repair`, each demand has a waiver.
[[nodiscard]] PlacedProblem demands_on(const CellComplex& complex, const Sketches& sketches,
                                       bool repair, const Budget& budget);

}  // namespace wm::detail::curved
