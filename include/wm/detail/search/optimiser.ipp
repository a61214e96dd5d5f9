#pragma once

#include "wm/detail/search/optimiser.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/descent.hpp"
#include "wm/detail/search/relaxation.hpp"

namespace wm::search::detail {

// Clause learning proposes solids, which a descent by the true order then simplifies. The proposals
// are, in turn: the fullest solid; the models on the way to the relaxation's optimum; solids with
// better topology; and the best so far, with one face forced to move and the rest repaired.
class Optimiser {
public:
  Optimiser(const DecisionProblem& problem, const Options& options, const Plan& plan,
            std::uint64_t steps, Meter& meter)
      : problem_(problem),
        options_(options),
        plan_(plan),
        steps_(steps),
        meter_(meter),
        learner_(plan.formula, plan.filters.get(), meter),
        relaxation_(problem, plan.formula, learner_),
        descent_(problem, plan.formula, {}, meter),
        fullest_(solid_from_outside(problem, plan.formula)) {}

  void run(const Assignment* hint) {
    phase(steps_, [&] {
      if (hint != nullptr) descend_from(*hint);
      learner_.lead_with(fullest_, patience);
      if (learner_.solve() == Learner::Answer::yes) descend_from(model_of(learner_));
    });
    if (found_.empty()) keep(plan_.first);
    phase(2 * steps_, [&] { solve_relaxation(); });
    mend_topology();
    phase(2 * steps_, [&] { search_neighbourhoods(); });
    phase(steps_ / 2, [&] { add_runners_up(); });
  }

  [[nodiscard]] Score least_score() const { return relaxation_.least_score(lower_bound_); }

  void hand_over(const std::function<void(const Assignment&)>& admit) const {
    for (const auto& [merit, solution] : found_) admit(solution);
    for (const Assignment& solution : runners_up_) admit(solution);
  }

private:
  // Conflicts after which the learner leaves the order that gives simple solids.
  static constexpr std::uint64_t patience = 1000;
  static constexpr std::size_t most_kept = 24;

  template <class Work>
  void phase(std::uint64_t steps, const Work& work) {
    meter_.succeeds_within(steps, [&] {
      work();
      return true;
    });
  }

  [[nodiscard]] Assignment model_of(const Learner& learner) const {
    return assignment_of(plan_.formula, learner.model());
  }
  [[nodiscard]] const Merit& best_merit() const { return found_.begin()->first; }
  [[nodiscard]] const Assignment& best() const { return found_.begin()->second; }

  void keep_current() {
    const Merit& merit = descent_.merit();
    const bool filtered =
        (options_.connected && merit.pieces > 1) || (options_.manifold && merit.contacts > 0);
    if (!filtered) found_.emplace(merit, descent_.assignment());
    if (found_.size() > most_kept) found_.erase(std::prev(found_.end()));
  }

  void keep(const Assignment& solution) {
    descent_.start_from(solution);
    keep_current();
  }

  void descend_from(const Assignment& solution) {
    keep(solution);
    try {
      descent_.descend();
    } catch (const Interrupted&) {
      keep_current();
      throw;
    }
    keep_current();
  }

  // Makes the learner grant these wishes where it can, and then fill the blocks as `blocks` has it.
  static void lead(Learner& learner, Cube wishes, const Cube& blocks) {
    wishes.insert(wishes.end(), blocks.begin(), blocks.end());
    learner.lead_with(std::move(wishes), patience);
  }

  // The blocks of a solution, from the outside inward.
  [[nodiscard]] Cube blocks_of(const Assignment& solution) const {
    Cube literals;
    for (const Literal literal : fullest_) {
      const Variable input = variable_of(literal);
      literals.push_back(literal_of(input, is_true_in(solution, plan_, input)));
    }
    return literals;
  }

  void solve_relaxation() {
    Cube wishes;
    for (const Wish& wish : relaxation_.wishes()) wishes.push_back(wish.literal);
    lead(learner_, wishes, fullest_);
    MaxSat maxsat(learner_, relaxation_.wishes(), meter_);
    while (maxsat.next_model()) {
      lower_bound_ = maxsat.lower_bound();
      descend_from(model_of(learner_));
    }
  }

