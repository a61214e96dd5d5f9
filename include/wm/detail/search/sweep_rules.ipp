#pragma once

#include "wm/detail/search/sweep_rules.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/scramble.hpp"

namespace wm::search::detail {

// The same for clauses with the same variables.
inline std::uint64_t scope_hash(std::span<const Literal> clause) {
  std::uint64_t hash = 0;
  for (const Literal literal : clause) hash += scramble(variable_of(literal));
  return hash;
}

WM_INLINE SweepRules::SweepRules(const Formula& formula, const Part& part)
    : inputs_(static_cast<Variable>(part.inputs.size())), kinds_(inputs_, Kind::input) {
  std::vector<Variable> originals = part.inputs;
  std::unordered_map<std::uint64_t, int> sharers;
  for (const std::uint32_t i : part.clauses) {
    if (formula.roles[i] == Role::constraint) {
      ++sharers[scope_hash(formula.clauses[i])];
    } else {
      originals.push_back(variable_of(formula.clauses[i][0]));
    }
  }
  wm::detail::sort_unique(originals);
  kinds_.resize(originals.size(), Kind::or_gate);

  Cube denial;
  for (const std::uint32_t i : part.clauses) {
    if (formula.roles[i] == Role::clears) continue;
    denial.clear();
    for (const Literal literal : formula.clauses[i]) {
      const auto number =
          std::ranges::lower_bound(originals, variable_of(literal)) - originals.begin();
      denial.push_back(literal_of(static_cast<Variable>(number), is_negative(literal)));
    }
    if (formula.roles[i] == Role::sets) {
      add(std::span(denial).subspan(1), variable_of(denial[0]));
      if (denial.size() != 2) kinds_[variable_of(denial[0])] = Kind::gate;
    } else if (denial.size() <= 2 || sharers[scope_hash(formula.clauses[i])] > 1) {
      add(denial, failure);  // Flags would take more room than the values.
    } else {
      const Variable flag = variables();
      kinds_.push_back(Kind::flag);
      for (const Literal literal : denial) add(std::array{negate(literal)}, flag);
      add(std::array{literal_of(flag, false)}, failure);
    }
  }
  index_reads();
}

WM_INLINE void SweepRules::add(std::span<const Literal> condition, Variable target) {
  conditions_.add(condition);
  targets_.push_back(target);
}

WM_INLINE void SweepRules::index_reads() {
  std::vector<std::vector<Variable>> sources(variables());
  std::vector<std::vector<Variable>> scopes;
  for (Index rule = 0; rule < targets_.size(); ++rule) {
    const bool fails = targets_[rule] == failure;
    if (fails && conditions_[rule].size() == 1) continue;  // It is read as soon as it is known.
    std::vector<Variable>& list = fails ? scopes.emplace_back() : sources[targets_[rule]];
    for (const Literal literal : conditions_[rule]) list.push_back(variable_of(literal));
  }
  for (auto* lists : {&sources, &scopes}) {
    for (std::vector<Variable>& list : *lists) wm::detail::sort_unique(list);
  }
  wm::detail::sort_unique(scopes);
  for (const std::vector<Variable>& list : sources) reads_.add(list);
  for (const std::vector<Variable>& list : scopes) reads_.add(list);
}

WM_INLINE void SweepRules::find_lives(std::span<const Variable> order,
                                      std::vector<Life>& lives) const {
  lives.resize(variables());
  for (Index position = 0; position < order.size(); ++position) {
    lives[order[position]] = {position, position, position};
  }
  for (Index i = inputs_; i < reads_.size(); ++i) {
    Index earliest = inputs_;
    Index latest = 0;
    for (const Variable read : reads_[i]) {
      earliest = std::min(earliest, lives[read].known);
      latest = std::max(latest, lives[read].known);
    }
    if (i < variables() && gathers(i)) {
      lives[i] = {std::min(earliest, latest), latest, latest};
      continue;
    }
    if (i < variables()) lives[i] = {latest, latest, latest};
    for (const Variable read : reads_[i]) lives[read].last = std::max(lives[read].last, latest);
  }
}

WM_INLINE Index SweepRules::time_of(Index rule, const std::vector<Life>& lives) const {
  const Variable target = targets_[rule];
  if (target != failure && !gathers(target)) return lives[target].known;
  Index time = 0;
  for (const Literal literal : conditions_[rule]) {
    time = std::max(time, lives[variable_of(literal)].known);
  }
  return time;
}

}  // namespace wm::search::detail
