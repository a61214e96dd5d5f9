#include "solve/invariants.hpp"

#include "wm/cad/curved_blocks.hpp"
#include "wm/detail/base/assert.hpp"
#include "wm/search/rules.hpp"

namespace wm::detail {
namespace {

void assert_ring_closes(const DecisionProblem::Edge& edge, const DecisionProblem& problem) {
  if (edge.ring.empty() || edge.duplicate) return;
  BlockId before = edge.ring.back().block;
  for (const DecisionProblem::Spoke& spoke : edge.ring) {
    WM_ASSERT(problem.faces.contains(spoke.face), "a ring consists of faces");
    const DecisionProblem::Face& face = problem.faces[spoke.face];
    WM_ASSERT(std::minmax(face.front, face.back) == std::minmax(before, spoke.block),
              "a face of a ring lies between the blocks before and after it");
    before = spoke.block;
  }
}

}  // namespace

void assert_topology(const SolidList& list) {
  if (!assertions_enabled) return;
  const DecisionProblem& problem = list.problem();
  for (const DecisionProblem::Face& face : problem.faces) {
    WM_ASSERT(problem.volumes.contains(face.front) && problem.volumes.contains(face.back),
              "a face lies between blocks");
    WM_ASSERT(face.front != face.back, "a face of the problem divides two blocks");
  }
  for (const DecisionProblem::Edge& edge : problem.edges) assert_ring_closes(edge, problem);
  const cad::CurvedStages* stages = list.curved();
  if (stages == nullptr) return;
  const cad::CurvedBlocks& blocks = stages->blocks;
  WM_ASSERT(blocks.volumes.size() == problem.block_count(), "blocks keep their indices");
  for (const cad::CurvedFace& face : blocks.faces) {
    WM_ASSERT(blocks.volumes.contains(face.sides.front) && blocks.volumes.contains(face.sides.back),
              "a curved face lies between blocks");
    for (const EdgeId edge : face.edges) {
      WM_ASSERT(blocks.edges.contains(edge), "a curved face is bounded by edges");
    }
  }
}

void assert_answer(const Answer& answer, const SolidList& list) {
  WM_ASSERT(answer.part.volume() > 0, "a solid has material inside its boundary");
  // Other lists may hold a solid that fits although it breaks a demand of relaxed stages.
  WM_ASSERT(
      list.route() != Route::polyhedral || search::is_solution(list.problem(), answer.assignment),
      "the search gives solutions");
}

}  // namespace wm::detail
