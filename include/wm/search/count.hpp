#pragma once
/// \file
/// How many solutions there are, without visiting each.

#include "wm/search/decision_problem.hpp"
#include "wm/search/natural.hpp"
#include "wm/search/options.hpp"

namespace wm::search {

/// A number of solutions.
struct Count {
  Natural value;                     ///< Exact, or a lower bound.
  Status status = Status::complete;  ///< Status::limit if Options::effort ended the work.
  Statistics statistics;             ///< What it took.

  /// Whether `value` is the number of solutions, rather than a lower bound.
  [[nodiscard]] bool exact() const { return status == Status::complete; }
};

/// Counts each independent part of the problem by dynamic programming along a sweep of its blocks,
/// or by splitting it again after every decision, whichever ends first. Orbits are counted by
/// Burnside's lemma. The filters are not local, so with them some or all of the solutions are
/// visited. Does not read Options::limit, Options::order or Options::effort.
/// \throws InputError if validate() does, or for options that do not fit the problem.
[[nodiscard]] Count count(const DecisionProblem& problem, const Options& options = {});

}  // namespace wm::search

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/tally.ipp"
#endif
