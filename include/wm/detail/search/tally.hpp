#pragma once
// Counting with a plan that is ready.

#include "wm/detail/search/orbits.hpp"
#include "wm/detail/search/plan.hpp"
#include "wm/search/count.hpp"

namespace wm::search::detail {

/// The number of orbits; a lower bound if the meter ends the work. The meter's allowance binds only
/// the calling thread. Leaves Count::statistics empty.
[[nodiscard]] Count tally(const DecisionProblem& problem, const Options& options, const Plan& plan,
                          const Orbits& orbits, unsigned threads, Meter& meter);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/tally.ipp"
#endif
