#pragma once
// A solid on cells, moved on to the cells of just its own surfaces.
//
// Surfaces that the solid does not use may cut off cells thinner than the tolerance. The search
// knows nothing of those and fills them at random, so that the faces around them do not close.

#include "curved/cells/complex.hpp"

namespace wm::detail::curved {

/// One way to cut again.
struct Recutting {
  bool keeps_walls = false;  ///< Whether the unused walls stay, to keep distant regions apart.
  double coarseness = 1;     ///< The factor on the tolerance.
};

/// In the order in which to try them.
inline constexpr std::array recuttings{Recutting{false, 1}, Recutting{true, 1},
                                       Recutting{true, 0.12}, Recutting{true, 3},
                                       Recutting{true, 0.01}};

struct Recut {
  CellComplex complex;
  Assignment assignment;
};

/// Each new block takes the state that most of the points tried in it have in the old ones.
[[nodiscard]] Recut recut(const CellComplex& complex, const Assignment& assignment, Recutting way,
                          const Budget& budget);

}  // namespace wm::detail::curved
