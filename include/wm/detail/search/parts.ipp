#pragma once

#include "wm/detail/search/parts.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <utility>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

// The inputs that each short clause holds. One that clears a gate adds nothing to those that set
// it.
inline Lists<Variable> clause_scopes(const Formula& formula) {
  constexpr std::size_t widest = 8;
  Lists<Variable> scopes;
  std::vector<Variable> scope;
  for (std::uint32_t i = 0; i < formula.clauses.size(); ++i) {
    if (formula.roles[i] == Role::clears) continue;
    scope.clear();
    for (const Literal literal : formula.clauses[i]) {
      if (formula.is_input(variable_of(literal))) scope.push_back(variable_of(literal));
    }
    if (scope.size() >= 2 && scope.size() <= widest) scopes.add(scope);
  }
  return scopes;
}

WM_INLINE Part whole(const Formula& formula) {
  Part part{std::vector<Variable>(formula.first_gate - 1),
            std::vector<std::uint32_t>(formula.clauses.size())};
  std::iota(part.inputs.begin(), part.inputs.end(), 1U);
  std::iota(part.clauses.begin(), part.clauses.end(), 0U);
  return part;
}

WM_INLINE std::vector<Part> independent_parts(const Formula& formula, const Filters* filters) {
  DisjointSets sets(formula.variables);
  for (std::uint32_t i = 0; i < formula.clauses.size(); ++i) {
    for (const Literal literal : formula.clauses[i]) {
      sets.join(variable_of(literal), variable_of(formula.clauses[i][0]));
    }
  }
  if (filters != nullptr) filters->join(sets);

  // Every gate depends on an input, so the least member of each set is one.
  std::vector<Part> parts;
  std::vector<std::size_t> numbers(formula.first_gate);
  for (Variable input = 1; input < formula.first_gate; ++input) {
    if (sets.find(input) == input) {
      numbers[input] = parts.size();
      parts.emplace_back();
    }
    parts[numbers[sets.find(input)]].inputs.push_back(input);
  }
  for (std::uint32_t i = 0; i < formula.clauses.size(); ++i) {
    parts[numbers[sets.find(variable_of(formula.clauses[i][0]))]].clauses.push_back(i);
  }
  std::ranges::stable_sort(parts, std::greater{}, [](const Part& p) { return p.inputs.size(); });
  return parts;
}

WM_INLINE std::vector<Cube> split(const Formula& formula, std::vector<Cube> cubes,
                                  std::span<const Variable> inputs, std::size_t wanted,
                                  Meter& meter) {
  if (cubes.size() >= wanted) return cubes;
  Propagator propagator(formula, meter);
  for (bool divided = true; divided && cubes.size() < wanted;) {
    divided = false;
    for (Cube& cube : std::exchange(cubes, {})) {
      meter.check();
      if (!propagator.restart_with(cube)) continue;
      const auto open =
          std::ranges::find_if(inputs, [&](Variable input) { return propagator.is_open(input); });
      if (open == inputs.end()) {
        cubes.push_back(std::move(cube));
        continue;
      }
      divided = true;
      for (const bool value : {false, true}) {
        if (propagator.decide(literal_of(*open, value))) {
          cubes.emplace_back(cube).push_back(literal_of(*open, value));
        }
        propagator.backtrack(1);
      }
    }
  }
  return cubes;
}

WM_INLINE std::vector<Variable> branching_order(const Formula& formula,
                                                const std::vector<Part>& parts) {
  const Lists<Variable> scopes = clause_scopes(formula);
  const auto scopes_of = Lists<Index>::gather(formula.first_gate, [&](const auto& put) {
    for (Index i = 0; i < scopes.size(); ++i) {
      for (const Variable input : scopes[i]) put(input, i);
    }
  });
  std::vector<std::size_t> missing(scopes.size());
  for (Index i = 0; i < scopes.size(); ++i) missing[i] = scopes[i].size();

  std::vector<Variable> order;
  std::vector<bool> placed(formula.first_gate);
  std::vector<std::int64_t> urgency(formula.first_gate);
  std::vector<Variable> neighbours;
  for (const Part& part : parts) {
    std::priority_queue<std::pair<std::int64_t, Variable>> queue;  // Lesser inputs win ties.
    for (const Variable input : part.inputs) queue.emplace(0, ~input);
    while (!queue.empty()) {
      const Variable input = ~queue.top().second;
      queue.pop();
      if (placed[input]) continue;
      placed[input] = true;
      order.push_back(input);
      neighbours.clear();
      for (const Index scope : scopes_of[input]) {
        --missing[scope];
        for (const Variable other : scopes[scope]) {
          if (placed[other]) continue;
          urgency[other] += 256 >> missing[scope];
          neighbours.push_back(other);
        }
      }
      wm::detail::sort_unique(neighbours);
      for (const Variable other : neighbours) queue.emplace(urgency[other], ~other);
    }
  }
  return order;
}

}  // namespace wm::search::detail
