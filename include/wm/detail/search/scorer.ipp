#pragma once

#include "wm/detail/search/scorer.hpp"

#include <algorithm>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/search/rules.hpp"

namespace wm::search::detail {

WM_INLINE Scorer::Scorer(const DecisionProblem& problem, const Plan& plan)
    : problem_(problem),
      plan_(plan),
      pieces_(block_patches(problem, plan.formula.blocks, true)),
      spaces_(block_patches(problem, plan.formula.blocks, false)),
      faces_(face_patches(problem, plan.formula.blocks, &face_nodes_)),
      contacts_(find_contacts(problem, plan.formula.blocks)),
      values_(2 * std::size_t{plan.formula.first_gate}) {
  values_[always] = Value::yes;
  if (problem.vertices.empty()) {
    find_seams();
  } else {
    find_open_corners();
  }
  weigh_inputs();
  for (const FaceId face : problem.faces.ids()) {
    if (problem.faces[face].hidden_slope && !problem.faces[face].cut) slopes_.push_back(face);
  }
  std::ranges::stable_sort(slopes_, {}, [&](FaceId face) { return problem.faces[face].surface; });
  cost_ = values_.size() + slopes_.size() + problem.twins.size() + plan.first.words().size() +
          pieces_.cost() + spaces_.cost() + faces_.cost() + 4 * open_edges_.size() +
          open_corners_.total() + seams_.total() + worths_.size();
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

WM_INLINE void Scorer::find_seams() {
  const std::vector<Index> surfaces = number_surfaces(problem_);
  node_surfaces_.resize(faces_.nodes().size());
  std::vector<Index> nodes;
  for (const auto& edge : problem_.edges) {
    if (edge.duplicate) continue;
    nodes.clear();
    for (const auto& spoke : edge.ring) {
      const Index node = face_nodes_[spoke.face.index()];
      if (node == wm::detail::no_index) continue;
      node_surfaces_[node] = surfaces[spoke.face.index()];
      nodes.push_back(node);
    }
    const auto differs = [&](Index node) {
      return node_surfaces_[node] != node_surfaces_[nodes[0]];
    };
    if (std::ranges::any_of(nodes, differs)) seams_.add(nodes);
  }
}

WM_INLINE void Scorer::weigh_inputs() {
  const std::vector<std::int64_t> volumes = whole_volumes(problem_);
  const std::vector<std::int64_t> worths = whole_worths(problem_);
  volumes_.resize(plan_.formula.first_gate);
  for (const BlockId block : problem_.volumes.ids()) {
    const Literal literal = plan_.formula.blocks[block];
    volumes_[variable_of(literal)] += (is_negative(literal) ? -1 : 1) * volumes[block.index()];
    if (worths[block.index()] > 0) worths_.emplace_back(negate(literal), worths[block.index()]);
  }
}

// Each merged face has an edge, at least, for each surface that it borders on.
WM_INLINE std::size_t Scorer::count_sides() {
  std::vector<std::pair<Index, Index>> sides;
  for (std::uint32_t i = 0; i < seams_.size(); ++i) {
    for (const Index node : seams_[i]) {
      const Index group = faces_.group_of(node);
      if (group == wm::detail::no_index) continue;
      for (const Index other : seams_[i]) {
        if (node_surfaces_[other] == node_surfaces_[node]) continue;
        if (faces_.group_of(other) == wm::detail::no_index) continue;
        sides.emplace_back(group, node_surfaces_[other]);
      }
    }
  }
  wm::detail::sort_unique(sides);
  return sides.size();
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

WM_INLINE std::size_t Scorer::count_hidden_slopes(Values values) const {
  std::size_t count = 0;
  SurfaceId last;
  for (const FaceId face : slopes_) {
    if (Condition(problem_.faces[face], plan_.formula.blocks).value(values) != Value::yes) continue;
    if (count == 0 || problem_.faces[face].surface != last) ++count;
    last = problem_.faces[face].surface;
  }
  return count;
}

WM_INLINE Score Scorer::bound(Values values) {
  Score score;
  score.in_pieces = pieces_.count(values) > 1;
  score.touches_itself = std::any_of(contacts_.begin(), contacts_.end(),
                                     [&](Contact& contact) { return contact.touches(values); });
  score.cavities = spaces_.count(values) - 1;
  score.hidden_slopes = count_hidden_slopes(values);
  for (const auto& [a, b] : problem_.twins) {
    const Condition differ(plan_.formula.blocks[a], plan_.formula.blocks[b]);
    if (differ.value(values) == Value::yes) ++score.broken_twins;
  }
  score.faces = face_unit * faces_.count(values);
  for (const auto& [hole, worth] : worths_) score.faces += values[hole] == Value::yes ? worth : 0;
  return score;
}

WM_INLINE Score Scorer::score(const Assignment& solution) {
  std::int64_t removed = 0;
  for (Variable input = 1; input < plan_.formula.first_gate; ++input) {
    const bool value = is_true_in(solution, plan_, input);
    values_[literal_of(input, value)] = Value::yes;
    values_[literal_of(input, !value)] = Value::no;
    if (value) removed -= volumes_[input];
  }
  Score score = bound(values_);
  score.edge_ends = problem_.vertices.empty() ? count_sides() : count_edge_ends(solution);
  score.removed = removed;
  return score;
}

}  // namespace wm::search::detail
