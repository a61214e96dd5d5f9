#pragma once
// Nobody means a hollow that no view shows. The solid with the fewest faces may have one all the
// same: the far side of a plate needs no chamfers if it is scooped out behind a thin rim.

#include "wm/cad/curved_blocks.hpp"
#include "wm/search/options.hpp"

namespace wm::detail {

/// The solution of `problem`, a problem on the cells of `blocks`, that is `solution` with its
/// unseen hollows filled; or `solution` itself, if they are small or filling them takes too many
/// faces. The filters and assumptions of the options hold for it. If the budget runs out, the best
/// so far.
[[nodiscard]] Assignment filled_where_unseen(const Drawing& drawing,
                                             const cad::CurvedBlocks& blocks,
                                             const DecisionProblem& problem, Assignment solution,
                                             const search::Options& options);

}  // namespace wm::detail
