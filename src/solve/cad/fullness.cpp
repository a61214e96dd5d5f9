#include "solve/cad/fullness.hpp"

#include <cmath>

#include "curved/arrangement.hpp"
#include "curved/carving/carve.hpp"
#include "solve/cad/conventions.hpp"
#include "wm/search/closest.hpp"
#include "wm/search/rules.hpp"

namespace wm::detail {
namespace {

// In faces. Hollows worth less than the first in all are left, and a block worth less than the
// second follows its neighbours.
constexpr double least_hollows = 2;
constexpr double least_block = 0.06;
// Among more, each filling takes seconds and ends at a ragged solid.
constexpr std::size_t most_blocks_to_fill = 4000;
// Filling one hollow may open another, but seldom twice.
constexpr int most_fillings = 3;
// Of Options::effort.
constexpr double effort_for_filling = 0.2;
constexpr double effort_for_guide = 0.1;
// A carved solid must save so much, in the unit of curved::Prices, and change this share of the
// volume. Its prices are too coarse to overrule the search on details.
constexpr double least_carved_saving = 1;
constexpr double least_carved_change = 0.02;
constexpr double saving_for_a_face = 0.1;  // More, for each face that it adds.
// Of the volume. A smaller block follows its neighbours.
constexpr double least_wish = 2.5e-4;

DecisionProblem without_waivers(DecisionProblem problem) {
  for (DecisionProblem::Piece& piece : problem.pieces) piece.waiver = {};
  for (DecisionProblem::Filling& filling : problem.fillings) filling.waiver = {};
  problem.waivers.clear();
  return problem;
}

// After merging.
std::size_t face_count(const DecisionProblem& problem, const Assignment& solid) {
  DisjointSets merged(problem.faces.size());
  for (const DecisionProblem::Edge& edge : problem.edges) {
    std::vector<FaceId> on;
    for (const DecisionProblem::Spoke& spoke : edge.ring) {
      if (!edge.duplicate && search::is_on(problem, solid, spoke.face)) on.push_back(spoke.face);
    }
    if (on.size() == 2 && problem.faces[on[0]].surface == problem.faces[on[1]].surface)
      merged.join(on[0].index(), on[1].index());
  }
  return std::ranges::count_if(problem.faces.ids(), [&](FaceId face) {
    return !problem.faces[face].cut && search::is_on(problem, solid, face) &&
           merged.find(face.index()) == face.index();
  });
}

std::ptrdiff_t broken_twins(const DecisionProblem& problem, const Assignment& solid) {
  return std::ranges::count_if(problem.twins, [&](const std::array<BlockId, 2>& pair) {
    return solid.is_solid(pair[0]) != solid.is_solid(pair[1]);
  });
}

class Filler {
public:
  Filler(const Drawing& drawing, const cad::CurvedBlocks& blocks, const DecisionProblem& problem)
      : sketches_(drawing, blocks.geometry->slack),
        wished_(problem.block_count()),
        problem_(without_waivers(problem)),
        conventions_(*blocks.geometry->cells, sketches_, problem) {}

  // Leaves the best so far in `best`.
  void improve(Assignment& best, search::Options options) {
    options.effort *= effort_for_filling;
    const auto offer = [&](const Assignment& other, double allowance = 0) {
      if (search::is_connected(problem_, other) && demerit_of(other) < demerit_of(best) + allowance)
        best = other;
    };
    // Below a countersink, a wall takes as many faces as a floor.
    constexpr double tie = 0.5;
    offer(conventions_.drilled_through(best), tie);
    Assignment current = best;
    for (int round = 0; round < most_fillings; ++round) {
      if (loss_of(current) < least_hollows || !wish_to_fill(current)) break;
      const std::optional<search::Closest> fuller = search::find_closest(problem_, options);
      if (!fuller) break;
      current = fuller->assignment;
      const Assignment drilled = conventions_.drilled_through(current);
      if (demerit_of(drilled) < demerit_of(current) + tie) current = drilled;
      offer(current);
      if (best != current && round > 0) break;
    }
    best = conventions_.rounded_throughout(best);
  }

private:
  // Returns whether any wish is new. Costs are powers of two, since few distinct ones solve faster.
  bool wish_to_fill(const Assignment& solid) {
    const std::size_t before = problem_.waivers.size();
    for (const BlockId block : problem_.worths.ids()) {
      const double worth = problem_.worths[block];
      if (worth < least_block || solid.is_solid(block) || wished_.is_solid(block)) continue;
      wished_.set(block);
      problem_.fillings.push_back(
          {block, true, problem_.waivers.add(std::ldexp(1, std::ilogb(worth)))});
    }
    return problem_.waivers.size() > before;
  }

