#pragma once
/// \file
/// For each block, the share of the solutions in which it is solid. Of the Options, these read the
/// filters, the assumptions, the budget and the progress callback, and they throw what count()
/// throws.

#include <optional>

#include "wm/search/decision_problem.hpp"
#include "wm/search/options.hpp"

namespace wm::search {

/// For each block, a number from 0 to 1.
using BlockShares = IdVector<BlockId, double>;

/// The shares come from exact counts, not from samples, and take a few times as long as count().
/// One is exactly 0 or 1 where all solutions agree. Nothing if there is no solution.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] std::optional<BlockShares> block_shares(const DecisionProblem& problem,
                                                      const Options& options = {});

/// The same if Options::effort suffices, and otherwise nothing.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] std::optional<BlockShares> quick_block_shares(const DecisionProblem& problem,
                                                            const Options& options = {});

}  // namespace wm::search

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/shares.ipp"
#endif
