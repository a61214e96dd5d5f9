#pragma once
// Nobody means a hollow that no view shows. The solid with the fewest faces may have one all the
// same: the far side of a plate needs no chamfers if it is scooped out behind a thin rim.

#include "curved/cells/complex.hpp"

namespace wm::detail::curved {

/// DecisionProblem::worths: a block is worth its volume, unless a view suggests that it is open.
/// Nothing if a view shows every edge, for no hollow can then go unseen.
[[nodiscard]] IdVector<BlockId, double> worths_of(const CellComplex& complex,
                                                  const Sketches& sketches);

}  // namespace wm::detail::curved
