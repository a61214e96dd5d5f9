#pragma once

#include "wm/search/rules.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "wm/detail/base/disjoint_sets.hpp"
#include "wm/detail/base/inline.hpp"
#include "wm/error.hpp"

namespace wm::search::detail {

inline std::ptrdiff_t faces_on(const DecisionProblem& problem, const Assignment& assignment,
                               const DecisionProblem::Edge& edge) {
  return std::ranges::count_if(
      edge.ring, [&](const auto& spoke) { return is_on(problem, assignment, spoke.face); });
}

inline bool is_met(const DecisionProblem& problem, const Assignment& assignment,
                   const DecisionProblem::Piece& piece) {
  bool covered = false;
  bool seen = false;
  bool must_be_drawn_visible = false;
  bool hidden = false;
  for (const auto& candidate : piece.candidates) {
    for (const BlockId block : candidate.cover) covered = covered || assignment.is_solid(block);
    if (covered && piece.blank) break;
    if (!exists(problem, assignment, candidate.edge)) continue;
    (covered ? hidden : seen) = true;
    if (!covered && !candidate.optional) must_be_drawn_visible = true;
  }
  if (piece.blank) return !must_be_drawn_visible;
  if (piece.visibility == Visibility::visible) return seen;
  if (piece.visibility == Visibility::hidden) return hidden && !must_be_drawn_visible;
  return seen || hidden;
}

inline bool obeys_rule(const DecisionProblem& problem, const Assignment& assignment, EdgeId edge) {
  const DecisionProblem::Rule rule = problem.edges[edge].rule;
  return rule == DecisionProblem::Rule::free ||
         exists(problem, assignment, edge) == (rule == DecisionProblem::Rule::must_exist);
}

inline void check_size(const DecisionProblem& problem, const Assignment& assignment) {
  if (assignment.block_count() != problem.block_count()) {
    throw InputError("", "assignment", "it does not have as many blocks as the problem");
  }
}

inline std::size_t fans_at(const DecisionProblem& problem, const Assignment& assignment,
                           const DecisionProblem::Vertex& vertex) {
  wm::detail::DisjointSets fans(vertex.corners.size());
  std::map<EdgeId, std::uint32_t> corner_at;
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < vertex.corners.size(); ++i) {
    if (!is_on(problem, assignment, vertex.corners[i].face)) continue;
    ++count;
    for (const EdgeId edge : vertex.corners[i].edges) {
      if (edge.valid() && fans.join(i, corner_at.emplace(edge, i).first->second)) --count;
    }
  }
  return count;
}

}  // namespace wm::search::detail

namespace wm::search {

WM_INLINE bool exists(const DecisionProblem& problem, const Assignment& assignment, EdgeId edge) {
  const DecisionProblem::Edge& rules = problem.edges[edge];
  const std::ptrdiff_t on = detail::faces_on(problem, assignment, rules);
  if (on != 2) return on != 0;
  return std::ranges::none_of(rules.flat, [&](const auto& pair) {
    return is_on(problem, assignment, rules.ring[pair[0]].face) &&
           is_on(problem, assignment, rules.ring[pair[1]].face);
  });
}

WM_INLINE BrokenDemands broken_demands(const DecisionProblem& problem,
                                       const Assignment& assignment) {
  detail::check_size(problem, assignment);
  BrokenDemands broken;
  for (const EdgeId edge : problem.edges.ids()) {
    if (detail::obeys_rule(problem, assignment, edge)) continue;
    broken.edges.push_back(edge);
    broken.waivers.emplace_back();
  }
  for (std::size_t i = 0; i < problem.pieces.size(); ++i) {
    if (detail::is_met(problem, assignment, problem.pieces[i])) continue;
    broken.pieces.push_back(i);
    broken.waivers.push_back(problem.pieces[i].waiver);
  }
  for (std::size_t i = 0; i < problem.fillings.size(); ++i) {
    if (assignment.is_solid(problem.fillings[i].block) == problem.fillings[i].solid) continue;
    broken.fillings.push_back(i);
    broken.waivers.push_back(problem.fillings[i].waiver);
  }
  wm::detail::sort_unique(broken.waivers);
  if (std::erase(broken.waivers, WaiverId{}) > 0)
    broken.cost = std::numeric_limits<double>::infinity();
  for (const WaiverId waiver : broken.waivers) broken.cost += problem.waivers[waiver];
  return broken;
}

WM_INLINE bool is_solution(const DecisionProblem& problem, const Assignment& assignment) {
  detail::check_size(problem, assignment);
  if (assignment.solid_blocks().empty() || assignment.is_solid(outside_block)) return false;
  for (const auto& filling : problem.fillings) {
    if (assignment.is_solid(filling.block) != filling.solid) return false;
  }
  for (const EdgeId edge : problem.edges.ids()) {
    if (!detail::obeys_rule(problem, assignment, edge)) return false;
  }
  return std::ranges::all_of(problem.pieces, [&](const auto& piece) {
    return detail::is_met(problem, assignment, piece);
  });
}

WM_INLINE bool is_connected(const DecisionProblem& problem, const Assignment& assignment) {
  wm::detail::DisjointSets pieces(problem.block_count());
  std::size_t count = assignment.solid_blocks().size();
  for (const auto& face : problem.faces) {
    if (!assignment.is_solid(face.front) || !assignment.is_solid(face.back)) continue;
    if (pieces.join(face.front.index(), face.back.index())) --count;
  }
  return count <= 1;
}

WM_INLINE bool is_manifold(const DecisionProblem& problem, const Assignment& assignment) {
  const auto one_sheet = [&](const DecisionProblem::Edge& edge) {
    return edge.duplicate || detail::faces_on(problem, assignment, edge) <= 2;
  };
  const auto one_fan = [&](const DecisionProblem::Vertex& vertex) {
    return detail::fans_at(problem, assignment, vertex) <= 1;
  };
  return std::ranges::all_of(problem.edges, one_sheet) &&
         std::ranges::all_of(problem.vertices, one_fan);
}

}  // namespace wm::search
