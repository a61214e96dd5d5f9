#pragma once

#include "wm/detail/search/filters.hpp"

#include <algorithm>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

inline std::vector<Variable> inputs_of(const Patches& patches) {
  std::vector<Variable> inputs;
  for (const Condition& node : patches.nodes()) {
    for (const Variable variable : node.variables()) {
      if (variable != 0) inputs.push_back(variable);
    }
  }
  wm::detail::sort_unique(inputs);
  return inputs;
}

inline void join_inputs(const Patches& patches, DisjointSets& variables) {
  const std::vector<Variable> inputs = inputs_of(patches);
  for (const Variable input : inputs) variables.join(input, inputs.front());
}

WM_INLINE Filters::Filters(const DecisionProblem& problem, const Formula& formula, Demands demands)
    : first_gate_(formula.first_gate) {
  if (demands.connected) pieces_ = block_patches(problem, formula.blocks, true);
  if (demands.without_cavities) spaces_ = block_patches(problem, formula.blocks, false);
  if (demands.manifold) contacts_ = find_contacts(problem, formula.blocks);
  checked_in_.resize(contacts_.size());
  contacts_of_ = Lists<Index>::gather(first_gate_, [&](const auto& put) {
    for (Index i = 0; i < contacts_.size(); ++i) {
      for (const Variable input : inputs_of(contacts_[i].faces())) put(input, i);
    }
  });
}

WM_INLINE bool Filters::prune(Propagator& propagator, Meter& meter) {
  return keep_connected(propagator, meter) && stays_manifold(propagator, meter);
}

WM_INLINE bool Filters::keep_connected(Propagator& propagator, Meter& meter) {
  while (pieces_) {
    meter.spend(pieces_->cost());
    const std::size_t pieces = pieces_->count(propagator.values());
    if (pieces != 1) return pieces == 0;
    const std::size_t before = propagator.trail().size();
    for (Index node = 0; node < pieces_->nodes().size(); ++node) {
      const Literal solid = pieces_->nodes()[node].literal();
      if (propagator.value(solid) == Value::open && !pieces_->is_in_group(node)) {
        propagator.assign(negate(solid));
      }
    }
    if (propagator.trail().size() == before) break;
    if (!propagator.propagate()) return false;
  }
  return true;
}

WM_INLINE bool Filters::stays_manifold(const Propagator& propagator, Meter& meter) {
  ++round_;
  for (const Literal literal :
       propagator.trail().subspan(propagator.start_of(propagator.level()))) {
    if (variable_of(literal) >= first_gate_) continue;
    for (const Index i : contacts_of_[variable_of(literal)]) {
      if (std::exchange(checked_in_[i], round_) == round_) continue;
      meter.spend(contacts_[i].faces().cost());
      if (contacts_[i].touches(propagator.values())) return false;
    }
  }
  return true;
}

WM_INLINE std::vector<std::vector<Literal>> Filters::objections(Values values, Meter& meter) {
  std::vector<std::vector<Literal>> clauses;
  for (Contact& contact : contacts_) {
    meter.spend(contact.faces().cost());
    if (contact.touches(values)) contact.explain(values, clauses);
  }
  for (std::optional<Patches>* single : {&pieces_, &spaces_}) {
    if (!*single) continue;
    Patches& patches = **single;
    meter.spend(patches.cost());
    if (patches.count(values) > 1) patches.explain(values, clauses);
  }
  return clauses;
}

WM_INLINE void Filters::join(DisjointSets& variables) const {
  for (const Contact& contact : contacts_) join_inputs(contact.faces(), variables);
  if (!pieces_) return;
  const std::vector<Condition>& nodes = pieces_->nodes();
  if (std::ranges::count_if(nodes, &Condition::is_always) != 1) {
    join_inputs(*pieces_, variables);
    return;
  }
  // With one body that is always there, each cluster of open blocks must reach it by itself.
  for (const auto& [a, b] : pieces_->links()) {
    if (nodes[a].is_always() || nodes[b].is_always()) continue;
    variables.join(variable_of(nodes[a].literal()), variable_of(nodes[b].literal()));
  }
}

WM_INLINE std::shared_ptr<const Filters> make_filters(const DecisionProblem& problem,
                                                      const Formula& formula,
                                                      const Options& options) {
  if (!options.connected && !options.manifold) return nullptr;
  return std::make_shared<Filters>(problem, formula, Demands{options.connected, options.manifold});
}

}  // namespace wm::search::detail
