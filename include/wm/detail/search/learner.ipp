#pragma once

#include "wm/detail/search/learner.hpp"

#include <algorithm>
#include <bit>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

// The sequence 1, 1, 2, 1, 1, 2, 4, ... of Luby, Sinclair and Zuckerman, from position 1.
inline std::uint64_t luby(std::uint64_t position) {
  while (!std::has_single_bit(position + 1)) position -= std::bit_floor(position) - 1;
  return (position + 1) / 2;
}

WM_INLINE DecisionQueue::DecisionQueue(Variable variables) : links_(variables) {
  for (Variable variable = variables; variable-- > 1;) push_front(variable);
  cursor_ = links_[0].after;
}

WM_INLINE void DecisionQueue::push_front(Variable variable) {
  const Variable front = links_[0].after;
  links_[variable] = {0, front, links_[front].rank + 1};
  links_[front].before = links_[0].after = variable;
}

WM_INLINE void DecisionQueue::add_variable() {
  const auto variable = static_cast<Variable>(links_.size());
  const Variable last = links_[0].before;
  links_.push_back({last, 0, links_[last].rank - 1});
  links_[last].after = links_[0].before = variable;
  release(variable);
}

WM_INLINE Variable DecisionQueue::next(const Propagator& propagator) {
  while (cursor_ != 0 && !propagator.is_open(cursor_)) cursor_ = links_[cursor_].after;
  return cursor_;
}

WM_INLINE void DecisionQueue::promote(std::vector<Variable>& variables) {
  std::ranges::sort(variables, {}, [&](Variable variable) { return links_[variable].rank; });
  for (const Variable variable : variables) {
    const Link link = links_[variable];
    if (link.before == 0) continue;
    links_[link.before].after = link.after;
    links_[link.after].before = link.before;
    if (cursor_ == variable) cursor_ = link.after;
    push_front(variable);
  }
}

WM_INLINE Learner::Learner(const Formula& formula, const Filters* filters, Meter& meter)
    : meter_(meter),
      propagator_(formula, meter),
      queue_(formula.variables),
      phases_(formula.variables),
      seen_(formula.variables) {
  if (filters != nullptr) filters_ = *filters;
  for (Variable variable = 0; variable < formula.variables; ++variable) {
    phases_[variable] = literal_of(variable);
  }
  // A machined part is mostly material, so this leads to plausible solids.
  std::vector<int> votes(formula.first_gate);
  for (const Literal block : formula.blocks)
    votes[variable_of(block)] += is_negative(block) ? -1 : 1;
  for (Variable input = 1; input < formula.first_gate; ++input) {
    phases_[input] = literal_of(input, votes[input] >= 0);
  }
}

WM_INLINE void Learner::prefer(std::span<const Literal> literals) {
  backtrack(0);
  for (const Literal literal : literals) phases_[variable_of(literal)] = literal;
}

WM_INLINE void Learner::lead_with(Cube literals, std::uint64_t patience) {
  backtrack(0);
  leads_ = std::move(literals);
  patience_ = patience;
}

WM_INLINE Literal Learner::add_variable() {
  backtrack(0);
  const Variable variable = propagator_.add_variable();
  queue_.add_variable();
  phases_.push_back(literal_of(variable, false));
  seen_.push_back(0);
  return literal_of(variable);
}

WM_INLINE void Learner::add_clause(std::span<const Literal> literals) {
  backtrack(0);
  meter_.spend(8 * literals.size());
  if (is_satisfied(literals, propagator_.values())) return;
  clause_.assign(literals.begin(), literals.end());
  wm::detail::sort_unique(clause_);
  if (std::ranges::adjacent_find(clause_, {}, variable_of) != clause_.end()) return;
  std::erase_if(clause_, [&](Literal literal) { return propagator_.value(literal) == Value::no; });
  if (clause_.size() < 2) {
    propagator_.fix(clause_.empty() ? never : clause_[0]);
  } else {
    propagator_.add(clause_, 0);
  }
}

WM_INLINE void Learner::backtrack(std::uint32_t level) {
  if (level >= propagator_.level()) return;
  for (const Literal literal : propagator_.trail().subspan(propagator_.start_of(level + 1))) {
    phases_[variable_of(literal)] = literal;
    queue_.release(variable_of(literal));
  }
  propagator_.backtrack(level);
  next_lead_ = level == 0 ? 0 : lead_at_level_[level];
  lead_at_level_.resize(level);
}

