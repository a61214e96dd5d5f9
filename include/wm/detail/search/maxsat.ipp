#pragma once

#include "wm/detail/search/maxsat.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

WM_INLINE MaxSat::MaxSat(Learner& learner, const std::vector<Wish>& wishes, Meter& meter)
    : learner_(learner), meter_(meter), stratum_(std::numeric_limits<Weight>::max()) {
  for (const Wish& wish : wishes) add_term(wish.literal, wish.weight);
  lower_stratum();
}

WM_INLINE MaxSat::Term& MaxSat::add_term(Literal literal, Weight weight) {
  const auto [entry, is_new] = term_of_.try_emplace(literal, terms_.size());
  if (is_new) terms_.push_back({literal});
  terms_[entry->second].weight += weight;
  return terms_[entry->second];
}

// Counts the wishes that fail.
WM_INLINE Index MaxSat::add_sum(std::span<const Literal> wishes) {
  Sum sum{.leaves = wishes.size()};
  if (wishes.size() == 1) {
    sum.at_least = {negate(wishes[0])};
  } else {
    sum.left = add_sum(wishes.first(wishes.size() / 2));
    sum.right = add_sum(wishes.subspan(wishes.size() / 2));
  }
  sums_.push_back(std::move(sum));
  return static_cast<Index>(sums_.size() - 1);
}

WM_INLINE void MaxSat::extend(Index sum, std::size_t outputs) {
  Sum& node = sums_[sum];
  outputs = std::min(outputs, node.leaves);
  if (node.at_least.size() >= outputs) return;
  extend(node.left, outputs);
  extend(node.right, outputs);
  const auto fewer_than = [&](Index child, std::size_t count) {
    return count == 0 ? never : negate(sums_[child].at_least[count - 1]);
  };
  while (node.at_least.size() < outputs) {
    const Literal output = node.at_least.emplace_back(learner_.add_variable());
    const std::size_t total = node.at_least.size();
    for (std::size_t left = 0; left <= std::min(total, sums_[node.left].leaves); ++left) {
      if (total - left > sums_[node.right].leaves) continue;
      learner_.add_clause(
          std::array{output, fewer_than(node.left, left), fewer_than(node.right, total - left)});
    }
  }
}

WM_INLINE void MaxSat::bound_sum(Index sum, std::size_t bound, Weight weight) {
  if (bound >= sums_[sum].leaves) return;
  extend(sum, bound + 1);
  Term& term = add_term(negate(sums_[sum].at_least[bound]), weight);
  term.sum = sum;
  term.bound = bound;
}

// Drops each literal, the lightest first, without which propagation still finds a conflict.
WM_INLINE void MaxSat::shrink(Cube& core) {
  constexpr std::size_t most_attempts = 64;
  const auto sort = [&] {
    std::ranges::sort(core, {}, [&](Literal literal) {
      return std::pair{terms_[term_of_.at(literal)].weight, literal};
    });
  };
  sort();
  for (std::size_t kept = 0, attempts = 0;
       core.size() > 1 && kept < core.size() && attempts < most_attempts; ++attempts) {
    meter_.check();
    Cube rest = core;
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(kept));
    if (!learner_.refutes(rest)) {
      ++kept;
      continue;
    }
    core = learner_.core();
    sort();
  }
}

WM_INLINE void MaxSat::pay(Cube core) {
  Weight least = std::numeric_limits<Weight>::max();
  for (const Literal literal : core) least = std::min(least, terms_[term_of_.at(literal)].weight);
  Cube clause;
  for (const Literal literal : core) {
    terms_[term_of_.at(literal)].weight -= least;
    clause.push_back(negate(literal));
  }
  learner_.add_clause(clause);
  lower_bound_ += least;
  unrelaxed_.push_back({std::move(core), least});
}

WM_INLINE void MaxSat::relax() {
  for (WeightedCore& core : std::exchange(unrelaxed_, {})) {
    for (const Literal literal : core.literals) {
      const Term term = terms_[term_of_.at(literal)];
      if (term.sum != wm::detail::no_index) bound_sum(term.sum, term.bound + 1, core.weight);
    }
    std::ranges::sort(core.literals);
    if (core.literals.size() > 1) bound_sum(add_sum(core.literals), 1, core.weight);
  }
}

// A core with a light term raises the bound by little, so light terms wait. False if none does.
WM_INLINE bool MaxSat::lower_stratum() {
  constexpr Weight span_of_stratum = 32;
  Weight heaviest = 0;
  for (const Term& term : terms_) {
    if (term.weight < stratum_) heaviest = std::max(heaviest, term.weight);
  }
  stratum_ = std::max<Weight>(1, heaviest / span_of_stratum);
  return heaviest > 0;
}

WM_INLINE bool MaxSat::next_model() {
  if (closed_) return false;
  if (std::exchange(started_, true) && unrelaxed_.empty()) lower_stratum();
  relax();
  while (true) {
    assumptions_.clear();
    meter_.spend(terms_.size());
    bool all = true;
    for (const Term& term : terms_) {
      if (term.weight >= stratum_) assumptions_.push_back(term.literal);
      all = all && (term.weight >= stratum_ || term.weight == 0);
    }
    if (learner_.solve_together(assumptions_) == Learner::Answer::yes) {
      closed_ = all && unrelaxed_.empty();
      return true;
    }
    Cube core = learner_.core();
    shrink(core);
    if (core.empty()) return false;
    pay(std::move(core));
  }
}

}  // namespace wm::search::detail
