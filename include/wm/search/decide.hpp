#pragma once
/// \file
/// Questions that clause learning answers without a list: is there a solution, what do all
/// solutions share, and why is there none? Of the Options, these read the filters, the
/// assumptions, the budget and the progress callback, and they throw what count() throws.

#include <cstddef>
#include <optional>
#include <vector>

#include "wm/search/assignment.hpp"
#include "wm/search/decision_problem.hpp"
#include "wm/search/options.hpp"

namespace wm::search {

/// Some solution, or nothing if there is none. The quickest way to tell.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] std::optional<Assignment> find_solution(const DecisionProblem& problem,
                                                      const Options& options = {});

/// What is known of a block.
enum class BlockState {
  hole,       ///< It is not solid.
  solid,      ///< It is solid.
  undecided,  ///< It may be either.
};

/// For each block, whether it is solid in every solution, in none, or in some but not all.
/// Nothing if there is no solution.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] std::optional<IdVector<BlockId, BlockState>> block_states(
    const DecisionProblem& problem, const Options& options = {});

/// Pieces that no solution can draw together.
struct Core {
  /// Positions in DecisionProblem::pieces, in order. Empty if the other rules alone allow nothing.
  std::vector<std::size_t> pieces;
  bool minimal = true;  ///< Whether each is needed; false if the budget ended the shrinking.
};

/// An unsatisfiable core: the problem still has no solution when only these pieces are kept, and
/// DecisionProblem::linked is dropped. Nothing if the problem has a solution.
/// \throws Interrupted if the budget runs out before any core is known.
[[nodiscard]] std::optional<Core> find_core(const DecisionProblem& problem,
                                            const Options& options = {});

}  // namespace wm::search

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/decide.ipp"
#endif
