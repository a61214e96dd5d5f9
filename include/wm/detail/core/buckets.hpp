#pragma once

#include <span>
#include <utility>
#include <vector>

#include "wm/detail/base/disjoint_sets.hpp"

namespace wm::detail {

/// Values grouped by a small integer key, in one allocation. Each group keeps its input order.
template <class T>
class Buckets {
public:
  Buckets(std::size_t key_count, const std::vector<std::pair<Index, T>>& entries)
      : starts_(key_count + 2), values_(entries.size()) {
    for (const auto& entry : entries) ++starts_[entry.first + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const auto& [key, value] : entries) values_[starts_[key + 1]++] = value;
  }

  std::span<const T> operator[](std::size_t key) const {
    return {values_.data() + starts_[key], values_.data() + starts_[key + 1]};
  }

private:
  std::vector<Index> starts_;
  std::vector<T> values_;
};

}  // namespace wm::detail
