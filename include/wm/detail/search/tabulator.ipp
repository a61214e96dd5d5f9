#pragma once

#include "wm/detail/search/tabulator.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/simd.hpp"
#include "wm/detail/search/truth_table.hpp"

namespace wm::search::detail {

// One word of the table of an input.
inline std::uint64_t input_word(std::size_t input, std::size_t word) {
  if (input < columns.size()) return columns[input];
  return ((word >> (input - columns.size())) & 1U) != 0 ? ~std::uint64_t{0} : 0;
}

WM_INLINE Tabulator::Tabulator(const Formula& formula, Meter& meter)
    : formula_(formula), meter_(meter), slots_(formula.variables) {}

WM_INLINE std::uint32_t Tabulator::slot_of(Variable variable) {
  if (slots_[variable] == 0) {
    slots_[variable] = static_cast<std::uint32_t>(slotted_.size());
    slotted_.push_back(variable);
  }
  return slots_[variable];
}

// Goes backwards, so that a gate is known to be read, or not, before its own clauses are met.
WM_INLINE void Tabulator::compile(Values values, std::span<const std::uint32_t> clauses) {
  operations_.assign(1, {});
  operands_.clear();
  for (std::size_t i = clauses.size(); i-- > 0;) {
    std::span<const Literal> clause = formula_.clauses[clauses[i]];
    const Role role = formula_.roles[clauses[i]];
    std::uint32_t target = 0;
    if (role != Role::constraint && values[clause[0]] == Value::open) {
      target = slots_[variable_of(clause[0])];
      if (role == Role::clears || target == 0) continue;
      clause = clause.subspan(1);
    }
    if (is_satisfied(clause, values)) continue;
    for (const Literal literal : clause) {
      if (values[literal] != Value::open) continue;
      operands_.push_back(substitute(literal, literal_of(slot_of(variable_of(literal)))));
    }
    operations_.push_back({target, static_cast<std::uint32_t>(operands_.size())});
  }
}

template <std::size_t words>
std::span<const std::uint64_t> Tabulator::run(std::size_t inputs) {
  tables_.assign(slotted_.size() * words, 0);
  for (std::size_t input = 0; input < inputs; ++input) {
    for (std::size_t word = 0; word < words; ++word) {
      tables_[(input + 1) * words + word] = input_word(input, word);
    }
  }
  std::uint64_t* const tables = tables_.data();
  constexpr std::size_t stride = std::min<std::size_t>(words, 16);  // What the registers hold.
  run_vectorised([&] {
    for (std::size_t i = operations_.size(); i-- > 1;) {
      for (std::size_t start = 0; start < words; start += stride) {
        std::array<std::uint64_t, stride> met{};
        for (std::size_t j = operations_[i - 1].end; j < operations_[i].end; ++j) {
          const std::uint64_t* const table = tables + variable_of(operands_[j]) * words + start;
          const std::uint64_t sign = is_negative(operands_[j]) ? ~std::uint64_t{0} : 0;
#pragma GCC unroll 16
          for (std::size_t word = 0; word < stride; ++word) met[word] |= table[word] ^ sign;
        }
        std::uint64_t* const target = tables + operations_[i].target * words + start;
#pragma GCC unroll 16
        for (std::size_t word = 0; word < stride; ++word) target[word] |= ~met[word];
      }
    }
  });
  meter_.spend(operands_.size() * (1 + words / 8));
  if (inputs < columns.size()) tables[0] |= ~std::uint64_t{0} << (1U << inputs);
  return {tables, ((std::size_t{1} << inputs) + 63) / 64};
}

WM_INLINE std::span<const std::uint64_t> Tabulator::failures(Values values,
                                                             std::span<const std::uint32_t> clauses,
                                                             std::span<const Variable> inputs) {
  for (const Variable variable : slotted_) slots_[variable] = 0;
  slotted_.assign(1, 0);
  for (const Variable input : inputs) slot_of(input);
  compile(values, clauses);
  meter_.spend(clauses.size());
  if (inputs.size() <= 7) return run<2>(inputs.size());
  if (inputs.size() <= 9) return run<8>(inputs.size());
  if (inputs.size() == 10) return run<16>(inputs.size());
  if (inputs.size() == 11) return run<32>(inputs.size());
  return run<(std::size_t{1} << most_inputs) / 64>(inputs.size());
}

WM_INLINE std::uint64_t Tabulator::count(Values values, std::span<const std::uint32_t> clauses,
                                         std::span<const Variable> inputs) {
  std::uint64_t solutions = 0;
  for (const std::uint64_t word : failures(values, clauses, inputs)) {
    solutions += std::popcount(~word);
  }
  return solutions;
}

WM_INLINE std::span<const std::uint64_t> Tabulator::rows(Values values,
                                                         std::span<const std::uint32_t> clauses,
                                                         std::span<const Variable> inputs) {
  rows_.clear();
  std::uint64_t first_row = 0;
  for (const std::uint64_t word : failures(values, clauses, inputs)) {
    for (std::uint64_t rest = ~word; rest != 0; rest &= rest - 1) {
      rows_.push_back(first_row + std::countr_zero(rest));
    }
    first_row += 64;
  }
  return rows_;
}

}  // namespace wm::search::detail
