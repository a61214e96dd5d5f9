#include "solve/cad/fullness.hpp"

#include <cmath>

#include "curved/arrangement.hpp"
#include "curved/axes.hpp"
#include "curved/carving/carve.hpp"
#include "curved/cells/probes.hpp"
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
constexpr std::size_t probes_in_a_block = 3;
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
      : complex_(*blocks.geometry->cells),
        sketches_(drawing, blocks.geometry->slack),
        probes_(curved::probes_in(complex_, probes_in_a_block)),
        wished_(problem.block_count()),
        problem_(without_waivers(problem)) {}

  // Leaves the best so far in `best`.
  void improve(Assignment& best, search::Options options) {
    options.effort *= effort_for_filling;
    const auto offer = [&](const Assignment& other, double allowance = 0) {
      if (search::is_connected(problem_, other) && demerit_of(other) < demerit_of(best) + allowance)
        best = other;
    };
    // Below a countersink, a wall takes as many faces as a floor.
    constexpr double tie = 0.5;
    offer(drilled_through(best), tie);
    Assignment current = best;
    for (int round = 0; round < most_fillings; ++round) {
      if (loss_of(current) < least_hollows || !wish_to_fill(current)) break;
      const std::optional<search::Closest> fuller = search::find_closest(problem_, options);
      if (!fuller) break;
      current = fuller->assignment;
      const Assignment drilled = drilled_through(current);
      if (demerit_of(drilled) < demerit_of(current) + tie) current = drilled;
      offer(current);
      if (best != current && round > 0) break;
    }
    best = rounded_throughout(best);
  }

private:
  // Whether the innermost circle about an axis has air inside it and material outside somewhere.
  [[nodiscard]] bool is_hole(const curved::Axis& axis, const Assignment& solid) const {
    const double clearance = 2 * sketches_.scale.slack;
    const Vec3 outward =
        Eigen::AngleAxisd(curved::off_centre, axis.direction) * axis.direction.unitOrthogonal();
    const Vec3 inside = axis.point + (axis.rounds.front() - clearance) * outward;
    const auto is_solid = [&](const Vec3& point) {
      const auto block = complex_.block_at(point);
      return block && solid.is_solid(*block);
    };
    const auto entries =
        complex_.grid.along(inside, axis.direction,
                            curved::range_along(complex_.grid.box(), Vec3::Zero(), axis.direction));
    const auto is_lined = [&](double depth) {
      const Vec3 point = inside + depth * axis.direction;
      return !is_solid(point) && is_solid(point + 4 * clearance * outward);
    };
    return std::ranges::any_of(entries, [&](const curved::Grid::Entry& entry) {
      return is_lined(entry.depth - clearance) || is_lined(entry.depth + clearance);
    });
  }

  // With the innermost circle about each axis drilled through, where the views allow it. The search
  // may miss this, since equal holes must all change at once.
  [[nodiscard]] Assignment drilled_through(Assignment solid) const {
    const std::vector<curved::TwinAxes> twins = curved::twin_axes(sketches_.views);
    for (const curved::Axis& axis : curved::axes_in(sketches_.views)) {
      const auto is_shown_elsewhere = [&](const curved::TwinAxes& pair) {
        const auto lays_it_open = [&](const curved::Sketch& view) {
          return lays_open(view, pair.shown);
        };
        return pair.twin.point == axis.point && std::ranges::any_of(sketches_.views, lays_it_open);
      };
      const auto is_inside = [&](const curved::Probe& probe) {
        return curved::across(probe.point - axis.point, axis.direction).norm() <
               axis.rounds.front();
      };
      if (axis.rounds.empty() || std::ranges::any_of(twins, is_shown_elsewhere) ||
          !is_hole(axis, solid))
        continue;
      Assignment drilled = solid;
      for (const BlockId block : solid.solid_blocks()) {
        if (!probes_[block].empty() && std::ranges::all_of(probes_[block], is_inside))
          drilled.set(block, false);
      }
      if (drilled != solid && !drilled.solid_blocks().empty() &&
          search::broken_demands(problem_, drilled).empty())
        solid = std::move(drilled);
    }
    return solid;
  }

  // Whether a point is in a sharp corner of the solid, in line with a fillet on this cylinder.
  [[nodiscard]] bool is_behind_fillet(const Vec3& point, const curved::Carrier& fillet,
                                      const Assignment& solid) const {
    constexpr double past_the_corner = 1.45;  // In radii, for a right angle.
    const Vec3 spoke = curved::across(point - fillet.origin(), fillet.axis());
    const auto is_solid = [&](const Vec3& place, double radius) {
      const auto block = complex_.block_at(place - spoke + radius * spoke.normalized());
      return block && solid.is_solid(*block);
    };
    const double radius = fillet.radius();
    if (spoke.norm() < radius || spoke.norm() > past_the_corner * radius ||
        !is_solid(point, past_the_corner * radius))
      return false;
    const double clearance = sketches_.scale.slack;
    const auto is_rounded = [&](const curved::Grid::Entry& entry) {
      const Vec3 place =
          curved::across(point, fillet.axis()) + (entry.depth - clearance) * fillet.axis();
      return is_solid(place, radius + clearance / 2) && !is_solid(place, radius - clearance / 2);
    };
    return std::ranges::any_of(
        complex_.grid.along(point, fillet.axis(),
                            curved::range_along(complex_.grid.box(), Vec3::Zero(), fillet.axis())),
        is_rounded);
  }

  // With each fillet also in the corners that it hides, where the views allow it.
  [[nodiscard]] Assignment rounded_throughout(Assignment solid) const {
    for (const curved::Axis& axis : curved::axes_in(sketches_.views)) {
      if (!axis.rounds.empty()) continue;
      const curved::Carrier fillet(cad::Cylinder{axis.point, axis.direction, axis.radii.front()},
                                   sketches_.scale);
      const auto is_in_corner = [&](const curved::Probe& probe) {
        return is_behind_fillet(probe.point, fillet, solid);
      };
      Assignment rounded = solid;
      for (const BlockId block : probes_.ids()) {
        if (!solid.is_solid(block) && !probes_[block].empty() &&
            std::ranges::all_of(probes_[block], is_in_corner))
          rounded.set(block);
      }
      if (rounded != solid && search::broken_demands(problem_, rounded).empty())
        solid = std::move(rounded);
    }
    return solid;
  }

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

  const curved::CellComplex& complex_;
  curved::Sketches sketches_;
  IdVector<BlockId, std::vector<curved::Probe>> probes_;
  Assignment wished_;
  DecisionProblem problem_;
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
