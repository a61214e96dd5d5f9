#pragma once

#include "wm/detail/search/facts.hpp"

#include <algorithm>
#include <utility>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

WM_INLINE Facts::Facts(const DecisionProblem& problem, const Options& options, Switches switches)
    : blocks_(static_cast<Variable>(problem.block_count())),
      parents_(problem.block_count() + problem.edges.size()) {
  for (Variable i = 0; i < parents_.size(); ++i) parents_[i] = literal_of(i);
  for (const Choice& choice : options.assumptions) {
    equate(solid(choice.block), choice.solid ? always : never);
  }
  const auto binds = [&](WaiverId waiver) {
    return switches != Switches::for_waivers || !waiver.valid();
  };
  for (const DecisionProblem::Filling& filling : problem.fillings) {
    if (binds(filling.waiver)) equate(solid(filling.block), filling.solid ? always : never);
  }
  for (const EdgeId id : problem.edges.ids()) {
    if (problem.edges[id].rule == DecisionProblem::Rule::must_exist) equate(exists(id), always);
    if (problem.edges[id].rule == DecisionProblem::Rule::must_vanish) rule_out(problem, id);
  }
  for (const DecisionProblem::Piece& piece : problem.pieces) {
    if (!piece.blank || switches == Switches::for_pieces || !binds(piece.waiver)) continue;
    for (const DecisionProblem::Candidate& candidate : piece.candidates) {
      if (!candidate.cover.empty()) break;
      if (!candidate.optional) rule_out(problem, candidate.edge);
    }
  }
}

// At an edge that vanishes, a face that nothing continues cannot be on.
WM_INLINE void Facts::rule_out(const DecisionProblem& problem, EdgeId id) {
  const DecisionProblem::Edge& edge = problem.edges[id];
  equate(exists(id), never);
  for (std::uint32_t i = 0; i < edge.ring.size(); ++i) {
    if (std::ranges::any_of(edge.flat, [&](auto pair) { return pair[0] == i || pair[1] == i; })) {
      continue;
    }
    const DecisionProblem::Face& face = problem.faces[edge.ring[i].face];
    equate(solid(face.front), solid(face.back));
  }
}

WM_INLINE void Facts::link(const DecisionProblem& problem) {
  for (const std::vector<EdgeId>& group : problem.linked) {
    for (const EdgeId edge : group) equate(exists(edge), exists(group.front()));
  }
}

WM_INLINE Facts::Statement Facts::simplest(Statement statement) {
  while (true) {
    Statement& parent = parents_[variable_of(statement)];
    if (variable_of(parent) == variable_of(statement)) return statement;
    parent = substitute(parent, parents_[variable_of(parent)]);
    statement = substitute(statement, parent);
  }
}

WM_INLINE bool Facts::equate(Statement a, Statement b) {
  a = simplest(a);
  b = simplest(b);
  if (a == negate(b)) contradictory_ = true;
  if (variable_of(a) == variable_of(b)) return false;
  if (a > b) std::swap(a, b);
  parents_[variable_of(b)] = substitute(b, a);
  return true;
}

}  // namespace wm::search::detail
