#pragma once

#include "wm/detail/search/ranking.hpp"

#include <algorithm>
#include <memory>
#include <set>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/learner.hpp"
#include "wm/detail/search/scorer.hpp"
#include "wm/detail/search/walker.hpp"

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

  Ranking run() && {
    Ranking ranking;
    try {
      if (!score_all()) {
        ranking.status = Status::limit;
        search_locally();
      }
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

  template <class Attempt>
  bool succeeds_within(std::uint64_t steps, const Attempt& attempt) {
    bool success = false;
    meter_.allow(steps);
    try {
      success = attempt();
    } catch (const Interrupted& interrupted) {
      if (interrupted.status() != Status::limit) throw;
    }
    meter_.allow(Meter::unlimited);
    return success;
  }

  // Listing is far cheaper than scoring, so it goes first, to see whether the effort covers them.
  bool score_all() {
    std::vector<Assignment> all;
    const bool complete = succeeds_within(steps_, [&] {
      Walker walker(plan_, orbits_, meter_);
      while (const Assignment* solution = walker.next()) {
        if (all.size() > steps_ / scorer_.cost()) return false;
        all.push_back(*solution);
      }
      return true;
    });
    constexpr std::size_t sample = 32;
    if (!complete && all.size() > sample) all.resize(sample);
    for (Assignment& solution : all) {
      const Score value = score(solution);
      scored_.emplace(value, std::move(solution));
      meter_.check();
    }
    return complete;
  }

  // Adds each demand, the weightiest first, that clause learning can meet together with those
  // before it. The climb then stays among the solids of that kind.
  void search_locally() {
    Demands demands{options_.connected, options_.manifold};
    std::unique_ptr<Learner> learner;
    for (const auto demand :
         {&Demands::connected, &Demands::manifold, &Demands::without_cavities}) {
      if (std::exchange(demands.*demand, true)) continue;
      std::unique_ptr<Learner> stricter = meet(demands);
      demands.*demand = stricter != nullptr;
      if (stricter) learner = std::move(stricter);
    }
    if (!learner) learner = meet(demands);
    meter_.allow(steps_);
    if (learner) climb(*learner);
  }

  // A learner that holds a model; null if there is none, or it is too hard to find.
  std::unique_ptr<Learner> meet(Demands demands) {
    const Filters filters(problem_, plan_.formula, demands);
    auto learner = std::make_unique<Learner>(plan_.formula, &filters, meter_);
    const auto attempt = [&] { return learner->solve() == Learner::Answer::yes; };
    return succeeds_within(steps_ / 2, attempt) ? std::move(learner) : nullptr;
  }

  // Forces each input in turn to change, lets the learner repair the rest with as few changes as it
  // can, and moves whenever that is better. Ends when no input helps.
  void climb(Learner& learner) {
    constexpr std::uint64_t most_conflicts = 100;
    const Variable inputs = plan_.formula.first_gate - 1;
    Cube current = literals_of(learner.model());
    Score best = admit(learner.model());
    for (Variable tried = 0, input = 0; tried < inputs; ++tried) {
      input = input % inputs + 1;
      learner.prefer(current);
      const Literal change = negate(current[input]);
      if (learner.solve({&change, 1}, most_conflicts) != Learner::Answer::yes) continue;
      if (const Score found = admit(learner.model()); found < best) {
        best = found;
        current = literals_of(learner.model());
        tried = 0;
      }
    }
  }

  [[nodiscard]] Cube literals_of(Values model) const {
    Cube literals(plan_.formula.variables);
    for (Variable variable = 0; variable < literals.size(); ++variable) {
      literals[variable] = literal_of(variable, model[literal_of(variable)] == Value::yes);
    }
    return literals;
  }

  Score admit(Values model) {
    ++meter_.statistics().solutions;
    Assignment solution = orbits_.representative(assignment_of(plan_.formula, model));
    const Score value = score(solution);
    if (is_in_shard(solution)) scored_.emplace(value, std::move(solution));
    return value;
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
                       const Orbits& orbits, Meter& meter) {
  if (plan.cubes.empty()) return {};
  if (plan.formula.first_gate == 1) {
    ++meter.statistics().solutions;
    return {.solutions = {plan.first}};
  }
  meter.monitor().announce("ranking");
  Ranking ranking = Ranker(problem, options, plan, orbits, meter).run();
  meter.monitor().announce("searching");
  return ranking;
}

}  // namespace wm::search::detail
