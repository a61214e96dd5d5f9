#pragma once
// Finds the most plausible solutions with a fixed amount of work.

#include <cstdint>
#include <vector>

#include "wm/detail/search/orbits.hpp"
#include "wm/detail/search/plan.hpp"

namespace wm::search::detail {

/// The steps that Options::effort allows for one task.
[[nodiscard]] std::uint64_t allowance(const Options& options);

struct Ranking {
  std::vector<Assignment> solutions;  ///< Distinct, the most plausible first.
  /// Complete if those are all the solutions, Status::limit if they are the best that the effort
  /// found; otherwise the budget ran out.
  Status status = Status::complete;
  /// Whether it is proven that no solution precedes the first, up to the number of faces.
  bool first_is_simplest = true;
};

/// Sorts all the solutions if they are few enough, and otherwise those that optimise() meets,
/// which also starts from the solution `hint`, if given. Leaves the meter without a limit.
[[nodiscard]] Ranking rank(const DecisionProblem& problem, const Options& options, const Plan& plan,
                           const Orbits& orbits, Meter& meter, const Assignment* hint = nullptr);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/ranking.ipp"
#endif
