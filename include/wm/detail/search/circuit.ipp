#pragma once

#include "wm/detail/search/circuit.hpp"

#include <algorithm>
#include <bit>

#include "wm/detail/base/disjoint_sets.hpp"
#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/scramble.hpp"

namespace wm::search::detail {

WM_INLINE std::pair<Literal&, bool> ListMap::find_or_add(std::span<const std::uint32_t> key) {
  if (2 * std::size_t{keys_.size()} >= slots_.size()) grow();
  std::uint64_t mixed = 0;
  for (const std::uint32_t number : key) mixed = (mixed + number) * 0x9e3779b97f4a7c15U;
  const auto hash = static_cast<std::uint32_t>(scramble(mixed));
  for (std::size_t at = hash;; ++at) {
    Slot& slot = slots_[at & (slots_.size() - 1)];
    if (slot.key == 0) {
      keys_.add(key);
      slot = {hash, keys_.size()};
      return {slot.value, true};
    }
    if (slot.hash == hash && std::ranges::equal(keys_[slot.key - 1], key)) {
      return {slot.value, false};
    }
  }
}

WM_INLINE void ListMap::grow() {
  std::vector<Slot> larger(2 * slots_.size());
  for (const Slot& slot : slots_) {
    if (slot.key == 0) continue;
    std::size_t at = slot.hash;
    while (larger[at & (larger.size() - 1)].key != 0) ++at;
    larger[at & (larger.size() - 1)] = slot;
  }
  slots_ = std::move(larger);
}

// Leaves the distinct literals that are not constant in `clause_`. False if one always holds.
WM_INLINE bool Circuit::normalise(std::span<const Literal> literals) {
  clause_.clear();
  for (const Literal literal : literals) {
    if (literal == always) return false;
    if (literal != never) clause_.push_back(literal);
  }
  wm::detail::sort_unique(clause_);
  return std::ranges::adjacent_find(clause_, {}, variable_of) == clause_.end();
}

WM_INLINE std::pair<Literal&, bool> Circuit::look_up_clause(Kind kind) {
  clause_.push_back(kind);
  const auto found = known_.find_or_add(clause_);
  clause_.pop_back();
  return found;
}

WM_INLINE std::pair<Literal&, bool> Circuit::look_up(Kind kind, const SmallFunction& function) {
  clause_.assign(function.variables.begin(), std::ranges::find(function.variables, 0U));
  clause_.push_back(static_cast<std::uint32_t>(function.table));
  clause_.push_back(static_cast<std::uint32_t>(function.table >> 32U));
  return look_up_clause(kind);
}

WM_INLINE const std::vector<Implicant>& Circuit::primes(TruthTable table) {
  const auto [entry, is_new] = primes_.try_emplace(table);
  if (is_new) entry->second = prime_implicants(table);
  return entry->second;
}

// Adds clauses that exclude these rows of the function's table unless a literal holds.
WM_INLINE void Circuit::forbid(const SmallFunction& function, TruthTable rows, Literal unless,
                               Role role) {
  for (const Implicant& prime : primes(rows)) {
    clause_.clear();
    if (unless != never) clause_.push_back(unless);
    for (unsigned rest = prime.variables; rest != 0; rest &= rest - 1) {
      const int i = std::countr_zero(rest);
      clause_.push_back(literal_of(function.variables[i], ((prime.values >> i) & 1U) == 0));
    }
    formula_.add(clause_, role);
  }
}

WM_INLINE Literal Circuit::any(std::span<const Literal> literals) {
  if (!normalise(literals)) return always;
  if (clause_.size() <= 1) return clause_.empty() ? never : clause_[0];
  const auto [output, is_new] = look_up_clause(or_gate);
  if (!is_new) return output;
  output = literal_of(formula_.variables++);
  for (const Literal literal : clause_)
    formula_.add(std::array{output, negate(literal)}, Role::sets);
  clause_.insert(clause_.begin(), negate(output));
  formula_.add(clause_, Role::clears);
  return output;
}

WM_INLINE Literal Circuit::differ(Literal a, Literal b) {
  if (a > b) std::swap(a, b);
  if (variable_of(a) == 0 || variable_of(a) == variable_of(b)) return a ^ b;
  const Literal positive = gate({{variable_of(a), variable_of(b)}, columns[0] ^ columns[1]});
  return substitute(a ^ b, positive);
}

WM_INLINE Literal Circuit::gate(SmallFunction function) {
  if (function.table == 0 || ~function.table == 0) return function.table == 0 ? never : always;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (function.table != columns[i] && ~function.table != columns[i]) continue;
    return literal_of(function.variables[i], function.table == columns[i]);
  }
  // Evaluation reads only the clauses that set a gate, so it stands for the side that has fewer.
  const bool inverted = std::pair{primes(~function.table).size(), ~function.table} <
                        std::pair{primes(function.table).size(), function.table};
  if (inverted) function.table = ~function.table;
  const auto [output, is_new] = look_up(table_gate, function);
  if (is_new) {
    output = literal_of(formula_.variables++);
    forbid(function, function.table, output, Role::sets);
    forbid(function, ~function.table, negate(output), Role::clears);
  }
  return inverted ? negate(output) : output;
}

WM_INLINE void Circuit::require(std::span<const Literal> literals) {
  if (normalise(literals) && look_up_clause(required_clause).second) formula_.add(clause_);
}

WM_INLINE void Circuit::require(const SmallFunction& function) {
  if (~function.table != 0 && look_up(required_table, function).second) {
    forbid(function, ~function.table, never, Role::constraint);
  }
}

}  // namespace wm::search::detail
