#include "solve/cad/rough.hpp"

#include <algorithm>
#include <tuple>

#include "curved/arrangement.hpp"
#include "solve/cad/built.hpp"
#include "wm/search/decide.hpp"
#include "wm/search/solutions.hpp"

namespace wm::detail {
namespace {

// Solutions that follow one another differ in a sliver, and mostly fail alike.
constexpr int most_sliver_tries = 3;

// Of the tolerance. Wider gaps between faces trouble later cuts in a CAD kernel.
constexpr double widest_good_gap = 0.2;

using BlockStates = IdVector<BlockId, search::BlockState>;

std::vector<BlockId> open_slivers(const cad::CurvedStages& stages, const BlockStates& states) {
  IdVector<BlockId, double> areas;
  areas.resize(states.size());
  for (const DecisionProblem::Face& face : stages.problem.faces) {
    areas[face.front] += face.area;
    areas[face.back] += face.area;
  }
  std::vector<BlockId> slivers;
  for (const BlockId block : states.ids()) {
    // A thin block has two sides.
    if (states[block] == search::BlockState::undecided &&
        stages.problem.volumes[block] <= stages.blocks.geometry->scale.slack * areas[block] / 2)
      slivers.push_back(block);
  }
  return slivers;
}

// Whether a curved face lies all over another, so that a wall or a slit between them has next to no
// thickness. No view could have shown that.
bool has_film(const curved::Arrangement& arrangement, const Assignment& assignment) {
  constexpr double least_width = 20;  // In slacks.
  const double slack = arrangement.scale.slack;
  const double gap = slack / 2;
  std::vector<const curved::Patch*> faces;
  for (const curved::Facet& facet : arrangement.facets) {
    if (assignment.is_solid(BlockId{facet.front}) != assignment.is_solid(BlockId{facet.back}))
      faces.push_back(&facet.patch);
  }
  return std::ranges::any_of(faces, [&](const curved::Patch* face) {
    const auto is_doubled = [&](const Vec3& point) {
      return std::ranges::any_of(faces, [&](const curved::Patch* other) {
        return other != face && other->box().exteriorDistance(point) <= gap &&
               std::abs(other->surface().distance(point)) <= gap && other->contains(point, 0);
      });
    };
    return !face->surface().is_plane() &&
           std::sqrt(face->measure(face->inner_point()).area) > least_width * slack &&
           std::ranges::all_of(face->inner_points(), is_doubled);
  });
}

// The farthest that a vertex lies from a surface that it bounds.
double widest_gap(const curved::Arrangement& arrangement) {
  double widest = 0;
  for (Index i = 0; i < arrangement.rings.size(); ++i) {
    const curved::Link& link = arrangement.network.links[i];
    for (const curved::Spoke& spoke : arrangement.rings[i]) {
      for (const Index end : {link.from, link.to}) {
        const double gap =
            arrangement.surface_of(spoke).distance(arrangement.network.vertices[end]);
        widest = std::max(widest, std::abs(gap));
      }
    }
  }
  return widest;
}

std::optional<Answer> first_that_fits(const cad::CurvedStages& stages, const Drawing& drawing,
                                      const search::Options& options) {
  search::Solutions solutions(stages.problem, {.connected = options.connected,
                                               .manifold = options.manifold,
                                               .assumptions = options.assumptions,
                                               .budget = options.budget});
  std::optional<GeometryError> failure;
  for (int i = 0; i < most_sliver_tries; ++i) {
    const Assignment* found = solutions.next();
    if (found == nullptr) break;
    try {
      if (has_film(*stages.blocks.geometry, *found))
        throw GeometryError("a solid has a wall that is too thin for the curves to show");
      Built built =
          build_and_check(stages, *found, drawing, curved::Fidelity::near, options.budget);
      if (!built.mismatches.empty()) throw misfit_error(built, drawing);
      std::ignore = built.answer.part.format(PartFormat::step);
      return std::move(built.answer);
    } catch (const GeometryError& error) {
      if (!failure) failure = error;
    }
  }
  if (failure) throw GeometryError(*failure);
  return std::nullopt;
}

}  // namespace

cad::CurvedStages tightened(cad::CurvedStages stages, const Drawing& drawing,
                            cad::CurvedOptions options) {
  const double gap = widest_gap(*stages.blocks.geometry);
  if (gap <= widest_good_gap * stages.blocks.geometry->scale.tolerance) return stages;
  options.fineness = tight_fineness;
  cad::CurvedStages tight = cad::build_curved_stages(drawing, stages.surfaces, options);
  if (widest_gap(*tight.blocks.geometry) > gap / 2) return stages;
  const auto count = [&](const cad::CurvedStages& each) {
    return search::Solutions(each.problem, {.budget = options.budget}).quick_count();
  };
  const search::Count before = count(stages);
  const search::Count after = count(tight);
  if (before.exact() && after.exact() && before.value == after.value) return tight;
  return stages;
}

bool defer_grazing_pieces(DecisionProblem& problem, const Budget& budget) {
  std::size_t deferred = std::ranges::count_if(problem.pieces, is_bare);
  if (deferred > most_deferred) return false;
  DecisionProblem milder = problem;
  std::erase_if(milder.pieces, is_bare);
  while (const std::optional<search::Core> core = search::find_core(milder, {.budget = budget})) {
    const std::size_t before = deferred;
    for (const std::size_t i : core->pieces) {
      if (std::exchange(milder.pieces[i].visibility, Visibility::unstated) != Visibility::unstated)
        ++deferred;
    }
    if (deferred == before || deferred > most_deferred) return false;
  }
  problem = std::move(milder);
  return true;
}

std::optional<Answer> settle_slivers(cad::CurvedStages& stages, const Drawing& drawing,
                                     const search::Options& options) {
  DecisionProblem& problem = stages.problem;
  const auto states_now = [&] {
    return search::block_states(problem, {.budget = options.budget}).value_or(BlockStates{});
  };
  std::optional<Answer> first = first_that_fits(stages, drawing, options);
  if (!first) return std::nullopt;
  const BlockStates before = states_now();
  const std::vector<BlockId> slivers = open_slivers(stages, before);
  if (slivers.empty()) return first;

  const auto keeps_choices = [&] {
    const BlockStates after = states_now();
    return std::ranges::all_of(after.ids(), [&](BlockId block) {
      return after[block] == before[block] || std::ranges::binary_search(slivers, block);
    });
  };
  const auto settle = [&](const auto& self, std::span<const BlockId> group) -> void {
    for (const BlockId block : group)
      problem.fillings.push_back({block, first->assignment.is_solid(block)});
    if (keeps_choices()) return;
    problem.fillings.resize(problem.fillings.size() - group.size());
    if (group.size() == 1) return;
    self(self, group.first(group.size() / 2));
    self(self, group.subspan(group.size() / 2));
  };
  settle(settle, slivers);
  return first;
}

}  // namespace wm::detail
