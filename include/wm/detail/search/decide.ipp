#pragma once

#include "wm/search/decide.hpp"

#include <algorithm>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/encode.hpp"
#include "wm/detail/search/learner.hpp"
#include "wm/detail/search/plan.hpp"
#include "wm/detail/search/simplify.hpp"

namespace wm::search::detail {

// For each literal of an input, whether some model has it. The learner holds one model already.
inline std::vector<bool> find_possible_literals(const Formula& formula, Learner& learner) {
  std::vector<bool> possible(2 * std::size_t{formula.first_gate});
  Cube unseen;
  const auto note_model = [&] {
    unseen.clear();
    for (Literal literal = 0; literal < possible.size(); ++literal) {
      if (learner.model()[literal] == Value::yes) possible[literal] = true;
      if (!possible[literal]) unseen.push_back(literal);
    }
  };
  note_model();
  for (Literal literal = literal_of(1); literal < possible.size(); ++literal) {
    if (possible[literal]) continue;
    learner.prefer(unseen);  // So that one model settles many inputs.
    if (learner.solve({&literal, 1}) == Learner::Answer::yes) note_model();
  }
  return possible;
}

// Leaves out each switch in turn; where there is still no model, keeps the smaller core.
inline void shrink_core(Learner& learner, Cube& core) {
  std::ranges::sort(core);
  for (std::size_t needed = 0; needed < core.size();) {
    Cube rest = core;
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(needed));
    if (learner.solve(rest) == Learner::Answer::yes) {
      ++needed;
      continue;
    }
    core = learner.core();
    std::ranges::sort(core);
  }
}

}  // namespace wm::search::detail

namespace wm::search {

WM_INLINE std::optional<Assignment> find_solution(const DecisionProblem& problem,
                                                  const Options& options) {
  detail::check_request(problem, options);
  detail::Monitor monitor(options);
  monitor.announce("searching");
  detail::Meter meter(monitor);
  detail::Facts facts(problem, options);
  facts.link(problem);
  const detail::Formula formula = encode(problem, facts, meter).formula;
  detail::Learner learner(formula, make_filters(problem, formula, options).get(), meter);
  if (learner.solve() == detail::Learner::Answer::no) return std::nullopt;
  return assignment_of(formula, learner.model());
}

WM_INLINE std::optional<IdVector<BlockId, BlockState>> block_states(const DecisionProblem& problem,
                                                                    const Options& options) {
  detail::check_request(problem, options);
  detail::Monitor monitor(options);
  detail::Meter meter(monitor);
  const detail::Formula formula = simplify(problem, options, meter);
  detail::Learner learner(formula, make_filters(problem, formula, options).get(), meter);
  if (learner.solve() == detail::Learner::Answer::no) return std::nullopt;
  const std::vector<bool> possible = detail::find_possible_literals(formula, learner);
  IdVector<BlockId, BlockState> states;
  for (const detail::Literal solid : formula.blocks) {
    const BlockState only = possible[solid] ? BlockState::solid : BlockState::hole;
    states.push_back(possible[solid] && possible[detail::negate(solid)] ? BlockState::undecided
                                                                        : only);
  }
  return states;
}

WM_INLINE std::optional<Core> find_core(const DecisionProblem& problem, const Options& options) {
  detail::check_request(problem, options);
  detail::Monitor monitor(options);
  monitor.announce("searching");
  detail::Meter meter(monitor);
  detail::Facts facts(problem, options, detail::Switches::for_pieces);
  const detail::Formula formula =
      encode(problem, facts, meter, detail::Switches::for_pieces).formula;
  detail::Learner learner(formula, make_filters(problem, formula, options).get(), meter);

  const auto first_switch =
      static_cast<detail::Variable>(formula.first_gate - problem.pieces.size());
  detail::Cube switches;
  for (detail::Variable i = first_switch; i < formula.first_gate; ++i) {
    switches.push_back(detail::literal_of(i));
  }
  if (learner.solve(switches) == detail::Learner::Answer::yes) return std::nullopt;
  switches = learner.core();
  Core core;
  try {
    detail::shrink_core(learner, switches);
  } catch (const Interrupted&) {
    core.minimal = false;
  }
  for (const detail::Literal literal : switches) {
    core.pieces.push_back(detail::variable_of(literal) - first_switch);
  }
  return core;
}

}  // namespace wm::search
