#pragma once
/// \file
/// A trail of assignments, with unit propagation by two watched literals.

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "wm/detail/search/formula.hpp"
#include "wm/detail/search/meter.hpp"

namespace wm::search::detail {

/// A partial assignment of a Formula, in levels that can be undone.
class Propagator {
public:
  using Clause = std::uint32_t;      ///< Where a clause is stored.
  static constexpr Clause none = 0;  ///< No clause.

  /// Follows the formula's unit clauses. `meter` must outlive this.
  Propagator(const Formula& formula, Meter& meter);

  /// Whether level 0 is free of conflict.
  [[nodiscard]] bool consistent() const { return consistent_; }
  /// The state of a literal.
  [[nodiscard]] Value value(Literal literal) const { return values_[literal]; }
  /// Whether a variable has no value.
  [[nodiscard]] bool is_open(Variable variable) const {
    return values_[literal_of(variable)] == Value::open;
  }
  /// The state of every literal.
  [[nodiscard]] Values values() const { return values_; }
  /// The true literals, oldest first.
  [[nodiscard]] std::span<const Literal> trail() const { return {trail_.data(), assigned_}; }
  /// The current level.
  [[nodiscard]] std::uint32_t level() const { return static_cast<std::uint32_t>(levels_.size()); }
  /// Where on the trail a level above 0 starts.
  [[nodiscard]] std::uint32_t start_of(std::uint32_t level) const { return levels_[level - 1]; }
  /// The level at which a variable got its value.
  [[nodiscard]] std::uint32_t level_of(Variable variable) const { return causes_[variable].level; }
  /// The clause that forced a variable, if one did.
  [[nodiscard]] Clause reason(Variable variable) const { return causes_[variable].reason; }
  /// The clause that the last failed propagate() found false.
  [[nodiscard]] Clause conflict() const { return conflict_; }
  /// The literals of a clause, in no fixed order.
  [[nodiscard]] std::span<const Literal> literals(Clause clause) const {
    return {&store_[clause], store_[clause - 1]};
  }

  /// Starts a level.
  void open_level() { levels_.push_back(assigned_); }
  /// Makes an open literal true.
  void assign(Literal literal, Clause reason = none) {
    values_[literal] = Value::yes;
    values_[negate(literal)] = Value::no;
    causes_[variable_of(literal)] = {level(), reason};
    trail_[assigned_++] = literal;
  }
  /// Starts a level in which an open literal is true, and propagates. False on a conflict.
  bool decide(Literal literal) {
    open_level();
    assign(literal);
    return propagate();
  }
  /// Goes back to level 0, then starts a level in which the cube holds. False on a conflict.
  bool restart_with(std::span<const Literal> cube);
  /// At level 0: makes a literal true for good. False if that leaves no model.
  bool fix(Literal literal);
  /// Undoes the levels above `level`.
  void backtrack(std::uint32_t level) {
    if (level >= levels_.size()) return;
    while (assigned_ > levels_[level]) {
      const Literal literal = trail_[--assigned_];
      values_[literal] = values_[negate(literal)] = Value::open;
    }
    followed_ = assigned_;
    levels_.resize(level);
  }
  /// Assigns every literal that the clauses force. False on a conflict.
  bool propagate() {
    const std::uint32_t before = followed_;
    bool sound = true;
    while (sound && followed_ < assigned_) sound = visit_watches(negate(trail_[followed_++]));
    meter_.statistics().propagations += followed_ - before;
    if (!sound && levels_.empty()) consistent_ = false;
    return sound;
  }

  /// Adds an open variable.
  Variable add_variable();
  /// Adds a clause of two or more literals, and watches the first two. `glue` is the number of
  /// levels in a learned clause; one with a glue of 0 is never forgotten.
  Clause add(std::span<const Literal> clause, std::uint32_t glue);
  /// At level 0: drops the less useful half of the learned clauses.
  void forget();

private:
  struct Watch {
    Literal blocker;  // While this is true, the clause need not be read.
    Clause clause : 31;
    Clause binary : 1;  // Then the blocker is all the rest of the clause.
  };
  struct Cause {
    std::uint32_t level = 0;
    Clause reason = none;
  };

  // Makes the clause watch a literal other than `falsified`, or else returns the one it forces.
  Literal rewatch(Watch watch, Literal falsified) {
    Literal* const clause = &store_[watch.clause];
    const Literal other = clause[0] ^ clause[1] ^ falsified;
    if (values_[other] == Value::yes) return other;
    for (Literal *spare = clause + 2, *end = clause + clause[-1]; spare != end; ++spare) {
      if (values_[*spare] == Value::no) continue;
      clause[0] = other;
      clause[1] = std::exchange(*spare, falsified);
      watch.blocker = other;
      watches_[clause[1]].push_back(watch);
      return never;
    }
    return other;
  }

  bool visit_watches(Literal falsified) {
    std::vector<Watch>& watches = watches_[falsified];
    meter_.spend(2 + watches.size());
    auto kept = watches.begin();
    for (auto next = kept, end = watches.end(); next != end;) {
      Watch watch = *next++;
      if (values_[watch.blocker] != Value::yes && watch.binary == 0) {
        watch.blocker = rewatch(watch, falsified);
        if (watch.blocker == never) continue;
      }
      *kept++ = watch;
      if (values_[watch.blocker] == Value::open) {
        assign(watch.blocker, watch.clause);
      } else if (values_[watch.blocker] == Value::no) {
        conflict_ = watch.clause;
        watches.erase(kept, next);
        return false;
      }
    }
    watches.erase(kept, watches.end());
    return true;
  }

  Meter& meter_;
  std::vector<Value> values_;
  std::vector<Cause> causes_;
  std::vector<Literal> trail_;
  std::uint32_t assigned_ = 0;
  std::uint32_t followed_ = 0;
  std::vector<std::uint32_t> levels_;
  std::vector<std::uint32_t> store_;  // For each clause: its glue, its size, its literals.
  std::size_t given_ = 0;             // How much of the store the formula takes.
  std::vector<std::vector<Watch>> watches_;
  Clause conflict_ = none;
  bool consistent_ = true;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/propagator.ipp"
#endif