  // Adds each demand, the weightiest first, that clause learning can meet together with those
  // before it.
  void mend_topology() {
    Demands demands{options_.connected, options_.manifold};
    const auto try_demand = [&](bool Demands::*demand, bool met) {
      if (std::exchange(demands.*demand, true) || met) return;
      const Filters filters(problem_, plan_.formula, demands);
      Learner learner(plan_.formula, &filters, meter_);
      learner.prefer(blocks_of(best()));
      demands.*demand = meter_.succeeds_within(
          steps_ / 2, [&] { return learner.solve() == Learner::Answer::yes; });
      if (demands.*demand) phase(steps_ / 2, [&] { descend_from(model_of(learner)); });
    };
    try_demand(&Demands::connected, best_merit().pieces == 1);
    try_demand(&Demands::manifold, best_merit().contacts == 0);
    try_demand(&Demands::without_cavities, best_merit().cavities == 0);
  }

  [[nodiscard]] bool is_proven() const {
    const Merit& merit = best_merit();
    const Score least = least_score();
    return merit.pieces == 1 && merit.contacts == 0 && merit.cavities == 0 &&
           std::cmp_equal(merit.hidden_slopes, least.hidden_slopes) &&
           std::cmp_equal(merit.broken_twins, least.broken_twins) &&
           std::cmp_equal(merit.faces, least.faces);
  }

  // Each face's layers, then each input by itself, are forced to change. Ends when none helps.
  void search_neighbourhoods() {
    constexpr std::uint64_t most_conflicts = 200;
    descent_.forget_tried_faces();
    descend_from(Assignment(best()));
    std::size_t next = 0;
    for (bool improved = true; improved && !is_proven();) {
      const auto [merit, current] = *found_.begin();
      descent_.return_to(current);
      std::vector<Cube> changes = descent_.layers();
      const Cube blocks = blocks_of(current);
      if (blocks.size() <= changes.size()) {
        for (const Literal literal : blocks) changes.push_back({negate(literal)});
      }
      lead(learner_, relaxation_.granted(current), blocks);
      improved = false;
      for (std::size_t tried = 0; tried < changes.size() && !improved; ++tried) {
        const Cube& change = changes[next++ % changes.size()];
        if (learner_.solve_together(change, most_conflicts) != Learner::Answer::yes) continue;
        descend_from(model_of(learner_));
        improved = best_merit() < merit;
        if (!improved) descent_.return_to(current);
      }
    }
  }

  void add_runners_up() {
    descent_.return_to(best());
    runners_up_ = descent_.neighbours(most_kept);
  }

  const DecisionProblem& problem_;
  const Options& options_;
  const Plan& plan_;
  std::uint64_t steps_;
  Meter& meter_;
  Learner learner_;
  Relaxation relaxation_;
  Descent descent_;
  Cube fullest_;
  Weight lower_bound_ = 0;
  std::set<std::pair<Merit, Assignment>> found_;
  std::vector<Assignment> runners_up_;
};

WM_INLINE Cube solid_from_outside(const DecisionProblem& problem, const Formula& formula) {
  const auto neighbours = Lists<Index>::gather(problem.block_count(), [&](const auto& put) {
    for (const auto& face : problem.faces) {
      put(face.front.index(), face.back.index());
      put(face.back.index(), face.front.index());
    }
  });
  Marks blocks(problem.block_count());
  Marks inputs(formula.first_gate);
  inputs.add(0);
  Cube literals;
  std::size_t next = 0;
  for (Index first = 0; first < problem.block_count(); ++first) {
    for (blocks.add(first); next < blocks.items().size(); ++next) {
      const Index block = blocks.items()[next];
      for (const Index neighbour : neighbours[block]) blocks.add(neighbour);
      const Literal solid = formula.blocks[BlockId{block}];
      if (inputs.add(variable_of(solid))) literals.push_back(solid);
    }
  }
  if (problem.worths.empty()) return literals;
  // What is not worth keeping is likely to be open. Filling it first would give the part's mould.
  std::vector<double> worths(2 * std::size_t{formula.first_gate});
  for (const BlockId block : problem.worths.ids())
    worths[formula.blocks[block]] += problem.worths[block];
  std::ranges::stable_sort(literals, std::greater{}, [&](Literal solid) { return worths[solid]; });
  for (Literal& solid : literals) solid = worths[solid] > 0 ? solid : negate(solid);
  return literals;
}

WM_INLINE Score optimise(const DecisionProblem& problem, const Options& options, const Plan& plan,
                         const Assignment* hint, std::uint64_t steps,
                         const std::function<void(const Assignment&)>& admit, Meter& meter) {
  Optimiser optimiser(problem, options, plan, steps, meter);
  try {
    optimiser.run(hint);
  } catch (const Interrupted&) {
    optimiser.hand_over(admit);
    throw;
  }
  optimiser.hand_over(admit);
  return optimiser.least_score();
}

}  // namespace wm::search::detail
