#pragma once

#include "wm/detail/search/ranking.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "wm/detail/base/assert.hpp"
#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/optimiser.hpp"
#include "wm/detail/search/scorer.hpp"
#include "wm/detail/search/walker.hpp"
#include "wm/search/rules.hpp"

namespace wm::search::detail {

class Ranker {
public:
  Ranker(const DecisionProblem& problem, const Options& options, const Plan& plan,
         const Orbits& orbits, Meter& meter)
      : problem_(problem),
        options_(options),
        plan_(plan),
        orbits_(orbits),
        meter_(meter),
        scorer_(problem, plan),
        // Even the largest problem has a few hundred solutions compared.
        steps_(allowance(options) * std::max<std::uint64_t>(1, scorer_.cost() / 100'000)) {}

  Ranking run(const Assignment* hint) && {
    Ranking ranking{.first_is_simplest = false};
    try {
      if (!score_all()) ranking.status = Status::limit;
      ranking.first_is_simplest = ranking.status == Status::complete || find_best(hint);
    } catch (const Interrupted& interrupted) {
      ranking.status = interrupted.status();
    }
    meter_.allow(Meter::unlimited);
    while (!scored_.empty()) {
      ranking.solutions.push_back(std::move(scored_.extract(scored_.begin()).value().second));
    }
    return ranking;
  }

private:
  Score score(const Assignment& solution) {
    meter_.spend(scorer_.cost());
    return scorer_.score(solution);
  }

  // Listing is far cheaper than scoring, so it goes first, to see whether the effort covers them.
  bool score_all() {
    std::vector<Assignment> all;
    const bool complete = meter_.succeeds_within(steps_, [&] {
      Walker walker(plan_, orbits_, meter_);
      while (const Assignment* solution = walker.next()) {
        if (all.size() > steps_ / scorer_.cost()) return false;
        all.push_back(*solution);
      }
      return true;
    });
    if (!complete && all.size() > 1) all.resize(1);
    for (Assignment& solution : all) {
      const Score value = score(solution);
      scored_.emplace(value, std::move(solution));
      meter_.check();
    }
    return complete;
  }

  // Returns whether the best is proven.
  bool find_best(const Assignment* hint) {
    const auto admit = [&](const Assignment& solution) { add(solution); };
    const Score least = optimise(problem_, options_, plan_, hint, steps_, admit, meter_);
    if (!scored_.empty() && scored_.begin()->first.coarse() <= least) return true;
    return !scored_.empty() && branch_and_bound();
  }

  void add(const Assignment& found) {
    WM_ASSERT(is_solution(problem_, found), "the optimiser gives solutions");
    ++meter_.statistics().solutions;
    Assignment solution = orbits_.representative(found);
    const Score value = score(solution);
    const bool filtered =
        (options_.connected && value.in_pieces) || (options_.manifold && value.touches_itself);
    if (!filtered && is_in_shard(solution)) scored_.emplace(value, std::move(solution));
  }

  // Walks the subtrees that could hold a simpler solid. Returns whether it came to the end.
  bool branch_and_bound() {
    constexpr std::uint64_t fewest_nodes_for_an_input = 64;  // With less it has no chance.
    const Variable inputs = plan_.formula.first_gate;
    if (steps_ / scorer_.cost() < fewest_nodes_for_an_input * inputs) return false;
    std::vector<Value> values(2 * std::size_t{inputs});
    values[always] = Value::yes;
    const auto promising = [&](const Node& node) {
      for (Variable input = 1; input < inputs; ++input) {
        const Literal solid = plan_.formula.blocks[plan_.examples[input]];
        const BlockState state = node.state(plan_.examples[input]);
        values[solid] = values[negate(solid)] = Value::open;
        if (state == BlockState::undecided) continue;
        values[solid] = state == BlockState::solid ? Value::yes : Value::no;
        values[negate(solid)] = state == BlockState::solid ? Value::no : Value::yes;
      }
      meter_.spend(scorer_.cost());
      return scorer_.bound(values) < scored_.begin()->first.coarse();
    };
    return meter_.succeeds_within(steps_, [&] {
      Walker walker(plan_, orbits_, meter_, DefaultBranching{}, promising);
      while (const Assignment* solution = walker.next()) add(*solution);
      return true;
    });
  }

  [[nodiscard]] bool is_in_shard(const Assignment& solution) const {
    const auto holds = [&](Literal literal) {
      return is_true_in(solution, plan_, variable_of(literal)) != is_negative(literal);
    };
    return std::ranges::any_of(plan_.cubes,
                               [&](const Cube& cube) { return std::ranges::all_of(cube, holds); });
  }

  const DecisionProblem& problem_;
  const Options& options_;
  const Plan& plan_;
  const Orbits& orbits_;
  Meter& meter_;
  Scorer scorer_;
  std::uint64_t steps_;
  std::set<std::pair<Score, Assignment>> scored_;
};

WM_INLINE std::uint64_t allowance(const Options& options) {
  constexpr double steps_per_effort = 4e7;
  constexpr double most = 1e14;  // Days.
  return static_cast<std::uint64_t>(std::min(options.effort * steps_per_effort, most));
}

WM_INLINE Ranking rank(const DecisionProblem& problem, const Options& options, const Plan& plan,
                       const Orbits& orbits, Meter& meter, const Assignment* hint) {
  if (plan.cubes.empty()) return {};
  if (plan.formula.first_gate == 1) {
    ++meter.statistics().solutions;
    return {.solutions = {plan.first}};
  }
  meter.monitor().announce("ranking");
  Ranking ranking = Ranker(problem, options, plan, orbits, meter).run(hint);
  meter.monitor().announce("searching");
  return ranking;
}

}  // namespace wm::search::detail
