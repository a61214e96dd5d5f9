#pragma once

#include "wm/detail/search/sweep.hpp"

#include <algorithm>
#include <new>
#include <numeric>
#include <utility>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

WM_INLINE Sweep::Sweep(const Formula& formula, const Part& part, const SweepSettings& settings)
    : settings_(settings),
      rules_(formula, part),
      knows_group_(!settings.folds),
      order_(rules_.inputs()) {
  std::iota(order_.begin(), order_.end(), 0U);
  best_order_ = order_;
  restart(order_);
}

WM_INLINE void Sweep::restart(std::vector<Variable> order) {
  order_ = std::move(order);
  frontier_.reset();
  frontier_.emplace(program_.emplace(rules_, order_, group_), settings_.threads);
  model_.start_trial(order_);
  is_divided_ = false;
  swept_ = 0;
}

WM_INLINE void Sweep::find_symmetries(std::uint64_t steps, Meter& meter) {
  if (std::exchange(knows_group_, true)) return;
  group_ = find_automorphisms(rules_, steps, meter);
  if (!group_.empty()) restart(order_);
}

WM_INLINE void Sweep::reconsider(std::uint64_t steps, Meter& meter) {
  constexpr double steps_per_state = 6;
  constexpr double search_share = 0.1;  // Of the steps that the sweep is expected to take.
  constexpr double margin = 1.25;       // The model is no more exact than this ratio.
  // In evaluations of the model: what a useful search takes, and a search for symmetries.
  constexpr std::uint64_t least_search = 100;
  constexpr std::uint64_t symmetry_search = 800;

  model_.fit();
  meter.spend(std::uint64_t{200} * rules_.inputs());
  const auto steps_left = [&] {
    return steps_per_state * model_.states(order_, is_divided_ ? 0 : frontier_->position());
  };
  // A sweep that has outlasted the model's guess is worth a search all the same.
  expected_ = std::max(static_cast<double>(swept_) + steps_left(), 2 * static_cast<double>(swept_));
  const double due = search_share * expected_ - static_cast<double>(searched_);
  const auto budget = static_cast<std::uint64_t>(std::clamp(due, 0.0, static_cast<double>(steps)));
  const std::uint64_t greedy_order = std::uint64_t{rules_.inputs()} * rules_.inputs();
  if (budget < least_search * model_.cost() + greedy_order) return;
  const std::uint64_t for_symmetries = symmetry_search * model_.cost();
  if (expected_ > static_cast<double>(for_symmetries)) find_symmetries(for_symmetries, meter);
  searched_ += budget;
  const SweepOrder found = find_sweep_order(model_, {best_order_, model_.states(best_order_)},
                                            budget, settings_.threads, meter);
  best_order_ = found.inputs;
  if (margin * steps_per_state * found.states >= steps_left()) return;
  restart(best_order_);
  expected_ = steps_per_state * found.states;
}

WM_INLINE void Sweep::advance(Meter& meter) {
  constexpr std::size_t layers_aside = 4;
  while (frontier_->bytes() > settings_.most_bytes) {
    is_divided_ = true;
    if (frontier_->bytes_aside() > layers_aside * settings_.most_bytes ||
        !frontier_->set_aside_half()) {
      frontier_.reset();
      return;
    }
  }
  const std::uint64_t before = meter.work();
  const std::size_t position = frontier_->position();
  const std::size_t states = frontier_->advance(meter);
  if (!is_divided_) model_.observe(position, states);
  swept_ += meter.work() - before;
}

WM_INLINE void Sweep::run(std::uint64_t steps, Meter& meter) {
  try {
    if (swept_ > 0) reconsider(2 * steps, meter);
    const std::uint64_t before = meter.work();
    while (!has_failed() && !is_done() && meter.work() - before < steps) {
      meter.check();
      advance(meter);
    }
  } catch (const std::bad_alloc&) {
    frontier_.reset();
  }
}

WM_INLINE Natural Sweep::narrow_count(std::uint64_t steps, Meter& meter) const {
  constexpr std::uint64_t steps_per_state = 32;  // With the choice among them.
  const SweepProgram program(rules_, best_order_, group_);
  Frontier frontier(program, settings_.threads);
  frontier.narrow(steps / (steps_per_state * program.steps()));
  while (!frontier.is_done()) {
    meter.check();
    frontier.advance(meter);
  }
  return frontier.count();
}

// The steps that the counter may have in all, beside a sweep that is expected to take so many. It
// works on one thread, so its share of a long count must be small.
inline double counter_allowance(double sweep_steps, unsigned threads) {
  constexpr double share_of_short = 1.0 / 6;
  constexpr double share_of_long = 1.0 / 128;
  constexpr double brief = 1e7;  // Steps: a twentieth of a second.
  return std::max(share_of_long * sweep_steps,
                  std::min(share_of_short * sweep_steps, brief / threads));
}

WM_INLINE void count_by_turns(const Formula& formula, const Part& part,
                              const SweepSettings& settings, Counter& counter, Meter& meter,
                              PartCount& result) {
  constexpr std::uint64_t first_turn_per_clause = 100;  // Steps; a sweep takes half to set up.
  constexpr double bound_share = 1.0 / 128;  // Of the steps that the sweep is expected to take.
  constexpr double hopeless = 1e13;          // Steps: some hours.
  constexpr std::uint64_t longest_vain_turn = 50'000'000;  // Then it has had seconds in all.

  std::uint64_t turn = first_turn_per_clause * (part.clauses.size() + part.inputs.size());
  std::optional<Sweep> sweep;
  const auto take_stock = [&] {
    result.value = std::max({result.value, counter.lower_bound(), sweep ? sweep->count() : 0});
  };
  double bounded = static_cast<double>(turn) / 8;  // The steps of the last narrow sweep.
  counter.start(part, {});
  try {
    result.exact = counter.resume(turn / 8);
    if (!result.exact) {
      meter.spend(turn / 2);
      sweep.emplace(formula, part, settings);
    }
    for (double counted = 0; !result.exact; turn += turn / 2) {
      const std::uint64_t before = meter.work();
      sweep->run(turn, meter);
      if (sweep->is_done()) {
        result.exact = true;
        result.order = sweep->order();
        break;
      }
      // A lower bound may be all that there is time for.
      const double expected = sweep->expected_steps();
      const double for_bound = std::min(bound_share * expected, 0.5 * static_cast<double>(turn));
      if (for_bound > 2 * bounded) {
        bounded = for_bound;
        result.value = std::max(result.value,
                                sweep->narrow_count(static_cast<std::uint64_t>(for_bound), meter));
      }
      if (sweep->has_failed() || (expected > hopeless && turn > longest_vain_turn)) break;
      const double steps = std::clamp(counter_allowance(expected, settings.threads) - counted, 0.0,
                                      static_cast<double>(meter.work() - before));
      counted += steps;
      result.exact = counter.resume(static_cast<std::uint64_t>(steps));
    }
  } catch (const Interrupted&) {
    take_stock();
    throw;
  }
  take_stock();
}

}  // namespace wm::search::detail
