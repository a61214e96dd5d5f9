#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace wm::detail {

/// A position in one of the working lists inside a stage.
using Index = std::uint32_t;
inline constexpr Index no_index = ~Index{0};

/// Union-find. A set is named by its least member, so results never depend on the order of joins.
class DisjointSets {
public:
  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), Index{0});
  }

  Index find(Index member) {
    while (parents_[member] != member) {
      parents_[member] = parents_[parents_[member]];
      member = parents_[member];
    }
    return member;
  }

  /// Returns whether they were apart.
  bool join(Index a, Index b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

  /// Starts one member afresh, once the old sets are no longer needed.
  void isolate(Index member) { parents_[member] = member; }

  /// The members of each set, in order.
  std::vector<std::vector<Index>> sets() {
    std::vector<std::vector<Index>> result;
    std::vector<Index> slots(parents_.size());
    for (Index member = 0; member < parents_.size(); ++member) {
      if (find(member) == member) {
        slots[member] = result.size();
        result.emplace_back();
      }
      result[slots[find(member)]].push_back(member);
    }
    return result;
  }

private:
  std::vector<Index> parents_;
};

/// Sorts a list and removes its repeats.
template <class T>
void sort_unique(std::vector<T>& list) {
  std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

}  // namespace wm::detail
