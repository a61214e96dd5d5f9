#include "curved/cells/worths.hpp"

#include "curved/cells/edge_breaks.hpp"
#include "curved/cells/openings.hpp"
#include "curved/cells/probes.hpp"
#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// Of the volume of the part, of which there is about so much behind the openings.
constexpr double worth_a_face = 0.015;
constexpr double share_in_openings = 0.3;
// Of its volume. Next to nothing, so that an opening goes through unless its floor is shown.
constexpr double share_if_open = 1e-6;
// If only a section suggests it. This settles ties against an undercut that no view shows.
constexpr double share_if_unhatched = 0.01;
constexpr std::size_t probes_in_a_block = 3;

}  // namespace

IdVector<BlockId, double> worths_of(const CellComplex& complex, const Sketches& sketches) {
  const auto shows_all = [](const Sketch& view) { return view.scope().is_complete(); };
  if (std::ranges::any_of(sketches.views, shows_all)) return {};
  const double width = EdgeBreaks(sketches).reach();
  std::vector<Openings> openings;
  openings.reserve(sketches.views.size());
  for (const Sketch& view : sketches.views) openings.emplace_back(view, width).widen();
  const auto probes = probes_in(complex, probes_in_a_block);
  // What is as wide from two sides is round: a square would need a view of its own.
  const std::vector<cad::Surface> bosses = cylinders_from_widths(sketches.views);
  IdVector<BlockId, double> worths(probes.size());
  double whole = 0;
  for (const BlockId block : probes.ids()) {
    Outlook outlook = block == outside_block ? Outlook::outside : Outlook::material;
    double share = share_if_unhatched;
    for (const Probe& probe : probes[block]) {
      for (std::size_t i = 0; i < openings.size(); ++i) {
        const Outlook own = openings[i].at(probe.point);
        outlook = std::max(outlook, own);
        if (own == Outlook::opening && sketches.views[i].scope().cutting_planes().empty())
          share = share_if_open;
      }
    }
    const auto is_beside = [&](const cad::Surface& boss) {
      const auto& round = std::get<cad::Cylinder>(boss.shape);
      return !probes[block].empty() && std::ranges::all_of(probes[block], [&](const Probe& probe) {
        return boss.extent.contains(probe.point) &&
               across(probe.point - round.origin, round.axis).norm() > round.radius;
      });
    };
    if (outlook == Outlook::outside || std::ranges::any_of(bosses, is_beside)) continue;
    whole += complex.volumes[block] * (outlook == Outlook::opening ? share_in_openings : 1);
    worths[block] = complex.volumes[block] * (outlook == Outlook::opening ? share : 1);
  }
  if (whole == 0) return {};
  for (double& worth : worths) worth /= whole * worth_a_face;
  return worths;
}

}  // namespace wm::detail::curved
