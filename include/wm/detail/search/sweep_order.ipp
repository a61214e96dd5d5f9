#pragma once

#include "wm/detail/search/sweep_order.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/scramble.hpp"
#include "wm/detail/search/threads.hpp"

namespace wm::search::detail {

// The sets of inputs for which something is remembered until all of them are placed.
struct InputScopes {
  Lists<Variable> members;
  std::vector<bool> is_flag;
  Lists<Index> of_input;

  InputScopes(const SweepRules& rules, Meter& meter) {
    std::vector<std::vector<Variable>> supports(rules.reads().size());
    for (Index i = 0; i < supports.size(); ++i) {
      std::vector<Variable>& support = supports[i];
      if (i < rules.inputs()) support = {i};
      for (const Variable read : rules.reads()[i]) {
        support.insert(support.end(), supports[read].begin(), supports[read].end());
      }
      meter.spend(4 * support.size());
      meter.check();
      wm::detail::sort_unique(support);
      if (support.size() < 2) continue;
      members.add(support);
      is_flag.push_back(i < rules.variables() && rules.gathers(i));
    }
    of_input = Lists<Index>::gather(rules.inputs(), [&](const auto& put) {
      for (Index i = 0; i < members.size(); ++i) {
        for (const Variable input : members[i]) put(input, i);
      }
    });
  }
};

// The best of some greedy orders, then threshold accepting: a form of annealing.
class OrderFinder {
public:
  OrderFinder(SweepModel model, const InputScopes& scopes, std::uint64_t seed, Meter& meter)
      : model_(std::move(model)), scopes_(scopes), meter_(meter), draws_(scramble(seed)) {}

  // Starts from `known`, if given.
  SweepOrder run(const SweepOrder* known, std::uint64_t steps) && {
    constexpr std::uint64_t greedy_share = 4;  // One step in so many.
    constexpr double first_threshold = 0.25;   // By what share the states may rise in one move.
    const std::uint64_t end = meter_.work() + steps;
    SweepOrder best = known != nullptr ? *known : greedy_start(steps / greedy_share);
    SweepOrder current = best;
    SweepOrder trial;
    const std::uint64_t start = meter_.work();
    while (meter_.work() < end) {
      const double left =
          static_cast<double>(end - meter_.work()) / static_cast<double>(end - start);
      trial.inputs = current.inputs;
      perturb(trial.inputs);
      judge(trial);
      if (trial.states - current.states > current.states * first_threshold * left * left) continue;
      std::swap(current, trial);
      if (current.states < best.states) best = current;
    }
    return best;
  }

private:
  std::uint64_t below(std::uint64_t bound) { return scramble(++draws_) % bound; }

  void judge(SweepOrder& order) {
    meter_.spend(model_.cost());
    meter_.check();
    order.states = model_.states(order.inputs);
  }

  // Each order is also tried backwards, and with the orbits of some symmetry kept together.
  SweepOrder greedy_start(std::uint64_t steps) {
    const std::uint64_t end = meter_.work() + steps;
    SweepOrder best;
    do {
      SweepOrder order{greedy_order()};
      for (int variant = 0; variant < (model_.group().empty() ? 2 : 6); ++variant) {
        std::ranges::reverse(order.inputs);
        SweepOrder trial = order;
        const Automorphism* symmetry =
            variant < 2 ? nullptr : &model_.group()[below(model_.group().size())];
        if (symmetry != nullptr) gather_orbits(trial.inputs, *symmetry);
        judge(trial);
        if (!best.inputs.empty() && trial.states >= best.states) continue;
        best = std::move(trial);
        symmetry_ = symmetry;
      }
    } while (meter_.work() < end);
    return best;
  }

