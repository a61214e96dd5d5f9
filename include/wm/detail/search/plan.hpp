#pragma once
/// \file
/// A problem made ready for the depth-first search, and the compiled aids that the search calls.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "wm/detail/search/propagator.hpp"
#include "wm/search/assignment.hpp"
#include "wm/search/decision_problem.hpp"

namespace wm::search::detail {

class Filters;
class Learner;
class Tabulator;

/// Some bits of one word of an Assignment.
struct Bits {
  std::size_t word = 0;    ///< Which word.
  std::uint64_t mask = 0;  ///< Which bits.
};

/// The last few inputs, whose values are found all at once instead of by branching.
struct Tail {
  Variable first = 0;  ///< The first of them.
  /// If no clause ties them to other inputs, their solutions, as Leaf::rows.
  std::vector<std::uint64_t> rows;
  std::vector<std::uint32_t> clauses;  ///< Otherwise the clauses that depend on them.
};

/// The solutions below one node of the search.
struct Leaf {
  std::vector<Variable> inputs;  ///< The inputs that are still open, the last one first.
  /// One number for each solution, in rising order: bit `i` is the value of `inputs[i]`.
  std::span<const std::uint64_t> rows;
};

/// The simplified problem. Its inputs are numbered in the order of branching, and signed so that
/// making them all false is a solution. Search order is the lexicographic order of the inputs, so
/// no amount of propagation, learning or splitting can change it.
struct Plan {
  Formula formula;                         ///< The rules and the assumptions.
  std::shared_ptr<const Filters> filters;  ///< The other demands; null if there are none.
  Assignment first;                        ///< The solution in which every input is false.
  Lists<Bits> flips;                       ///< For each input, the blocks that change with it.
  std::vector<BlockId> examples;           ///< For each input, one of those blocks.
  Tail tail;                               ///< Where branching can stop.
  std::vector<Cube> cubes;  ///< The subtrees of the shard, in order; none if there is no solution.
};

/// The value that an input has in a solution.
inline bool is_true_in(const Assignment& solution, const Plan& plan, Variable input) {
  return solution.is_solid(plan.examples[input]) != plan.first.is_solid(plan.examples[input]);
}

/// Checks a problem and the options for it.
/// \throws InputError naming the first fault.
void check_request(const DecisionProblem& problem, const Options& options);

/// The plan for the solutions that the options select, and that `fixed_by`, if given, leaves as
/// they are. It has no tail, which only speeds up a list. Does not read Options::symmetries.
/// \throws Interrupted as Meter::check() does.
[[nodiscard]] Plan make_counting_plan(const DecisionProblem& problem, const Options& options,
                                      Meter& meter, const BlockPermutation* fixed_by = nullptr);

/// The same with a tail.
[[nodiscard]] Plan make_plan(const DecisionProblem& problem, const Options& options, Meter& meter);

/// One thread's aids to the depth-first search of a plan.
class Aids {
public:
  /// Both must outlive this.
  Aids(const Plan& plan, Meter& meter);
  Aids(const Aids&) = delete;
  Aids& operator=(const Aids&) = delete;
  ~Aids();

  /// Whether the plan's filters can still be met, given what the current level has assigned.
  /// May assign more.
  bool passes_filters(Propagator& propagator);
  /// Once only inputs of the tail are open: fills in `leaf`, unless branching would be quicker.
  bool expand(const Propagator& propagator, Leaf& leaf);
  /// If no solution has these literals, a number of them from the start that already allows none.
  std::optional<std::size_t> refute(std::span<const Literal> path);

private:
  const Plan& plan_;
  Meter& meter_;
  std::unique_ptr<Filters> filters_;
  std::unique_ptr<Tabulator> tabulator_;
  std::unique_ptr<Learner> learner_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/plan.ipp"
#include "wm/detail/search/validate.ipp"
#endif
