#pragma once
// Boolean functions of up to six variables, held in one word.

#include <array>
#include <cstdint>
#include <vector>

namespace wm::search::detail {

/// Bit `r` is the function's value when each variable `i` has the value of bit `i` of `r`.
using TruthTable = std::uint64_t;

/// The functions that are just one variable.
inline constexpr std::array<TruthTable, 6> columns{0xaaaaaaaaaaaaaaaaU, 0xccccccccccccccccU,
                                                   0xf0f0f0f0f0f0f0f0U, 0xff00ff00ff00ff00U,
                                                   0xffff0000ffff0000U, 0xffffffff00000000U};

/// The function that remains when `variable` has `value`.
constexpr TruthTable cofactor(TruthTable table, unsigned variable, bool value) {
  const unsigned shift = 1U << variable;
  const TruthTable half = table & (value ? columns[variable] : ~columns[variable]);
  return half | (value ? half >> shift : half << shift);
}

/// Values for some of the variables.
struct Implicant {
  unsigned variables = 0;  ///< Which, as bits.
  unsigned values = 0;     ///< Those of them that are true.

  bool operator==(const Implicant&) const = default;
};

/// Every minimal set of values that makes the function true.
[[nodiscard]] std::vector<Implicant> prime_implicants(TruthTable table);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/truth_table.ipp"
#endif
