#pragma once

#include "wm/detail/search/relaxation.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

// Joins the sides of faces into zones. Side `2 f` of face `f` has material in front, and `2 f + 1`
// behind.
template <class Possible>
DisjointSets find_zones(const DecisionProblem& problem, const Possible& possible) {
  DisjointSets zones(2 * problem.faces.size());
  for (const auto& edge : problem.edges) {
    if (edge.duplicate) continue;
    for (const auto& [i, j] : edge.flat) {
      const FaceId a = edge.ring[i].face;
      const FaceId b = edge.ring[j].face;
      if (problem.faces[a].surface != problem.faces[b].surface) continue;
      // The blocks that follow the two faces around the edge lie on opposite sides of their
      // surface.
      const Index first = 2 * a.index() + (problem.faces[a].front == edge.ring[i].block ? 0 : 1);
      const Index second = 2 * b.index() + (problem.faces[b].front == edge.ring[j].block ? 1 : 0);
      for (const Index turn : {0U, 1U}) {
        if (possible(first ^ turn) && possible(second ^ turn))
          zones.join(first ^ turn, second ^ turn);
      }
    }
  }
  return zones;
}

WM_INLINE Relaxation::Relaxation(const DecisionProblem& problem, const Formula& formula,
                                 Learner& learner)
    : twin_weight_(2 * std::ssize(problem.faces) + 1),
      slope_weight_(twin_weight_ * (std::ssize(problem.twins) + 1)) {
  std::map<SurfaceId, std::vector<Side>> slopes;
  for (const auto& face : problem.faces) {
    if (!face.hidden_slope || face.cut) continue;
    slopes[face.surface].push_back({face.front, face.back});
    slopes[face.surface].push_back({face.back, face.front});
  }
  for (const auto& [surface, sides] : slopes) wish_against(sides, slope_weight_, formula, learner);
  for (const auto& [a, b] : problem.twins) {
    wish_against(std::array{Side{a, b}, Side{b, a}}, twin_weight_, formula, learner);
  }

  const auto side = [&](Index number) {
    const DecisionProblem::Face& face = problem.faces[FaceId{number / 2}];
    return number % 2 == 0 ? Side{face.front, face.back} : Side{face.back, face.front};
  };
  const auto possible = [&](Index number) {
    const Literal inner = formula.blocks[side(number)[0]];
    const Literal outer = formula.blocks[side(number)[1]];
    return inner != never && outer != always && inner != outer &&
           !problem.faces[FaceId{number / 2}].cut;
  };
  DisjointSets sets = find_zones(problem, possible);
  const auto zones = Lists<Side>::gather(2 * problem.faces.size(), [&](const auto& put) {
    for (Index number = 0; number < 2 * problem.faces.size(); ++number) {
      if (possible(number)) put(sets.find(number), side(number));
    }
  });
  for (Index zone = 0; zone < zones.size(); ++zone) wish_against(zones[zone], 1, formula, learner);
}

WM_INLINE void Relaxation::wish_against(std::span<const Side> sides, Weight weight,
                                        const Formula& formula, Learner& learner) {
  std::vector<std::array<Literal, 2>> clauses;
  for (const auto& [inner, outer] : sides) {
    const std::array clause{negate(formula.blocks[inner]), formula.blocks[outer]};
    if (clause[0] == never && clause[1] == never) {
      certain_ += weight;
      return;
    }
    if (clause[0] != always && clause[1] != always && clause[0] != negate(clause[1])) {
      clauses.push_back(clause);
    }
  }
  if (clauses.empty()) return;
  wm::detail::sort_unique(clauses);
  const Literal broken = learner.add_variable();
  for (const auto& [a, b] : clauses) learner.add_clause(std::array{broken, a, b});
  wishes_.push_back({negate(broken), weight});
  sides_.add(sides);
}

WM_INLINE Cube Relaxation::granted(const Assignment& assignment) const {
  Cube literals;
  for (std::size_t i = 0; i < wishes_.size(); ++i) {
    const bool broken = std::ranges::any_of(sides_[i], [&](const Side& side) {
      return assignment.is_solid(side[0]) && !assignment.is_solid(side[1]);
    });
    if (!broken) literals.push_back(wishes_[i].literal);
  }
  return literals;
}

WM_INLINE Score Relaxation::least_score(Weight lower_bound) const {
  const Weight total = certain_ + lower_bound;
  return {.hidden_slopes = static_cast<std::size_t>(total / slope_weight_),
          .broken_twins = static_cast<std::size_t>(total % slope_weight_ / twin_weight_),
          .faces = static_cast<std::size_t>(total % twin_weight_ * face_unit)};
}

}  // namespace wm::search::detail
