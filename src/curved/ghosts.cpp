#include "curved/ghosts.hpp"

#include <numeric>

namespace wm::detail::curved {

Ghosts::Ghosts(Arrangement& arrangement, const Sketches& sketches, const Budget& budget)
    : arrangement_(arrangement),
      joints_(joints_in(arrangement, sketches, budget)),
      is_ghost_(arrangement.facets.size()) {
  std::vector<Index> links(joints_.size());
  std::iota(links.begin(), links.end(), 0);
  unravel(std::move(links), [](Index) { return false; });
}

// Marks each facet that has no partner left at one of these links, or then at one of its own,
// until `found` holds for one.
void Ghosts::unravel(std::vector<Index> pending, const std::function<bool(Index)>& found) {
  while (!pending.empty()) {
    const Index link = pending.back();
    pending.pop_back();
    const std::vector<Spoke>& ring = arrangement_.rings[link];
    for (Index i = 0; i < ring.size(); ++i) {
      const Index facet = ring[i].facet;
      const auto gives_partner = [&](const Joint& joint) {
        return (joint[0] == i && !has(ring[joint[1]].facet)) ||
               (joint[1] == i && !has(ring[joint[0]].facet));
      };
      if (has(facet) || std::ranges::any_of(joints_[link], gives_partner)) continue;
      is_ghost_[facet] = true;
      if (found(facet)) return;
      for (const Index own : links_of(arrangement_.facets[facet])) pending.push_back(own);
    }
  }
}

std::vector<Index> Ghosts::loss_of(Index facet, const std::function<bool(Index)>& suffices) {
  std::vector<Index> loss{facet};
  is_ghost_[facet] = true;
  unravel(links_of(arrangement_.facets[facet]), [&](Index next) {
    loss.push_back(next);
    return suffices(next);
  });
  set(loss, false);
  return loss;
}

void Ghosts::set(const std::vector<Index>& facets, bool are_ghosts) {
  for (const Index facet : facets) is_ghost_[facet] = are_ghosts;
}

void Ghosts::remove() && {
  std::vector<Facet> kept;
  for (Index facet = 0; facet < is_ghost_.size(); ++facet) {
    if (!has(facet)) kept.push_back(std::move(arrangement_.facets[facet]));
  }
  arrangement_.facets = std::move(kept);
  order_spokes(arrangement_);
}

void prune_facets(Arrangement& arrangement, const Sketches& sketches, const Budget& budget) {
  Ghosts ghosts(arrangement, sketches, budget);
  if (arrangement.is_rough() && !arrangement.keeps_slivers) drop_shadows(ghosts, sketches, budget);
  std::move(ghosts).remove();
}

void prune_to_blocks(Arrangement& arrangement, const Sketches& sketches, const Budget& budget) {
  Ghosts ghosts(arrangement, sketches, budget);
  stop_leaks(ghosts, budget);
  std::move(ghosts).remove();
  gather_blocks(arrangement);
  // A facet that parts no two blocks may have been another's partner.
  while (std::erase_if(arrangement.facets, [](const Facet& f) { return f.front == f.back; }) > 0) {
    Ghosts(arrangement, sketches, budget).remove();
    gather_blocks(arrangement);
  }
}

}  // namespace wm::detail::curved
