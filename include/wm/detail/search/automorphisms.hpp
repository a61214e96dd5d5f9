#pragma once
// The symmetries of a drawing, found again in its rules, where the search can use them.

#include <cstdint>
#include <span>
#include <vector>

#include "wm/detail/search/sweep_rules.hpp"

namespace wm::search::detail {

/// For each variable of some SweepRules, a literal. Give the literal of each input the value that
/// the input had: then the literal of every variable has the value that the variable had, and a
/// solution stays a solution.
using Automorphism = std::vector<Literal>;

/// A group of automorphisms, without the identity. Some can be missed, for want of `steps` or
/// because the group is large; each that is returned has been checked against the rules.
[[nodiscard]] std::vector<Automorphism> find_automorphisms(const SweepRules& rules,
                                                           std::uint64_t steps, Meter& meter);

/// Calls `visit(position)` for each position at which the inputs so far are mapped to one another.
template <class Visit>
void for_each_fixed_prefix(const Automorphism& map, std::span<const Variable> order,
                           const std::vector<SweepRules::Life>& lives, const Visit& visit) {
  Index reach = 0;
  for (Index position = 0; position < order.size(); ++position) {
    reach = std::max(reach, lives[variable_of(map[order[position]])].known);
    if (reach == position) visit(position);
  }
}

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/automorphisms.ipp"
#endif
