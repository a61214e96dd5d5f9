#pragma once

#include "wm/detail/search/plan.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/learner.hpp"
#include "wm/detail/search/parts.hpp"
#include "wm/detail/search/scramble.hpp"
#include "wm/detail/search/simplify.hpp"
#include "wm/detail/search/tabulator.hpp"

namespace wm::search::detail {

// Renumbers the inputs in the order of branching, and signs them so that they are false in `model`.
inline Formula arrange(const Formula& formula, Values model) {
  std::vector<Literal> images(formula.variables);
  for (Variable gate = formula.first_gate; gate < formula.variables; ++gate) {
    images[gate] = literal_of(gate);
  }
  Variable number = 0;
  for (const Variable input : branching_order(formula, independent_parts(formula))) {
    images[input] = literal_of(++number, model[literal_of(input)] == Value::no);
  }
  return rewrite(formula, std::move(images));
}

inline void index_blocks(Plan& plan) {
  const Formula& formula = plan.formula;
  const auto blocks = Lists<BlockId>::gather(formula.first_gate, [&](const auto& put) {
    for (const BlockId block : formula.blocks.ids()) put(variable_of(formula.blocks[block]), block);
  });
  for (Variable input = 0; input < formula.first_gate; ++input) {
    std::vector<Bits> flips;
    for (const BlockId block : blocks[input]) {
      const std::size_t word = block.index() / 64;
      if (flips.empty() || flips.back().word != word) flips.push_back({word, 0});
      flips.back().mask |= std::uint64_t{1} << (block.index() % 64);
    }
    plan.flips.add(flips);
    plan.examples.push_back(blocks[input].front());
  }
}

// The product of the solutions of the last parts, as far as they are small.
inline Tail tabulate_last_parts(const Formula& formula, const std::vector<Part>& parts,
                                Meter& meter) {
  constexpr std::size_t most_rows = std::size_t{1} << 16U;
  const Propagator propagator(formula, meter);
  Tabulator tabulator(formula, meter);
  Tail tail{.first = formula.first_gate, .rows = {0}};
  for (const auto& part : std::views::reverse(parts)) {
    const std::size_t width = formula.first_gate - tail.first;
    if (part.inputs.size() > std::min(Tabulator::most_inputs, 64 - width)) break;
    const std::vector<Variable> inputs(part.inputs.rbegin(), part.inputs.rend());
    const auto rows = tabulator.rows(propagator.values(), part.clauses, inputs);
    if (rows.size() * tail.rows.size() > most_rows) break;
    const std::vector<std::uint64_t> later = std::exchange(tail.rows, {});
    for (const std::uint64_t row : rows) {
      for (const std::uint64_t rest : later) tail.rows.push_back(row << width | rest);
    }
    tail.first = part.inputs.front();
  }
  return tail;
}

inline std::vector<std::uint32_t> clauses_depending_on(const Formula& formula,
                                                       Variable first_input) {
  std::vector<bool> depends(formula.variables);
  for (Variable input = first_input; input < formula.first_gate; ++input) depends[input] = true;
  const auto is_affected = [&](std::uint32_t clause) {
    return std::ranges::any_of(formula.clauses[clause],
                               [&](Literal literal) { return depends[variable_of(literal)]; });
  };
  for (std::uint32_t i = 0; i < formula.clauses.size(); ++i) {
    if (formula.roles[i] != Role::constraint && is_affected(i)) {
      depends[variable_of(formula.clauses[i][0])] = true;
    }
  }
  std::vector<std::uint32_t> clauses = whole(formula).clauses;
  std::erase_if(clauses, [&](std::uint32_t clause) { return !is_affected(clause); });
  return clauses;
}

inline Tail choose_tail(const Formula& formula, const std::vector<Part>& parts, Meter& meter) {
  const auto width = std::min<Variable>(Tabulator::most_inputs, formula.first_gate - 1);
  const Variable first = formula.first_gate - width;
  Tail tail = tabulate_last_parts(formula, parts, meter);
  if (tail.first <= first) return tail;
  return {.first = first, .clauses = clauses_depending_on(formula, first)};
}

// Subtrees differ greatly in size, so each shard takes many. Their turns are shuffled, since a
// fixed stride would give one shard the same value of the last input every time.
inline std::vector<Cube> shard_cubes(const Formula& formula, Shard shard, Meter& meter) {
  if (shard.count == 1) return {Cube{}};
  const std::size_t wanted = std::min(std::size_t{256} * shard.count, std::size_t{1} << 18U);
  std::vector<Cube> all = split(formula, {Cube{}}, whole(formula).inputs, wanted, meter);
  std::vector<Cube> own;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const std::size_t turn = i + scramble(i / shard.count) % shard.count;
    if (turn % shard.count == shard.index) own.push_back(std::move(all[i]));
  }
  return own;
}

WM_INLINE Plan make_counting_plan(const DecisionProblem& problem, const Options& options,
                                  Meter& meter, const BlockPermutation* fixed_by) {
  Plan plan{.formula = simplify(problem, options, meter, fixed_by)};
  {
    Learner learner(plan.formula, make_filters(problem, plan.formula, options).get(), meter);
    if (learner.solve() == Learner::Answer::no) return plan;
    plan.first = assignment_of(plan.formula, learner.model());
    plan.formula = arrange(plan.formula, learner.model());
  }
  index_blocks(plan);
  meter.statistics().components = independent_parts(plan.formula).size();
  plan.filters = make_filters(problem, plan.formula, options);
  plan.tail = {.first = plan.formula.first_gate};
  plan.cubes = shard_cubes(plan.formula, options.shard, meter);
  return plan;
}

WM_INLINE Plan make_plan(const DecisionProblem& problem, const Options& options, Meter& meter) {
  Plan plan = make_counting_plan(problem, options, meter);
  // The filters must see every node, so with them there is no tail.
  if (!plan.filters && !plan.cubes.empty())
    plan.tail = choose_tail(plan.formula, independent_parts(plan.formula), meter);
  return plan;
}

WM_INLINE Aids::Aids(const Plan& plan, Meter& meter)
    : plan_(plan),
      meter_(meter),
      filters_(plan.filters ? std::make_unique<Filters>(*plan.filters) : nullptr),
      tabulator_(std::make_unique<Tabulator>(plan.formula, meter)) {}

WM_INLINE Aids::~Aids() = default;

WM_INLINE bool Aids::passes_filters(Propagator& propagator) {
  return filters_->prune(propagator, meter_);
}

WM_INLINE bool Aids::expand(const Propagator& propagator, Leaf& leaf) {
  const Tail& tail = plan_.tail;
  leaf.inputs.clear();
  for (Variable input = plan_.formula.first_gate; input-- > tail.first;) {
    if (propagator.is_open(input)) leaf.inputs.push_back(input);
  }
  if (!tail.rows.empty()) {
    if (leaf.inputs.size() < plan_.formula.first_gate - tail.first) return false;
    leaf.rows = tail.rows;
    return true;
  }
  constexpr std::size_t fewest_inputs = 4;
  if (leaf.inputs.size() < fewest_inputs) return false;
  leaf.rows = tabulator_->rows(propagator.values(), tail.clauses, leaf.inputs);
  return true;
}

WM_INLINE std::optional<std::size_t> Aids::refute(std::span<const Literal> path) {
  if (!learner_) learner_ = std::make_unique<Learner>(plan_.formula, plan_.filters.get(), meter_);
  if (learner_->solve(path) == Learner::Answer::yes) return std::nullopt;
  return learner_->refuted_prefix();
}

}  // namespace wm::search::detail
