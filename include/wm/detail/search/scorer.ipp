#pragma once

#include "wm/detail/search/scorer.hpp"

#include <algorithm>
#include <cmath>

#include "wm/detail/base/inline.hpp"
#include "wm/search/rules.hpp"

namespace wm::search::detail {

WM_INLINE Scorer::Scorer(const DecisionProblem& problem, const Plan& plan)
    : problem_(problem),
      plan_(plan),
      pieces_(block_patches(problem, plan.formula.blocks, true)),
      spaces_(block_patches(problem, plan.formula.blocks, false)),
      faces_(face_patches(problem, plan.formula.blocks)),
      contacts_(find_contacts(problem, plan.formula.blocks)),
      values_(2 * std::size_t{plan.formula.first_gate}) {
  values_[always] = Value::yes;
  find_open_corners();
  weigh_inputs();
  for (const FaceId face : problem.faces.ids()) {
    if (problem.faces[face].hidden_slope && !problem.faces[face].cut) slopes_.push_back(face);
  }
  std::ranges::stable_sort(slopes_, {}, [&](FaceId face) { return problem.faces[face].surface; });
  cost_ = values_.size() + slopes_.size() + problem.twins.size() + plan.first.words().size() +
          pieces_.cost() + spaces_.cost() + faces_.cost() + 4 * open_edges_.size() +
          open_corners_.total();
  for (const Contact& contact : contacts_) cost_ += contact.faces().cost();
}

WM_INLINE void Scorer::find_open_corners() {
  IdVector<EdgeId, bool> is_open(problem_.edges.size());
  exists_.resize(problem_.edges.size());
  for (const EdgeId id : problem_.edges.ids()) {
    const DecisionProblem::Edge& edge = problem_.edges[id];
    if (edge.duplicate) continue;
    exists_[id] = exists(problem_, plan_.first, id) ? 1 : 0;
    is_open[id] = edge.rule == DecisionProblem::Rule::free &&
                  std::ranges::any_of(edge.ring, [&](const auto& spoke) {
                    return variable_of(plan_.formula.blocks[spoke.block]) != 0;
                  });
    if (is_open[id]) open_edges_.push_back(id);
  }
  std::vector<EdgeId> edges;
  for (const auto& vertex : problem_.vertices) {
    edges.clear();
    for (const auto& corner : vertex.corners) {
      for (const EdgeId edge : corner.edges) {
        if (edge.valid() && (is_open[edge] || exists_[edge] != 0)) edges.push_back(edge);
      }
    }
    wm::detail::sort_unique(edges);
    if (std::ranges::any_of(edges, [&](EdgeId edge) -> bool { return is_open[edge]; })) {
      open_corners_.add(edges);
    }
  }
}

// Whole numbers add up exactly, so that rounding cannot make an order differ between machines.
WM_INLINE void Scorer::weigh_inputs() {
  double largest = 0;
  for (const double volume : problem_.volumes) largest = std::max(largest, std::abs(volume));
  volumes_.resize(plan_.formula.first_gate);
  if (largest == 0) return;
  for (const BlockId block : problem_.volumes.ids()) {
    const Literal literal = plan_.formula.blocks[block];
    const std::int64_t volume = std::llround(problem_.volumes[block] / largest * 1e9);
    volumes_[variable_of(literal)] += is_negative(literal) ? -volume : volume;
  }
}

// Where only two edges meet, they are one edge of the solid.
WM_INLINE std::size_t Scorer::count_edge_ends(const Assignment& solution) {
  for (const EdgeId edge : open_edges_) exists_[edge] = exists(problem_, solution, edge) ? 1 : 0;
  std::size_t ends = 0;
  for (std::uint32_t i = 0; i < open_corners_.size(); ++i) {
    std::size_t degree = 0;
    for (const EdgeId edge : open_corners_[i]) degree += exists_[edge];
    if (degree > 2) ends += degree;
  }
  return ends;
}

WM_INLINE std::size_t Scorer::count_hidden_slopes(const Assignment& solution) const {
  std::size_t count = 0;
  SurfaceId last;
  for (const FaceId face : slopes_) {
    if (!is_on(problem_, solution, face)) continue;
    if (count == 0 || problem_.faces[face].surface != last) ++count;
    last = problem_.faces[face].surface;
  }
  return count;
}

WM_INLINE Score Scorer::score(const Assignment& solution) {
  Score score;
  for (Variable input = 1; input < plan_.formula.first_gate; ++input) {
    const bool value = is_true_in(solution, plan_, input);
    values_[literal_of(input, value)] = Value::yes;
    values_[literal_of(input, !value)] = Value::no;
    if (value) score.removed -= volumes_[input];
  }
  score.in_pieces = pieces_.count(values_) > 1;
  score.touches_itself = std::any_of(contacts_.begin(), contacts_.end(),
                                     [&](Contact& contact) { return contact.touches(values_); });
  score.cavities = spaces_.count(values_) - 1;
  score.hidden_slopes = count_hidden_slopes(solution);
  for (const auto& [a, b] : problem_.twins) {
    if (solution.is_solid(a) != solution.is_solid(b)) ++score.broken_twins;
  }
  score.faces = faces_.count(values_);
  score.edge_ends = count_edge_ends(solution);
  return score;
}

}  // namespace wm::search::detail
