#include "wm/search/cnf.hpp"

#include <ostream>
#include <string>

#include "search/simplify.hpp"
#include "wm/search/rules.hpp"

namespace wm::search {
namespace {

// Numbers go through strings, so that the stream's locale cannot group their digits.
std::string dimacs(detail::Literal literal) {
  if (detail::variable_of(literal) == 0) return literal == detail::always ? "true" : "false";
  return (detail::is_negative(literal) ? "-" : "") + std::to_string(detail::variable_of(literal));
}

}  // namespace

void write_cnf(std::ostream& out, const DecisionProblem& problem, const Budget& budget) {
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
    out << "c block " << std::to_string(block) << ' ' << dimacs(formula.blocks[BlockId{block}])
        << '\n';
  }
  out << "p cnf " << std::to_string(formula.variables - 1) << ' '
      << std::to_string(formula.clauses.size()) << '\n';
  for (std::uint32_t i = 0; i < formula.clauses.size(); ++i) {
    for (const detail::Literal literal : formula.clauses[i]) out << dimacs(literal) << ' ';
    out << "0\n";
  }
}

}  // namespace wm::search
