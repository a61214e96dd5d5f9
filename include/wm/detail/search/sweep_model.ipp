#pragma once

#include "wm/detail/search/sweep_model.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/rough_log.hpp"

namespace wm::search::detail {

WM_INLINE std::size_t SweepModel::cost() const {
  return rules_.reads().total() + 2 * std::size_t{rules_.reads().size()} +
         (2 + group_.size() / 2) * rules_.inputs();
}

WM_INLINE void SweepModel::find_cuts(std::span<const Variable> order) {
  rules_.find_lives(order, lives_);
  cuts_.assign(order.size(), {});
  for (Variable variable = 0; variable < lives_.size(); ++variable) {
    int Cut::*const tally = rules_.gathers(variable) ? &Cut::flags : &Cut::values;
    ++(cuts_[lives_[variable].first].*tally);
    --(cuts_[lives_[variable].last].*tally);
  }
  for (std::size_t i = 1; i < cuts_.size(); ++i) {
    cuts_[i].values += cuts_[i - 1].values;
    cuts_[i].flags += cuts_[i - 1].flags;
  }
  for (const Automorphism& map : group_) {
    for_each_fixed_prefix(map, order, lives_, [&](Index at) { ++cuts_[at].symmetries; });
  }
}

// An input at most doubles the states. What a symmetry saves fades as the values that it ordered
// are forgotten.
template <class Visit>
void SweepModel::foretell(const std::vector<Cut>& cuts, Weights weights, const Visit& visit) {
  constexpr int fine = 64;  // The saving is kept in such parts of the unit.
  int logarithm = 0;
  int saving = 0;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    const Cut& cut = cuts[i];
    logarithm = std::min(logarithm + sixteenths_per_bit,
                         weights.value * cut.values + weights.flag * cut.flags);
    if (saving != 0) saving -= saving / (cut.values + 1);
    visit(i, logarithm - saving / fine);
    if (cut.symmetries > 1) saving = std::max(saving, fine * rough_log(cut.symmetries));
  }
}

WM_INLINE double SweepModel::states(std::span<const Variable> order, std::size_t start) {
  find_cuts(order);
  double sum = 0;
  foretell(cuts_, weights_, [&](std::size_t position, int logarithm) {
    if (position >= start) sum += rough_power(logarithm);
  });
  return sum;
}

WM_INLINE void SweepModel::start_trial(std::span<const Variable> order) {
  find_cuts(order);
  trials_.push_back({cuts_, std::vector<int>(cuts_.size())});
}

WM_INLINE void SweepModel::observe(std::size_t inputs, std::size_t states) {
  if (inputs > 0 && states > 0) trials_.back().observed[inputs - 1] = rough_log(states);
}

// Least squares, in which the wide cuts count most, since they are where the time goes. Where the
// trials say nothing, the first guess stays.
WM_INLINE void SweepModel::fit() {
  constexpr Weights guess;
  constexpr std::int64_t trust_in_guess = 256;
  const auto square = [](std::int64_t x) { return x * x; };
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  for (int value = 2; value <= sixteenths_per_bit; ++value) {
    for (int flag = 1; flag <= sixteenths_per_bit; ++flag) {
      std::int64_t error =
          trust_in_guess * (square(value - guess.value) + square(flag - guess.flag));
      for (const Trial& trial : trials_) {
        foretell(trial.cuts, {value, flag}, [&](std::size_t position, int logarithm) {
          const int seen = trial.observed[position];
          error += (square(square(seen / sixteenths_per_bit)) / 256) * square(logarithm - seen);
        });
      }
      if (error >= least) continue;
      least = error;
      weights_ = {value, flag};
    }
  }
}

}  // namespace wm::search::detail
