// Ghosts that graze the true surfaces spoil some slivers, and one flaw is enough for pruning to
// unravel the whole part. Pruning that forgives flaws cannot give blocks, but it tells most ghosts
// from the true surfaces, and the stages can then run again without them.

#include <cmath>
#include <utility>

#include "curved/ghosts.hpp"

namespace wm::detail::curved {
namespace {

// Of a facet's boundary: so much may lack a partner.
constexpr double widest_flaw = 0.3;
// In slacks: so much may in any case.
constexpr double least_flaw = 4;
// In slacks, of the area for the boundary. A thinner facet says nothing for its surface.
constexpr double thinnest_facet = 0.1;

}  // namespace

std::vector<bool> likely_surfaces(Arrangement& arrangement, const Sketches& sketches,
                                  const Budget& budget) {
  const Partners partners = partners_in(arrangement, sketches, budget);
  const double slack = arrangement.scale.slack;
  std::vector<double> lengths;
  std::vector<double> rims(arrangement.facets.size());
  for (Index link = 0; link < partners.size(); ++link) {
    lengths.push_back(arrangement.network.links[link].curve.length());
    for (const Spoke& spoke : arrangement.rings[link]) rims[spoke.facet] += lengths.back();
  }
  std::vector<bool> is_ghost(rims.size());
  for (bool changed = true; std::exchange(changed, false);) {
    budget.check();
    std::vector<double> flaws(rims.size());
    for (Index link = 0; link < partners.size(); ++link) {
      for (std::size_t i = 0; i < partners[link].size(); ++i) {
        if (std::ranges::all_of(partners[link][i], [&](Index other) { return is_ghost[other]; }))
          flaws[arrangement.rings[link][i].facet] += lengths[link];
      }
    }
    for (Index facet = 0; facet < rims.size(); ++facet) {
      if (is_ghost[facet] ||
          flaws[facet] <= std::max(widest_flaw * rims[facet], least_flaw * slack))
        continue;
      is_ghost[facet] = changed = true;
    }
  }
  std::vector<bool> is_likely(arrangement.surfaces.size());
  for (Index facet = 0; facet < rims.size(); ++facet) {
    const Patch& patch = arrangement.facets[facet].patch;
    if (!is_ghost[facet] && rims[facet] > 2 * least_flaw * slack &&
        std::abs(patch.measure(Vec3::Zero()).area) > thinnest_facet * slack * rims[facet])
      is_likely[arrangement.facets[facet].surface] = true;
  }
  return is_likely;
}

}  // namespace wm::detail::curved