  // Both in faces.
  [[nodiscard]] double loss_of(const Assignment& solid) const {
    double loss = 0;
    for (const BlockId block : problem_.worths.ids())
      loss += solid.is_solid(block) ? 0 : problem_.worths[block];
    return loss;
  }
  [[nodiscard]] double demerit_of(const Assignment& solid) const {
    return face_count(problem_, solid) + loss_of(solid);
  }

  curved::Sketches sketches_;
  Assignment wished_;
  DecisionProblem problem_;
  Conventions conventions_;
};

double volume_between(const DecisionProblem& problem, const Assignment& a, const Assignment& b) {
  double volume = 0;
  for (const BlockId block : problem.volumes.ids())
    volume += a.is_solid(block) != b.is_solid(block) ? problem.volumes[block] : 0;
  return volume;
}

// The solution that differs from any solid by the least volume, as far as the effort allows.
std::optional<Assignment> solution_near(const Assignment& guide, const DecisionProblem& problem,
                                        search::Options options) {
  if (search::broken_demands(problem, guide).empty()) return guide;
  DecisionProblem wishing = without_waivers(problem);
  const double unit = least_wish * volume_between(problem, guide, Assignment(guide.block_count()));
  for (const BlockId block : problem.volumes.ids()) {
    const int magnitude = std::ilogb(problem.volumes[block] / unit);
    if (magnitude < 0) continue;
    const WaiverId wish = wishing.waivers.add(std::ldexp(1, magnitude / 2 * 2 - 2));
    wishing.fillings.push_back({block, guide.is_solid(block), wish});
  }
  options.effort *= effort_for_filling;
  std::optional<search::Closest> near = search::find_closest(wishing, options);
  if (!near || !search::is_connected(problem, near->assignment)) return std::nullopt;
  return std::move(near->assignment);
}

// More faces may fill a hollow, which adds hardly any area. A boss that no view shows would add
// several sides of a cube of its volume.
bool adds_no_feature(const Assignment& after, const Assignment& before,
                     const cad::CurvedBlocks& blocks, const DecisionProblem& problem,
                     const Budget& budget) {
  if (face_count(problem, after) <= face_count(problem, before)) return true;
  try {
    const cad::Solid fuller = cad::build_solid(blocks, after, budget);
    const cad::Solid plain = cad::build_solid(blocks, before, budget);
    const double side = std::cbrt(fuller.volume() - plain.volume());
    return side > 0 && fuller.area() - plain.area() < side * side;
  } catch (const GeometryError&) {
    return false;
  }
}

// Carving moves whole faces, and so may come upon a much likelier solid.
Assignment guided_by_carving(const Drawing& drawing, const cad::CurvedBlocks& blocks,
                             const DecisionProblem& problem, const Assignment& solution,
                             const search::Options& options) {
  const curved::Sketches sketches(drawing, 1, true);
  curved::Carver carver(*blocks.geometry->cells, sketches, curved::EdgeBreaks(sketches),
                        options.budget, curved::Aim::solution);
  const double most = carver.cost_of(solution) - least_carved_saving;
  const double whole = volume_between(problem, solution, Assignment(solution.block_count()));
  const auto faces = static_cast<double>(face_count(problem, solution));
  const auto is_worthy = [&](const Assignment& other) {
    const double more_faces = std::max(0.0, face_count(problem, other) - faces);
    return volume_between(problem, other, solution) > least_carved_change * whole &&
           carver.cost_of(other) + saving_for_a_face * more_faces < most;
  };
  carver.start_from(solution);
  carver.start_from_stock(0, options.budget);
  carver.improve(effort_for_guide * options.effort, options.budget);
  if (!is_worthy(carver.best())) return solution;
  const std::optional<Assignment> near = solution_near(carver.best(), problem, options);
  return near && is_worthy(*near) &&
                 broken_twins(problem, *near) <= broken_twins(problem, solution) &&
                 adds_no_feature(*near, solution, blocks, problem, options.budget)
             ? *near
             : solution;
}

}  // namespace

Assignment filled_where_unseen(const Drawing& drawing, const cad::CurvedBlocks& blocks,
                               const DecisionProblem& problem, Assignment solution,
                               const search::Options& options) {
  if (problem.worths.empty()) return solution;
  try {
    if (problem.block_count() <= most_blocks_to_fill)
      Filler(drawing, blocks, problem).improve(solution, options);
    if (search::broken_demands(problem, solution).empty())
      solution = guided_by_carving(drawing, blocks, problem, solution, options);
  } catch (const Interrupted&) {
    return solution;
  }
  return solution;
}

}  // namespace wm::detail
