#include "curved/soft_program.hpp"

#include <algorithm>

namespace wm::detail::curved {

SoftProgram::Unknown SoftProgram::add_unknown() {
  values_.push_back(0);
  costs_.push_back(0);
  sizes_.push_back(1);
  inertias_.push_back(0);
  return static_cast<Unknown>(values_.size() - 1);
}

SoftProgram::Unknown SoftProgram::add_sum(std::span<const Unknown> parts) {
  if (parts.size() == 1) return parts[0];
  const Unknown name = add_unknown();
  sizes_[name] = static_cast<float>(parts.size());
  sums_.push_back({name, append(parts)});
  return name;
}

void SoftProgram::add_row(const Row& row, std::span<const Unknown> added,
                          std::span<const Unknown> taken) {
  Entry entry{row, append(added), append(taken)};
  const Terms all{entry.added.first, entry.taken.end};
  spread(row.weight, all, inertias_);
  entry.step = row.weight / std::max(total(all, sizes_), 1.0F);
  rows_.push_back(entry);
}

void SoftProgram::improve(int rounds) {
  std::vector<float> steps = inertias_;
  for (const Sum& sum : sums_) spread(inertias_[sum.name], sum.parts, steps);
  for (float& step : steps) step = step > 0 ? 1 / step : 0;
  std::vector<float> ahead = values_;  // Each value, with its last change once more.
  std::vector<float> slopes;
  for (int round = 0; round < rounds; ++round) {
    fill_sums(ahead);
    slopes = costs_;
    for (Entry& row : rows_) {
      row.price = std::clamp(row.price + row.step * excess_of(row, ahead), -row.price_below,
                             row.price_above);
      if (row.price == 0) continue;
      spread(row.price, row.added, slopes);
      spread(-row.price, row.taken, slopes);
    }
    for (const Sum& sum : sums_) {
      if (slopes[sum.name] != 0) spread(slopes[sum.name], sum.parts, slopes);
    }
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const float next = std::clamp(values_[i] - steps[i] * slopes[i], 0.0F, 1.0F);
      ahead[i] = 2 * next - values_[i];
      values_[i] = next;
    }
  }
  fill_sums(values_);
}

SoftProgram::Terms SoftProgram::append(std::span<const Unknown> unknowns) {
  const auto first = static_cast<std::uint32_t>(terms_.size());
  terms_.insert(terms_.end(), unknowns.begin(), unknowns.end());
  return {first, static_cast<std::uint32_t>(terms_.size())};
}

float SoftProgram::total(Terms terms, const std::vector<float>& values) const {
  float sum = 0;
  for (std::uint32_t i = terms.first; i < terms.end; ++i) sum += values[terms_[i]];
  return sum;
}

void SoftProgram::spread(float amount, Terms terms, std::vector<float>& values) const {
  for (std::uint32_t i = terms.first; i < terms.end; ++i) values[terms_[i]] += amount;
}

void SoftProgram::fill_sums(std::vector<float>& values) const {
  for (const Sum& sum : sums_) values[sum.name] = total(sum.parts, values);
}

float SoftProgram::excess_of(const Entry& row, const std::vector<float>& values) const {
  return total(row.added, values) - total(row.taken, values) - row.target;
}

}  // namespace wm::detail::curved
