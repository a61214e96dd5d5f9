#pragma once
// Which blocks and edges are known to be fixed, equal or opposite in every solution.

#include <vector>

#include "wm/detail/search/formula.hpp"
#include "wm/search/decision_problem.hpp"
#include "wm/search/options.hpp"

namespace wm::search::detail {

/// What gets an input of its own, so that its demands hold only when that does.
enum class Switches { none, for_pieces, for_waivers };

/// Union-find with signs over statements: that a block is solid, or that an edge exists. They are
/// written as literals, blocks first, so the outside block is `never`.
class Facts {
public:
  using Statement = Literal;

  /// What the assumptions, the fillings, blank pieces and the rules of the edges say outright.
  Facts(const DecisionProblem& problem, const Options& options, Switches switches = Switches::none);

  [[nodiscard]] static Statement solid(BlockId block) { return literal_of(block.index()); }
  [[nodiscard]] Statement exists(EdgeId edge) const { return literal_of(blocks_ + edge.index()); }
  /// The edge that a statement is about; not valid if it is about a block.
  [[nodiscard]] EdgeId edge_of(Statement statement) const {
    return variable_of(statement) < blocks_ ? EdgeId{} : EdgeId{variable_of(statement) - blocks_};
  }

  /// The first statement that is known to be equal to this one.
  Statement simplest(Statement statement);
  /// Records that both are true or both false, and returns whether that is news.
  bool equate(Statement a, Statement b);
  /// Records DecisionProblem::linked.
  void link(const DecisionProblem& problem);
  /// Whether some statement equals its opposite, so that there is no solution.
  [[nodiscard]] bool contradictory() const { return contradictory_; }

private:
  void rule_out(const DecisionProblem& problem, EdgeId id);

  Variable blocks_;
  std::vector<Statement> parents_;
  bool contradictory_ = false;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/facts.ipp"
#endif
