#pragma once
/// \file
/// The assignment that comes nearest to being a solution.

#include <optional>
#include <span>

#include "wm/search/assignment.hpp"
#include "wm/search/decision_problem.hpp"
#include "wm/search/options.hpp"
#include "wm/search/rules.hpp"

namespace wm::search {

/// The best assignment that find_closest() met.
struct Closest {
  Assignment assignment;     ///< Some block is solid, and every binding demand is met.
  BrokenDemands broken;      ///< Empty if the assignment is a solution.
  bool is_cheapest = false;  ///< Whether it is proven that no assignment costs less.
  /// Whether it is also proven that none of that cost ranks above it, by the criteria up to the
  /// number of faces.
  bool is_simplest = false;
  /// Complete if both are proven, Status::limit if Options::effort ended the work first; otherwise
  /// the budget ran out.
  Status status = Status::complete;
  Statistics statistics;  ///< What it took.
};

/// The problem without the demands that name these waivers. Pieces keep their positions.
[[nodiscard]] DecisionProblem waive(DecisionProblem problem, std::span<const WaiverId> waivers);

/// The assignment whose waivers cost least in all, and among those the first in Order::ranked; or
/// the best that the effort and the budget allow. If the problem has a solution, this is the first
/// that Solutions gives. Costs are compared to 32 bits of the greatest. Nothing if the binding
/// demands, the filters and the assumptions allow no assignment. Does not read Options::limit,
/// order, symmetries, shard or threads.
/// \throws InputError if validate() does, or for options that do not fit the problem.
/// \throws Interrupted if the budget runs out before any assignment is known.
[[nodiscard]] std::optional<Closest> find_closest(const DecisionProblem& problem,
                                                  const Options& options = {});

}  // namespace wm::search

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/closest.ipp"
#endif
