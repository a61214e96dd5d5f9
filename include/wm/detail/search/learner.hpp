#pragma once
// Conflict-driven clause learning, to find one solution or to show that there is none.

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "wm/detail/search/filters.hpp"
#include "wm/detail/search/propagator.hpp"
#include "wm/search/assignment.hpp"

namespace wm::search::detail {

/// Variables in the order in which they last took part in a conflict: "move to front".
class DecisionQueue {
public:
  /// At first, lesser variables come first.
  explicit DecisionQueue(Variable variables);

  /// The first open variable, or 0.
  Variable next(const Propagator& propagator);
  /// Moves assigned variables to the front, keeping their order.
  void promote(std::vector<Variable>& variables);
  /// Call for each variable that loses its value.
  void release(Variable variable) {
    if (links_[variable].rank > links_[cursor_].rank) cursor_ = variable;
  }

private:
  struct Link {  // A ring through variable 0.
    Variable before = 0;
    Variable after = 0;
    std::uint64_t rank = 0;
  };
  void push_front(Variable variable);

  std::vector<Link> links_;
  Variable cursor_ = 0;  // No open variable comes before it.
};

class Learner {
public:
  enum class Answer { no, yes, unknown };

  /// Tries blocks as solid first. `filters` may be null; `meter` must outlive this.
  Learner(const Formula& formula, const Filters* filters, Meter& meter);

  /// Whether a model has these literals; unknown after so many conflicts. What is learned is kept.
  /// \throws Interrupted as Meter::check() does. The learner can be used again.
  Answer solve(std::span<const Literal> assumptions = {},
               std::uint64_t most_conflicts = Meter::unlimited);
  /// After a yes: the model.
  [[nodiscard]] Values model() const { return propagator_.values(); }
  /// After a no: how many of the assumptions, from the start, already allow no model.
  [[nodiscard]] std::size_t refuted_prefix() const { return refuted_prefix_; }
  /// After a no: assumptions that together allow no model.
  [[nodiscard]] Cube core();
  /// Makes the next solve() try these literals before their opposites.
  void prefer(std::span<const Literal> literals);

private:
  void backtrack(std::uint32_t level);
  void learn_from_conflict();
  void find_asserting_clause();
  void shorten_clause();
  void restart();
  bool meets_filters();
  std::optional<Answer> decide(std::span<const Literal> assumptions);

  Meter& meter_;
  Propagator propagator_;
  std::optional<Filters> filters_;
  DecisionQueue queue_;
  std::vector<Literal> phases_;  // For each variable, the literal to try first.
  std::vector<std::uint8_t> seen_;
  std::vector<Variable> involved_;
  std::vector<Literal> clause_;
  std::uint64_t conflicts_ = 0;
  std::uint64_t next_forgetting_ = 2000;
  std::uint64_t forgettings_ = 0;
  std::size_t refuted_prefix_ = 0;
  Literal failed_ = never;  // The assumption that was found false.
};

/// The blocks that complete values make solid.
[[nodiscard]] Assignment assignment_of(const Formula& formula, Values values);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/learner.ipp"
#endif
