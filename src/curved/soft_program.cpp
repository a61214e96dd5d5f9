#include "curved/soft_program.hpp"

#include <algorithm>

namespace wm::detail::curved {

SoftProgram::Unknown SoftProgram::add_unknown() {
  values_.push_back(0);
  costs_.push_back(0);
  inertias_.push_back(0);
  return static_cast<Unknown>(values_.size() - 1);
}

void SoftProgram::add_row(const Row& row, std::span<const Unknown> added,
                          std::span<const Unknown> taken) {
  const auto append = [&](std::span<const Unknown> unknowns) {
    for (const Unknown unknown : unknowns) {
      terms_.push_back(unknown);
      inertias_[unknown] += row.weight;
    }
    return static_cast<std::uint32_t>(terms_.size());
  };
  Entry entry{row};
  entry.first = append({});
  entry.middle = append(added);
  entry.end = append(taken);
  entry.step = row.weight / static_cast<float>(std::max(entry.end - entry.first, 1U));
  rows_.push_back(entry);
}

float SoftProgram::excess_of(const Entry& row, const std::vector<float>& values) const {
  float sum = -row.target;
  for (std::uint32_t i = row.first; i < row.middle; ++i) sum += values[terms_[i]];
  for (std::uint32_t i = row.middle; i < row.end; ++i) sum -= values[terms_[i]];
  return sum;
}

void SoftProgram::improve(int rounds) {
  std::vector<float> steps(values_.size());
  std::ranges::transform(inertias_, steps.begin(),
                         [](float inertia) { return inertia > 0 ? 1 / inertia : 0; });
  std::vector<float> ahead = values_;  // Each value, with its last change once more.
  std::vector<float> slopes;
  for (int round = 0; round < rounds; ++round) {
    slopes = costs_;
    for (Entry& row : rows_) {
      row.price = std::clamp(row.price + row.step * excess_of(row, ahead), -row.price_below,
                             row.price_above);
      if (row.price == 0) continue;
      for (std::uint32_t i = row.first; i < row.middle; ++i) slopes[terms_[i]] += row.price;
      for (std::uint32_t i = row.middle; i < row.end; ++i) slopes[terms_[i]] -= row.price;
    }
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const float next = std::clamp(values_[i] - steps[i] * slopes[i], 0.0F, 1.0F);
      ahead[i] = 2 * next - values_[i];
      values_[i] = next;
    }
  }
}

}  // namespace wm::detail::curved
