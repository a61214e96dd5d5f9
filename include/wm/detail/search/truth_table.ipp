#pragma once

#include "wm/detail/search/truth_table.hpp"

#include <algorithm>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

// A prime either leaves a variable out, and is then a prime of both cofactors' conjunction, or
// extends a prime of one cofactor that is not.
WM_INLINE std::vector<Implicant> prime_implicants(TruthTable table) {
  if (table == 0) return {};
  if (~table == 0) return {Implicant{}};
  unsigned variable = 0;
  while (cofactor(table, variable, false) == cofactor(table, variable, true)) ++variable;
  const unsigned bit = 1U << variable;

  const std::vector<Implicant> shared =
      prime_implicants(cofactor(table, variable, false) & cofactor(table, variable, true));
  std::vector<Implicant> primes = shared;
  for (const bool value : {false, true}) {
    for (const Implicant& prime : prime_implicants(cofactor(table, variable, value))) {
      if (std::ranges::find(shared, prime) != shared.end()) continue;
      primes.push_back({prime.variables | bit, value ? prime.values | bit : prime.values});
    }
  }
  return primes;
}

}  // namespace wm::search::detail
