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

struct Recut {
  CellComplex complex;
  Assignment assignment;
  std::vector<Index> origins;  ///< For each surface that is not auxiliary, the old one.
};

/// For each surface, the length of the edges around the faces that the solid has on it.
[[nodiscard]] std::vector<double> rim_lengths(const CellComplex& complex,
                                              const Assignment& assignment);

/// Cuts with the surfaces whose `rims` are longer than a few slacks. Each new block takes the state
/// that most of the points tried in it have in the old ones.
[[nodiscard]] Recut recut(const CellComplex& complex, const Assignment& assignment,
                          std::vector<double> rims, Recutting way, const Budget& budget);

}  // namespace wm::detail::curved
