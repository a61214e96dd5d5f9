#pragma once
// One part of a formula as a sweep reads it, and how long each of its variables is remembered.

#include <cstdint>
#include <span>
#include <vector>

#include "wm/detail/search/parts.hpp"

namespace wm::search::detail {

/// The variables are numbered from 0, inputs first. A *flag* is a variable of the sweep's own,
/// which says that a long clause is met already, so that its literals can be forgotten.
class SweepRules {
public:
  /// The target of a rule whose condition must not hold.
  static constexpr Variable failure = ~Variable{0};

  enum class Kind : std::uint8_t {
    input,
    gate,     ///< Worked out when all that it reads is known.
    or_gate,  ///< Gathers what it reads, one at a time.
    flag,     ///< Likewise.
  };

  /// When a variable is needed, in positions of an order of the inputs.
  struct Life {
    Index first = 0;  ///< It may become true here.
    Index known = 0;  ///< It has its last value here.
    Index last = 0;   ///< It is read here for the last time.

    /// Whether it is remembered between the inputs at `position` and at the next.
    [[nodiscard]] bool outlasts(Index position) const {
      return first <= position && position < last;
    }
  };

  SweepRules(const Formula& formula, const Part& part);

  [[nodiscard]] Variable inputs() const { return inputs_; }
  [[nodiscard]] Variable variables() const { return static_cast<Variable>(kinds_.size()); }
  [[nodiscard]] Kind kind(Variable variable) const { return kinds_[variable]; }
  [[nodiscard]] bool gathers(Variable variable) const { return kinds_[variable] >= Kind::or_gate; }

  /// If all the literals of `conditions()[i]` hold, `targets()[i]` becomes true. The rules that set
  /// a variable come before those that read it.
  [[nodiscard]] const Lists<Literal>& conditions() const { return conditions_; }
  [[nodiscard]] const std::vector<Variable>& targets() const { return targets_; }
  /// For each variable, those that its rules read, which are lesser; then each set of variables
  /// that some rule with the target `failure` reads.
  [[nodiscard]] const Lists<Variable>& reads() const { return reads_; }

  /// Fills in one life for each variable.
  void find_lives(std::span<const Variable> order, std::vector<Life>& lives) const;
  /// The position at which a rule is applied.
  [[nodiscard]] Index time_of(Index rule, const std::vector<Life>& lives) const;

private:
  void add(std::span<const Literal> condition, Variable target);
  void index_reads();

  Variable inputs_;
  std::vector<Kind> kinds_;
  Lists<Literal> conditions_;
  std::vector<Variable> targets_;
  Lists<Variable> reads_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/sweep_rules.ipp"
#endif
