#pragma once
// Shrinks a problem before any search, keeping exactly its solutions.

#include <span>

#include "wm/detail/search/formula.hpp"
#include "wm/detail/search/meter.hpp"
#include "wm/search/decision_problem.hpp"

namespace wm::search::detail {

/// Encodes the problem and the assumptions, finds fixed, equal and opposite blocks by probing, and
/// encodes again with what was found. If `fixed_by` is given, each block must equal its image.
/// A problem that this shows to have no solution becomes one empty clause.
[[nodiscard]] Formula simplify(const DecisionProblem& problem, const Options& options, Meter& meter,
                               const BlockPermutation* fixed_by = nullptr);

/// The formula with each variable replaced by a literal or a constant, and without the gates that
/// nothing reads. Open inputs must go to distinct inputs from 1 on, and open gates to themselves.
[[nodiscard]] Formula rewrite(const Formula& formula, std::vector<Literal> images);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/simplify.ipp"
#endif
