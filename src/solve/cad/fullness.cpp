#include "solve/cad/fullness.hpp"

#include <cmath>

#include "curved/arrangement.hpp"
#include "curved/axes.hpp"
#include "curved/cells/probes.hpp"
#include "wm/search/closest.hpp"
#include "wm/search/rules.hpp"

namespace wm::detail {
namespace {

// Shares of the solid's volume. Hollows this large in all are worth one more face, ...
constexpr double worth_a_face = 0.015;
// ... and a block this small is left to follow its neighbours.
constexpr double least_block = 0.001;
// Filling one hollow may open another, but seldom twice.
constexpr int most_fillings = 3;
constexpr std::size_t probes_in_a_block = 3;
// Of Options::effort.
constexpr double effort_for_filling = 0.2;

class Filler {
public:
  Filler(const Drawing& drawing, const cad::CurvedBlocks& blocks, const DecisionProblem& problem)
      : blocks_(blocks),
        complex_(*blocks.geometry->cells),
        sketches_(drawing, blocks.geometry->slack),
        probes_(curved::probes_in(complex_, probes_in_a_block)),
        wished_(problem.block_count()),
        problem_(problem) {
    for (DecisionProblem::Piece& piece : problem_.pieces) piece.waiver = {};
    for (DecisionProblem::Filling& filling : problem_.fillings) filling.waiver = {};
    problem_.waivers.clear();
  }

  // Leaves the best so far in `best`.
  void improve(Assignment& best, search::Options options) {
    options.effort *= effort_for_filling;
    if (const Assignment drilled = drilled_through(best);
        drilled != best && demerit_of(drilled, options.budget) < demerit_of(best, options.budget))
      best = drilled;
    Assignment current = best;
    for (int round = 0; round < most_fillings; ++round) {
      const std::vector<BlockId> hollow = unseen_in(current);
      if (volume_of(hollow) < 2 * worth_a_face * volume_of(current.solid_blocks())) return;
      if (!wish_for(hollow, volume_of(current.solid_blocks()))) return;
      const std::optional<search::Closest> fuller = search::find_closest(problem_, options);
      if (!fuller) return;
      current = fuller->assignment;
      if (demerit_of(current, options.budget) < demerit_of(best, options.budget)) best = current;
    }
  }

private:
  [[nodiscard]] double volume_of(const std::vector<BlockId>& blocks) const {
    double volume = 0;
    for (const BlockId block : blocks) volume += blocks_.volumes[block];
    return volume;
  }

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
    return std::ranges::any_of(entries, [&](const curved::Grid::Entry& entry) {
      const Vec3 point = inside + (entry.depth - clearance) * axis.direction;
      return !is_solid(point) && is_solid(point + 2 * clearance * outward);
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

  [[nodiscard]] std::vector<BlockId> unseen_in(const Assignment& solid) const {
    const auto is_seen = [&](const curved::Probe& probe) {
      return std::ranges::any_of(sketches_.views, [&](const curved::Sketch& view) {
        return is_exposed(complex_, solid, view, probe.point);
      });
    };
    std::vector<BlockId> unseen;
    for (const BlockId block : probes_.ids()) {
      if (!solid.is_solid(block) && !probes_[block].empty() &&
          std::ranges::none_of(probes_[block], is_seen))
        unseen.push_back(block);
    }
    return unseen;
  }

  // Returns whether any wish is new. Costs are powers of two, since few distinct ones solve faster.
  bool wish_for(const std::vector<BlockId>& hollow, double whole) {
    const std::size_t before = problem_.waivers.size();
    for (const BlockId block : hollow) {
      const double share = blocks_.volumes[block] / whole;
      if (share < least_block || wished_.is_solid(block)) continue;
      wished_.set(block);
      problem_.fillings.push_back(
          {block, true, problem_.waivers.add(std::ldexp(1, std::ilogb(share)))});
    }
    return problem_.waivers.size() > before;
  }

  // In faces.
  [[nodiscard]] double demerit_of(const Assignment& solid, const Budget& budget) const {
    const double hollow = volume_of(unseen_in(solid));
    try {
      const cad::Solid built = cad::build_solid(blocks_, solid, budget);
      if (built.piece_count() == 1)
        return built.face_count() +
               hollow / (hollow + volume_of(solid.solid_blocks())) / worth_a_face;
    } catch (const GeometryError&) {
      return std::numeric_limits<double>::infinity();
    }
    return std::numeric_limits<double>::max();
  }

  const cad::CurvedBlocks& blocks_;
  const curved::CellComplex& complex_;
  curved::Sketches sketches_;
  IdVector<BlockId, std::vector<curved::Probe>> probes_;
  Assignment wished_;
  DecisionProblem problem_;
};

}  // namespace

Assignment filled_where_unseen(const Drawing& drawing, const cad::CurvedBlocks& blocks,
                               const DecisionProblem& problem, Assignment solution,
                               const search::Options& options) {
  const auto shows_all = [](const View& view) { return is_complete(view); };
  if (!blocks.geometry->cells || std::ranges::any_of(drawing.views, shows_all)) return solution;
  try {
    Filler(drawing, blocks, problem).improve(solution, options);
  } catch (const Interrupted&) {
    return solution;
  }
  return solution;
}

}  // namespace wm::detail
