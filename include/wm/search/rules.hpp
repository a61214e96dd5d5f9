#pragma once
/// \file
/// The rules of a DecisionProblem, read plainly. They share nothing with the search's encoding, so
/// they serve to check it. All but validate() expect a valid problem, and an assignment of its
/// size.

#include <cstddef>
#include <vector>

#include "wm/search/assignment.hpp"
#include "wm/search/decision_problem.hpp"

namespace wm {

/// Checks that indices are in range, that each face of a ring lies between the blocks beside it,
/// that volumes and areas are finite and costs positive, and that only duplicates use cut faces.
/// \throws InputError naming the first fault.
void validate(const DecisionProblem& problem);

namespace search {

/// Whether exactly one of the face's blocks is solid.
[[nodiscard]] inline bool is_on(const DecisionProblem& problem, const Assignment& assignment,
                                FaceId face) {
  return assignment.is_solid(problem.faces[face].front) !=
         assignment.is_solid(problem.faces[face].back);
}

/// Whether the boundary is there, and is not one flat sheet.
[[nodiscard]] bool exists(const DecisionProblem& problem, const Assignment& assignment,
                          EdgeId edge);

/// Whether the assignment meets every rule of the problem.
/// \throws InputError if it has another number of blocks.
[[nodiscard]] bool is_solution(const DecisionProblem& problem, const Assignment& assignment);

/// The demands that an assignment does not meet, each list in order.
struct BrokenDemands {
  std::vector<std::size_t> pieces;    ///< Positions in DecisionProblem::pieces.
  std::vector<EdgeId> edges;          ///< Those whose rule is broken.
  std::vector<std::size_t> fillings;  ///< Positions in DecisionProblem::fillings.
  std::vector<WaiverId> waivers;      ///< Those that the pieces and fillings name.
  double cost = 0;                    ///< Of the waivers; infinite if a binding demand is broken.

  /// Whether every demand is met.
  [[nodiscard]] bool empty() const { return pieces.empty() && edges.empty() && fillings.empty(); }
};

/// What keeps an assignment from being a solution, if some block is solid and the outside is not.
/// \throws InputError if it has another number of blocks.
[[nodiscard]] BrokenDemands broken_demands(const DecisionProblem& problem,
                                           const Assignment& assignment);

/// Whether faces join all the solid blocks.
[[nodiscard]] bool is_connected(const DecisionProblem& problem, const Assignment& assignment);

/// Whether at most two faces are on at each edge, and at most one fan of them at each vertex.
[[nodiscard]] bool is_manifold(const DecisionProblem& problem, const Assignment& assignment);

}  // namespace search
}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/rules.ipp"
#include "wm/detail/search/validate.ipp"
#endif
