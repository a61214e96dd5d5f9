#pragma once

#include "wm/search/closest.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "wm/detail/base/assert.hpp"
#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/descent.hpp"
#include "wm/detail/search/encode.hpp"
#include "wm/detail/search/optimiser.hpp"
#include "wm/detail/search/ranking.hpp"

namespace wm::search::detail {

// MaxSAT finds which demands to give up. The rest is an ordinary problem, which ranking solves.
class Repairer {
public:
  Repairer(const DecisionProblem& problem, const Options& options, Meter& meter)
      : problem_(problem),
        options_(options),
        meter_(meter),
        tariff_(tariff_of(problem)),
        encoding_(encode_with_switches()),
        learner_(encoding_.formula, make_filters(problem, encoding_.formula, options).get(), meter),
        descent_(problem, encoding_.formula, tariff_, meter),
        // Each model costs a pass over the formula, and a large one needs no fewer of them.
        steps_(allowance(options) *
               std::max<std::uint64_t>(2, encoding_.formula.clauses.size() / 50'000)) {
    for (const WaiverId id : tariff_.ids()) wishes_.push_back({switch_of(id), tariff_[id]});
    std::ranges::stable_sort(wishes_, std::greater{}, &Wish::weight);
    lead();
  }

  std::optional<Closest> run() && {
    try {
      MaxSat maxsat(learner_, wishes_, meter_);
      const bool ended = meter_.succeeds_within(2 * steps_, [&] {
        while (maxsat.next_model()) {
          offer_model(!maxsat.is_closed());
        }
        return true;
      });
      if (!merit_ && (ended || !find_any())) return std::nullopt;
      result_.is_cheapest = merit_->debt.weight == maxsat.lower_bound();
      const bool proven = simplify(Assignment(result_.assignment));
      result_.is_simplest = maxsat.is_closed() && try_ties(maxsat) && proven;
      if (!result_.is_simplest && merit_->debt.weight > 0) polish();
      result_.is_cheapest = merit_->debt.weight == maxsat.lower_bound();
      result_.status = result_.is_simplest ? Status::complete : Status::limit;
    } catch (const Interrupted& interrupted) {
      if (!merit_) throw;
      result_.status = interrupted.status();
    }
    result_.broken = broken_demands(problem_, result_.assignment);
    WM_ASSERT(std::isfinite(result_.broken.cost), "binding demands are met");
    return std::move(result_);
  }

private:
  Encoding encode_with_switches() {
    Facts facts(problem_, options_, Switches::for_waivers);
    return encode(problem_, facts, meter_, Switches::for_waivers);
  }

  [[nodiscard]] Literal switch_of(WaiverId waiver) const {
    return literal_of(encoding_.formula.first_gate - tariff_.size() + waiver.index());
  }

  // Each model then meets every demand that the dearer ones allow.
  void lead() {
    constexpr std::uint64_t patience = 1000;  // Conflicts.
    Cube literals;
    for (const Wish& wish : wishes_) literals.push_back(wish.literal);
    for (const Literal solid : solid_from_outside(problem_, encoding_.formula)) {
      literals.push_back(solid);
    }
    learner_.lead_with(std::move(literals), patience);
  }

  // For when the effort gave no model at all. A solution, if there is one, must not be missed.
  bool find_any() {
    Cube all;
    for (const Wish& wish : wishes_) all.push_back(wish.literal);
    if (learner_.solve_together(all) == Learner::Answer::no &&
        learner_.solve() == Learner::Answer::no) {
      return false;
    }
    offer_model(false);
    return true;
  }

  void keep_current() {
    const Merit& merit = descent_.merit();
    if ((options_.connected && merit.pieces > 1) || (options_.manifold && merit.contacts > 0))
      return;
    if (merit_ && merit >= *merit_) return;
    merit_ = merit;
    result_.assignment = descent_.assignment();
  }

  void descend() {
    try {
      descent_.descend();
    } catch (const Interrupted&) {
      keep_current();
      throw;
    }
    keep_current();
  }

  void offer_model(bool improve) {
    descent_.start_from(assignment_of(encoding_.formula, learner_.model()));
    keep_current();
    if (improve) descend();
  }

  // Offers the simplest assignment that breaks no more than this one. Returns whether it is proven.
  bool simplify(const Assignment& start) {
    const BrokenDemands broken = broken_demands(problem_, start);
    const DecisionProblem rest = waive(problem_, broken.waivers);
    const Plan plan = make_plan(rest, options_, meter_);
    Ranking ranking = rank(rest, options_, plan, {}, meter_, broken.empty() ? nullptr : &start);
    if (!ranking.solutions.empty()) {
      if (broken.empty()) merit_.reset();
      descent_.start_from(ranking.solutions.front());
      keep_current();
    }
    if (ranking.status == Status::deadline || ranking.status == Status::cancelled) {
      throw Interrupted(ranking.status);
    }
    simplified_ = broken;
    return ranking.first_is_simplest;
  }

  // The switches of the demands that simplify() has just done without.
  [[nodiscard]] Cube waived_switches() const {
    Cube switches;
    for (const WaiverId waiver : simplified_.waivers) switches.push_back(switch_of(waiver));
    return switches;
  }

  // Goes through the other sets of demands that cost as little. Returns whether those were all,
  // each with its simplest solid proven.
  bool try_ties(const MaxSat& maxsat) {
    const std::uint64_t end = meter_.work() + steps_ / 2;
    bool proven = true;
    while (!simplified_.empty()) {
      learner_.add_clause(waived_switches());
      auto answer = Learner::Answer::unknown;
      meter_.succeeds_within(steps_ / 2, [&] {
        answer = learner_.solve_together(maxsat.assumptions());
        return true;
      });
      if (answer == Learner::Answer::no) break;
      if (answer == Learner::Answer::unknown || meter_.work() > end) return false;
      proven = simplify(assignment_of(encoding_.formula, learner_.model())) && proven;
    }
    return proven;
  }

  // A descent that reads the costs can trade one broken demand for another.
  void polish() {
    descent_.start_from(result_.assignment);
    descent_.forget_tried_faces();
    meter_.succeeds_within(steps_ / 2, [&] {
      descend();
      return true;
    });
  }

  const DecisionProblem& problem_;
  const Options& options_;
  Meter& meter_;
  Tariff tariff_;
  Encoding encoding_;
  Learner learner_;
  Descent descent_;
  std::uint64_t steps_;
  std::vector<Wish> wishes_;
  std::optional<Merit> merit_;  // Of `result_.assignment`.
  BrokenDemands simplified_;
  Closest result_;
};

}  // namespace wm::search::detail

namespace wm::search {

WM_INLINE DecisionProblem waive(DecisionProblem problem, std::span<const WaiverId> waivers) {
  const auto is_waived = [&](const auto& demand) {
    return demand.waiver.valid() && std::ranges::find(waivers, demand.waiver) != waivers.end();
  };
  if (!waivers.empty()) problem.linked.clear();  // They follow from all the demands together.
  for (DecisionProblem::Piece& piece : problem.pieces) {
    if (is_waived(piece)) piece = {.view = piece.view, .blank = true};
  }
  std::erase_if(problem.fillings, is_waived);
  return problem;
}

WM_INLINE std::optional<Closest> find_closest(const DecisionProblem& problem,
                                              const Options& options) {
  Options whole = options;
  whole.symmetries.clear();
  whole.shard = {};
  detail::check_request(problem, whole);
  detail::Monitor monitor(whole);
  monitor.announce("searching");
  detail::Meter meter(monitor);
  std::optional<Closest> closest = detail::Repairer(problem, whole, meter).run();
  meter.flush();
  if (closest) closest->statistics = monitor.statistics();
  return closest;
}

}  // namespace wm::search
