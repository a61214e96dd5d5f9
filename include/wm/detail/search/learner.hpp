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

  /// Adds the next variable, which comes last.
  void add_variable();
  /// The first open variable, or 0.
  Variable next(const Propagator& propagator);
  /// Moves assigned variables to the front, keeping their order.
  void promote(std::vector<Variable>& variables);
  /// Call for each variable that loses its value.
  void release(Variable variable) {
    if (cursor_ == 0 || links_[variable].rank > links_[cursor_].rank) cursor_ = variable;
  }

private:
  struct Link {  // A ring through variable 0.
    Variable before = 0;
    Variable after = 0;
    std::int64_t rank = 0;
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
  /// The same for very many assumptions. They are made at once, so the first conflict that is met
  /// lies near its causes, and the core is small. Leaves refuted_prefix() without meaning.
  Answer solve_together(std::span<const Literal> assumptions,
                        std::uint64_t most_conflicts = Meter::unlimited);
  /// Whether propagation alone refutes the assumptions; if so, as after a no.
  bool refutes(std::span<const Literal> assumptions);
  /// After a yes: the model.
  [[nodiscard]] Values model() const { return propagator_.values(); }
  /// After a no: how many of the assumptions, from the start, already allow no model.
  [[nodiscard]] std::size_t refuted_prefix() const { return refuted_prefix_; }
  /// After a no: assumptions that together allow no model.
  [[nodiscard]] Cube core();
  /// Makes the next solve() try these literals before their opposites.
  void prefer(std::span<const Literal> literals);
  /// Makes each solve() decide these literals first, in order, so that its model has every one that
  /// those before it allow. A fixed order can be very slow: it is left after `patience` conflicts.
  void lead_with(Cube literals, std::uint64_t patience);

  /// A new variable, which is tried as false first.
  Literal add_variable();
  /// Adds a clause for good. It may hold constants.
  void add_clause(std::span<const Literal> literals);

private:
  void backtrack(std::uint32_t level);
  void learn_from_conflict();
  void find_asserting_clause();
  void shorten_clause();
  void restart();
  bool meets_filters();
  bool assume_all(std::span<const Literal> assumptions);
  void blame_conflict();
  Literal next_decision();
  std::optional<Answer> decide(std::span<const Literal> assumptions);
  Answer search(std::span<const Literal> assumptions, std::uint64_t most_conflicts);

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
  Literal failed_ = always;  // The assumption that was found false; `always` for none.
  Cube refuted_;             // False literals, from which the core is traced.
  bool together_ = false;    // Whether level 1 holds all the assumptions.

  Cube leads_;
  std::uint64_t patience_ = 0;
  std::uint64_t last_led_conflict_ = 0;
  std::size_t next_lead_ = 0;
  std::vector<std::size_t> lead_at_level_;  // `next_lead_` when each level was opened.
};

/// The blocks that complete values make solid.
[[nodiscard]] Assignment assignment_of(const Formula& formula, Values values);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/learner.ipp"
#endif
