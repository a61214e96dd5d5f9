#pragma once
// Looks for the simplest of very many solutions.

#include <cstdint>
#include <functional>

#include "wm/detail/search/plan.hpp"
#include "wm/detail/search/scorer.hpp"

namespace wm::search::detail {

/// Literals that make the blocks solid, from the outside inward. Decided in this order, they give a
/// solid from which nothing has been taken away without need.
[[nodiscard]] Cube solid_from_outside(const DecisionProblem& problem, const Formula& formula);

/// Passes the best solutions that it meets to `admit`; they need not pass the plan's filters, nor
/// lie in its shard. Each phase takes at most about `steps`. Returns a lower bound on every
/// solution's Score::coarse().
/// \throws Interrupted if the budget runs out, having passed on the best so far.
Score optimise(const DecisionProblem& problem, const Options& options, const Plan& plan,
               const Assignment* hint, std::uint64_t steps,
               const std::function<void(const Assignment&)>& admit, Meter& meter);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/optimiser.ipp"
#endif