  // Takes the input that comes nearest to closing scopes, and opens the fewest.
  std::vector<Variable> greedy_order() {
    constexpr std::int64_t unit = 1 << 16;
    const auto toll = static_cast<std::int64_t>(below(unit));  // For opening a scope.
    const std::int64_t flag_weight = std::int64_t{1} << below(7);
    const auto weight = [&](Index scope) { return scopes_.is_flag[scope] ? flag_weight : 8; };
    const std::uint64_t noise = std::uint64_t{8 * unit} >> below(12);
    std::vector<std::int64_t> urgency(model_.rules().inputs());
    std::vector<Variable> waiting(urgency.size());
    for (Variable input = 0; input < urgency.size(); ++input) {
      waiting[input] = input;
      urgency[input] = static_cast<std::int64_t>(below(noise));
      for (const Index scope : scopes_.of_input[input]) urgency[input] -= toll * weight(scope);
    }
    if (below(2) == 0) urgency[below(urgency.size())] = 8 * unit;
    std::vector<std::int64_t> placed(scopes_.members.size());
    std::vector<Variable> order;
    while (!waiting.empty()) {
      const auto next =
          std::ranges::max_element(waiting, {}, [&](Variable input) { return urgency[input]; });
      order.push_back(std::exchange(*next, waiting.back()));
      waiting.pop_back();
      meter_.spend(waiting.size() / 2);
      meter_.check();
      for (const Index scope : scopes_.of_input[order.back()]) {
        const std::int64_t missing = std::ssize(scopes_.members[scope]) - ++placed[scope];
        if (missing == 0) continue;
        const std::int64_t before = placed[scope] == 1 ? -toll : unit / (missing + 1);
        const std::int64_t gain = weight(scope) * (unit / missing - before);
        for (const Variable other : scopes_.members[scope]) urgency[other] += gain;
        meter_.spend(4 + scopes_.members[scope].size() / 2);
      }
    }
    return order;
  }

  void gather_orbits(std::vector<Variable>& order, const Automorphism& symmetry) {
    placed_.assign(order.size(), 0);
    std::swap(order, scratch_);
    order.clear();
    for (const Variable first : scratch_) {
      for (Variable input = first; placed_[input] == 0; input = variable_of(symmetry[input])) {
        placed_[input] = 1;
        order.push_back(input);
      }
    }
  }

  // Reverses a run, or swaps two that follow one another. Short ones are the likeliest.
  void perturb(std::vector<Variable>& order) {
    const auto after = [&](std::size_t position, std::size_t longest) {
      return std::min(order.size(), position + 1 + below(1 + below(longest)));
    };
    constexpr std::size_t short_run = 8;
    const std::size_t start = below(order.size());
    const std::size_t reach = below(4) == 0 ? order.size() : short_run;
    const bool forwards = below(2) == 0;
    const std::size_t middle = after(start, forwards ? short_run / 2 : reach);
    const std::size_t end = after(middle, forwards ? reach : short_run / 2);
    if (below(8) == 0) {
      std::reverse(order.data() + start, order.data() + end);
    } else {
      std::rotate(order.data() + start, order.data() + middle, order.data() + end);
    }
    if (symmetry_ != nullptr && below(4) != 0) gather_orbits(order, *symmetry_);
  }

  SweepModel model_;
  const InputScopes& scopes_;
  Meter& meter_;
  std::uint64_t draws_;
  const Automorphism* symmetry_ = nullptr;  // Whose orbits most moves keep together.
  std::vector<Variable> scratch_;
  std::vector<std::uint8_t> placed_;
};

WM_INLINE SweepOrder find_sweep_order(const SweepModel& model, const SweepOrder& known,
                                      std::uint64_t steps, unsigned threads, Meter& meter) {
  // Annealing stays near its start, so steps beyond a thorough run go to further starts.
  constexpr std::uint64_t moves_per_input = 200;
  const std::uint64_t thorough = moves_per_input * known.inputs.size() * model.cost();
  const InputScopes scopes(model.rules(), meter);
  std::vector<SweepOrder> found(2 * (1 + steps / (2 * thorough)));
  std::atomic<std::size_t> next = 0;
  const auto work = [&](unsigned /*thread*/) {
    Meter own(meter.monitor());
    for (std::size_t i = next++; i < found.size(); i = next++) {
      found[i] = OrderFinder(model, scopes, steps + i, own)
                     .run(i == 0 ? &known : nullptr, steps / found.size());
    }
  };
  run_on_threads(std::min<std::size_t>(threads, found.size()), work, [&] { next = found.size(); });
  meter.spend(steps);
  return *std::ranges::min_element(found, {}, &SweepOrder::states);
}

}  // namespace wm::search::detail
