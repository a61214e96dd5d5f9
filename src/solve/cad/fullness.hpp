#pragma once
// The search simplifies a solid one face at a time. It may miss a better one that differs in many:
// with a hollow filled, or with all of a row of holes drilled through.

#include "wm/cad/curved_blocks.hpp"
#include "wm/search/options.hpp"

namespace wm::detail {

/// The best such solution of `problem`, a problem on the cells of `blocks`, by its faces and
/// DecisionProblem::worths; or `solution` itself. The filters and assumptions of the options hold
/// for it. If the budget runs out, the best so far.
[[nodiscard]] Assignment filled_where_unseen(const Drawing& drawing,
                                             const cad::CurvedBlocks& blocks,
                                             const DecisionProblem& problem, Assignment solution,
                                             const search::Options& options);

}  // namespace wm::detail
