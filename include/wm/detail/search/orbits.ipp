#pragma once

#include "wm/detail/search/orbits.hpp"

#include <algorithm>
#include <set>

#include "wm/detail/base/inline.hpp"
#include "wm/error.hpp"

namespace wm::search::detail {

inline std::set<BlockPermutation> generate_group(const std::vector<BlockPermutation>& symmetries) {
  constexpr std::size_t most_entries = 100'000'000;
  constexpr std::size_t most_members = 100'000;
  std::set<BlockPermutation> group;
  std::vector<const BlockPermutation*> generators;
  for (const BlockPermutation& symmetry : symmetries) {
    if (!group.insert(symmetry).second) continue;
    generators.push_back(&symmetry);
    std::vector<BlockPermutation> waiting(group.begin(), group.end());
    while (!waiting.empty()) {
      const BlockPermutation member = std::move(waiting.back());
      waiting.pop_back();
      for (const BlockPermutation* generator : generators) {
        BlockPermutation product = member;
        for (BlockId& image : product) image = (*generator)[image];
        if (group.insert(product).second) waiting.push_back(std::move(product));
      }
      if (group.size() > most_members || group.size() * member.size() > most_entries) {
        throw UnsupportedError("", "symmetries", "they generate a group too large to list");
      }
    }
  }
  return group;
}

// Compares the image of a solution with the solution, at the first block where they differ. The
// image that is solid there is the lesser.
inline std::strong_ordering compare_image(const Assignment& solution,
                                          const BlockPermutation& symmetry) {
  for (const BlockId block : symmetry.ids()) {
    const bool in_image = solution.is_solid(symmetry[block]);
    if (in_image != solution.is_solid(block)) return solution.is_solid(block) <=> in_image;
  }
  return std::strong_ordering::equal;
}

WM_INLINE Orbits::Orbits(const Options& options) {
  std::set<std::pair<BlockId, bool>> assumed;
  for (const Choice& choice : options.assumptions) assumed.emplace(choice.block, choice.solid);
  for (const BlockPermutation& member : generate_group(options.symmetries)) {
    const bool keeps_assumptions = std::ranges::all_of(assumed, [&](const auto& choice) {
      return assumed.contains({member[choice.first], choice.second});
    });
    if (keeps_assumptions && !std::ranges::is_sorted(member)) others_.push_back(member);
  }
}

WM_INLINE std::size_t Orbits::size_if_representative(const Assignment& solution) const {
  std::size_t stabiliser = 1;
  for (const BlockPermutation& symmetry : others_) {
    const std::strong_ordering order = compare_image(solution, symmetry);
    if (std::is_lt(order)) return 0;
    if (std::is_eq(order)) ++stabiliser;
  }
  return (others_.size() + 1) / stabiliser;
}

WM_INLINE Assignment Orbits::representative(const Assignment& solution) const {
  Assignment least = solution;
  for (bool lowered = true; lowered;) {
    lowered = false;
    for (const BlockPermutation& symmetry : others_) {
      if (std::is_gteq(compare_image(least, symmetry))) continue;
      const Assignment before = least;
      for (const BlockId block : symmetry.ids()) least.set(block, before.is_solid(symmetry[block]));
      lowered = true;
    }
  }
  return least;
}

}  // namespace wm::search::detail
