#pragma once
/// \file
/// A decision problem for other solvers.

#include <iosfwd>

#include "wm/budget.hpp"
#include "wm/search/decision_problem.hpp"

namespace wm::search {

/// Writes the simplified problem as DIMACS CNF with exactly one model for each solution. Comment
/// lines `c block B L` say that block B is solid when L is true: a literal, `true` or `false`.
/// \throws InputError if validate() does.
/// \throws Interrupted if the budget runs out; nothing has been written then.
void write_cnf(std::ostream& out, const DecisionProblem& problem, const Budget& budget = {});

}  // namespace wm::search

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/cnf.ipp"
#endif
