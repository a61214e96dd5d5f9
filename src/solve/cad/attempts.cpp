// The settings with which the curved stages are tried, from the strictest to the most forgiving.

#include "curved/arrangement.hpp"
#include "curved/stretches.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/search/decide.hpp"
#include "wm/search/solutions.hpp"

namespace wm::detail::curved {
namespace {

constexpr double finer_blocks = 15;
constexpr double finest_blocks = 300;
// No attempt starts once so many curves have been intersected, which takes some ten seconds.
constexpr std::size_t most_curves = 30'000;

// Whether every drawn line has a curve that could give it. If not, finer blocks are of no use.
bool reaches_every_line(const Arrangement& arrangement, const Sketches& sketches) {
  return std::ranges::all_of(sketches.views, [&](const Sketch& sketch) {
    return std::ranges::none_of(stretches_of(sketch, arrangement.candidates),
                                [](const Stretch& stretch) { return stretch.sightings.empty(); });
  });
}

// The farthest that a vertex lies from a surface that it bounds.
double widest_gap(const Arrangement& arrangement) {
  double widest = 0;
  for (Index i = 0; i < arrangement.rings.size(); ++i) {
    const Link& link = arrangement.network.links[i];
    for (const Spoke& spoke : arrangement.rings[i]) {
      for (const Index end : {link.from, link.to}) {
        const double gap =
            arrangement.surface_of(spoke).distance(arrangement.network.vertices[end]);
        widest = std::max(widest, std::abs(gap));
      }
    }
  }
  return widest;
}

cad::CurvedStages attempt(const Drawing& drawing, const IdVector<SurfaceId, cad::Surface>& surfaces,
                          const cad::CurvedOptions& options) {
  cad::CurvedStages stages{
      surfaces, cad::build_blocks(drawing, surfaces, options), {}, options.slack};
  stages.problem = cad::build_problem(drawing, stages.blocks, options.budget);
  return stages;
}

// A drawing is often more exact than its tolerance says. Finer blocks then give the same solids
// with smaller gaps between their faces, which later cuts in a CAD kernel need.
cad::CurvedStages tightened(const Drawing& drawing, cad::CurvedStages stages,
                            const Budget& budget) {
  const double gap = widest_gap(*stages.blocks.geometry);
  if (gap <= stages.blocks.geometry->scale.tolerance / 5) return stages;
  cad::CurvedStages tight = attempt(drawing, stages.surfaces, {stages.slack, finer_blocks, budget});
  if (widest_gap(*tight.blocks.geometry) > gap / 2) return stages;
  const auto count = [&](const cad::CurvedStages& each) {
    return search::Solutions(each.problem, {.budget = budget}).quick_count();
  };
  const search::Count before = count(stages);
  const search::Count after = count(tight);
  return before.exact() && after.exact() && before.value == after.value ? tight : stages;
}

}  // namespace
}  // namespace wm::detail::curved

namespace wm::cad {

CurvedStages build_curved_stages(const Drawing& drawing, const Budget& budget) {
  namespace curved = wm::detail::curved;
  std::optional<CurvedStages> first;
  std::size_t curves = 0;
  for (const double slack : {1.0, curved::more_slack, curved::most_slack}) {
    const IdVector<SurfaceId, Surface> surfaces = propose_surfaces(drawing, {slack, 1, budget});
    for (const double fineness : {1.0, curved::finest_blocks, curved::finer_blocks}) {
      CurvedStages stages = curved::attempt(drawing, surfaces, {slack, fineness, budget});
      if (search::find_solution(stages.problem, {.budget = budget})) {
        return fineness == 1 ? curved::tightened(drawing, std::move(stages), budget) : stages;
      }
      if (!first) first = stages;
      curves += stages.blocks.geometry->candidates.size();
      if (curves > curved::most_curves) return std::move(*first);
      if (!curved::reaches_every_line(*stages.blocks.geometry, curved::Sketches(drawing, slack)))
        break;
    }
  }
  return std::move(*first);
}

}  // namespace wm::cad
