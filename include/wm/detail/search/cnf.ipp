#pragma once

#include "wm/search/cnf.hpp"

#include <ostream>
#include <string>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/simplify.hpp"
#include "wm/search/rules.hpp"

namespace wm::search::detail {

// Numbers go through strings, so that the stream's locale cannot group their digits.
inline std::string dimacs(Literal literal) {
  if (variable_of(literal) == 0) return literal == always ? "true" : "false";
  return (is_negative(literal) ? "-" : "") + std::to_string(variable_of(literal));
}

}  // namespace wm::search::detail

namespace wm::search {

WM_INLINE void write_cnf(std::ostream& out, const DecisionProblem& problem, const Budget& budget) {
  validate(problem);
  const Options options{.budget = budget};
  detail::Monitor monitor(options);
  detail::Meter meter(monitor);
  detail::Formula formula = detail::simplify(problem, options, meter);

  // Not every solver reads a formula without variables, or an empty clause.
  if (formula.variables == 1) {
    const bool solvable = formula.clauses.size() == 0;
    formula = {.variables = 2, .blocks = formula.blocks};
    formula.add(detail::Cube{detail::literal_of(1)});
    if (!solvable) formula.add(detail::Cube{detail::literal_of(1, false)});
  }

  out << "c One model for each solution. \"block B L\": block B is solid when L is true.\n";
  for (std::size_t block = 1; block < formula.blocks.size(); ++block) {
    out << "c block " << std::to_string(block) << ' '
        << detail::dimacs(formula.blocks[BlockId{block}]) << '\n';
  }
  out << "p cnf " << std::to_string(formula.variables - 1) << ' '
      << std::to_string(formula.clauses.size()) << '\n';
  for (std::uint32_t i = 0; i < formula.clauses.size(); ++i) {
    for (const detail::Literal literal : formula.clauses[i]) out << detail::dimacs(literal) << ' ';
    out << "0\n";
  }
}

}  // namespace wm::search