// Resolves back to the first literal through which the whole conflict passes, and puts it first.
WM_INLINE void Learner::find_asserting_clause() {
  clause_.assign(1, never);
  involved_.clear();
  const std::span<const Literal> trail = propagator_.trail();
  std::size_t position = trail.size();
  std::size_t unresolved = 0;
  Propagator::Clause reason = propagator_.conflict();
  do {
    meter_.spend(2 * propagator_.literals(reason).size());
    for (const Literal literal : propagator_.literals(reason)) {
      const Variable variable = variable_of(literal);
      if (seen_[variable] != 0 || propagator_.level_of(variable) == 0) continue;
      seen_[variable] = 1;
      involved_.push_back(variable);
      if (propagator_.level_of(variable) == propagator_.level()) {
        ++unresolved;
      } else {
        clause_.push_back(literal);
      }
    }
    while (seen_[variable_of(trail[--position])] == 0) {
    }
    reason = propagator_.reason(variable_of(trail[position]));
  } while (--unresolved > 0);
  clause_[0] = negate(trail[position]);
}

// Drops each literal that the others force.
WM_INLINE void Learner::shorten_clause() {
  const auto is_known = [&](Literal literal) {
    return seen_[variable_of(literal)] != 0 || propagator_.level_of(variable_of(literal)) == 0;
  };
  const auto is_redundant = [&](Literal literal) {
    const Propagator::Clause reason = propagator_.reason(variable_of(literal));
    return reason != Propagator::none &&
           std::ranges::all_of(propagator_.literals(reason), is_known);
  };
  clause_.erase(std::remove_if(clause_.begin() + 1, clause_.end(), is_redundant), clause_.end());
}

WM_INLINE void Learner::learn_from_conflict() {
  find_asserting_clause();
  shorten_clause();
  for (const Variable variable : involved_) seen_[variable] = 0;
  queue_.promote(involved_);
  ++meter_.statistics().learned;

  const auto level = [&](Literal literal) { return propagator_.level_of(variable_of(literal)); };
  std::ranges::sort(clause_, std::greater{}, [&](Literal literal) {
    return std::pair{level(literal), literal};
  });
  std::uint32_t glue = 1;
  for (std::size_t i = 1; i < clause_.size(); ++i) {
    if (level(clause_[i]) != level(clause_[i - 1])) ++glue;
  }
  if (clause_.size() == 1) {
    backtrack(0);
    propagator_.fix(clause_[0]);
    return;
  }
  backtrack(level(clause_[1]));
  propagator_.assign(clause_[0], propagator_.add(clause_, glue));
}

WM_INLINE void Learner::restart() {
  if (conflicts_ < next_forgetting_) {
    backtrack(together_ ? 1 : 0);
    return;
  }
  backtrack(0);
  next_forgetting_ = conflicts_ + 2000 + 300 * ++forgettings_;
  propagator_.forget();
}

// If the filters reject the model, their objections are learned and the search starts again.
WM_INLINE bool Learner::meets_filters() {
  if (!filters_) return true;
  std::vector<std::vector<Literal>> clauses = filters_->objections(model(), meter_);
  if (clauses.empty()) return true;
  ++conflicts_;
  ++meter_.statistics().conflicts;
  meter_.statistics().learned += clauses.size();
  for (const std::vector<Literal>& clause : clauses) add_clause(clause);
  return false;
}

// Opens level 1. False if an assumption is false already.
WM_INLINE bool Learner::assume_all(std::span<const Literal> assumptions) {
  propagator_.open_level();
  lead_at_level_.push_back(0);
  meter_.spend(assumptions.size());
  for (const Literal literal : assumptions) {
    if (propagator_.value(literal) == Value::open) propagator_.assign(literal);
    if (propagator_.value(literal) == Value::yes) continue;
    failed_ = literal;
    refuted_ = {literal};
    return false;
  }
  return true;
}

// `never` if every variable has a value.
WM_INLINE Literal Learner::next_decision() {
  for (; conflicts_ < last_led_conflict_ && next_lead_ < leads_.size(); ++next_lead_) {
    meter_.spend(1);
    if (propagator_.value(leads_[next_lead_]) == Value::open) return leads_[next_lead_];
  }
  const Variable variable = queue_.next(propagator_);
  return variable == 0 ? never : phases_[variable];
}

