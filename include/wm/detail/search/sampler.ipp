#pragma once

#include "wm/detail/search/sampler.hpp"

#include <bit>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/scramble.hpp"

namespace wm::search::detail {

WM_INLINE Sampler::Sampler(const Plan& plan, const Orbits& orbits, std::uint64_t seed, Meter& meter)
    : orbits_(orbits), means_(plan, meter), state_(scramble(seed)) {
  meter.monitor().announce("counting");
  for (Part& part : independent_parts(plan.formula, plan.filters.get())) {
    size_ *= parts_.emplace_back(means_, std::move(part)).size();
  }
  meter.monitor().announce("searching");
}

// SplitMix64. The distributions of the standard library differ from one library to the next.
WM_INLINE std::uint64_t Sampler::random_word() {
  return scramble(state_ += 0x9e3779b97f4a7c15U);
}

// Draws as many bits as the bound has, until they are less.
WM_INLINE Natural Sampler::below(const Natural& bound) {
  constexpr std::uint32_t base = 1U << 31U;
  Natural rest = bound;
  std::uint32_t top = rest.divide(base);
  std::size_t lower_digits = 0;
  for (; rest != 0; ++lower_digits) top = rest.divide(base);
  while (true) {
    Natural number = random_word() % std::bit_ceil(std::uint64_t{top} + 1);
    for (std::size_t i = 0; i < lower_digits; ++i) number = number * base + random_word() % base;
    if (number < bound) return number;
  }
}

WM_INLINE const Assignment* Sampler::next() {
  while (size_ != drawn_.size()) {
    Assignment solution = means_.plan.first;
    for (Census& part : parts_) part.apply(below(part.size()), solution);
    const auto [entry, is_new] = drawn_.insert(std::move(solution));
    if (is_new && orbits_.size_if_representative(*entry) != 0) return &*entry;
  }
  return nullptr;
}

}  // namespace wm::search::detail