// Opens the next level, or else answers.
WM_INLINE std::optional<Learner::Answer> Learner::decide(std::span<const Literal> assumptions) {
  if (together_ && propagator_.level() == 0) {
    return assume_all(assumptions) ? std::nullopt : std::optional{Answer::no};
  }
  Literal literal = never;
  if (!together_ && propagator_.level() < assumptions.size()) {
    literal = assumptions[propagator_.level()];
    if (propagator_.value(literal) == Value::no) {
      failed_ = literal;
      refuted_ = {literal};
      refuted_prefix_ = propagator_.level() + 1;
      return Answer::no;
    }
  } else {
    literal = next_decision();
    if (literal == never) return meets_filters() ? std::optional{Answer::yes} : std::nullopt;
    Statistics& statistics = meter_.statistics();
    ++statistics.decisions;
    statistics.depth = std::max<std::uint64_t>(statistics.depth, propagator_.level() + 1);
  }
  propagator_.open_level();
  lead_at_level_.push_back(next_lead_);
  if (propagator_.value(literal) == Value::open) propagator_.assign(literal);
  return std::nullopt;
}

WM_INLINE Learner::Answer Learner::search(std::span<const Literal> assumptions,
                                          std::uint64_t most_conflicts) {
  constexpr std::uint64_t restart_unit = 64;
  backtrack(0);
  restart();
  refuted_prefix_ = 0;
  refuted_.clear();
  const std::uint64_t first_conflict = conflicts_;
  last_led_conflict_ = conflicts_ + patience_;
  std::uint64_t restarts = 1;
  // While the order is fixed, a restart would only repeat the same decisions.
  std::uint64_t next_restart = last_led_conflict_ + restart_unit;
  while (propagator_.consistent()) {
    if (!propagator_.propagate()) {
      ++conflicts_;
      ++meter_.statistics().conflicts;
      if (together_ && propagator_.level() == 1) {
        blame_conflict();
        return Answer::no;
      }
      if (propagator_.consistent()) learn_from_conflict();
      continue;
    }
    meter_.check();
    if (conflicts_ - first_conflict > most_conflicts) return Answer::unknown;
    if (conflicts_ >= next_restart) {
      next_restart = conflicts_ + restart_unit * luby(++restarts);
      restart();
    }
    if (const auto answer = decide(assumptions)) return *answer;
  }
  return Answer::no;
}

WM_INLINE Learner::Answer Learner::solve(std::span<const Literal> assumptions,
                                         std::uint64_t most_conflicts) {
  together_ = false;
  return search(assumptions, most_conflicts);
}

WM_INLINE Learner::Answer Learner::solve_together(std::span<const Literal> assumptions,
                                                  std::uint64_t most_conflicts) {
  together_ = true;
  return search(assumptions, most_conflicts);
}

WM_INLINE void Learner::blame_conflict() {
  const std::span<const Literal> conflict = propagator_.literals(propagator_.conflict());
  failed_ = always;
  refuted_.assign(conflict.begin(), conflict.end());
}

WM_INLINE bool Learner::refutes(std::span<const Literal> assumptions) {
  backtrack(0);
  refuted_.clear();
  if (!propagator_.consistent() || !propagator_.propagate() || !assume_all(assumptions))
    return true;
  if (propagator_.propagate()) return false;
  blame_conflict();
  return true;
}

WM_INLINE Cube Learner::core() {
  if (refuted_.empty()) return {};
  Cube core;
  if (failed_ != always) core.push_back(failed_);
  involved_.clear();
  const auto involve = [&](std::span<const Literal> literals) {
    meter_.spend(2 * literals.size());
    for (const Literal literal : literals) {
      const Variable variable = variable_of(literal);
      if (seen_[variable] != 0 || variable == 0 || propagator_.level_of(variable) == 0) continue;
      seen_[variable] = 1;
      involved_.push_back(variable);
    }
  };
  involve(refuted_);
  for (std::size_t next = 0; next < involved_.size();) {
    const Variable variable = involved_[next++];
    if (propagator_.reason(variable) != Propagator::none) {
      involve(propagator_.literals(propagator_.reason(variable)));
    } else {
      core.push_back(literal_of(variable, propagator_.value(literal_of(variable)) == Value::yes));
    }
  }
  for (const Variable variable : involved_) seen_[variable] = 0;
  return core;
}

WM_INLINE Assignment assignment_of(const Formula& formula, Values values) {
  Assignment assignment(formula.blocks.size());
  for (const BlockId block : formula.blocks.ids()) {
    assignment.set(block, values[formula.blocks[block]] == Value::yes);
  }
  return assignment;
}

}  // namespace wm::search::detail
