#include "curved/ghosts.hpp"

#include <numeric>

#include "curved/parallel.hpp"

namespace wm::detail::curved {
namespace {

// For each spoke of a link, the facets with which it could bound a solid there.
std::vector<std::vector<Index>> partners_at(Arrangement& arrangement, Index link,
                                            const Sketches& sketches) {
  const std::vector<Spoke>& ring = arrangement.rings[link];
  std::vector<std::vector<Index>> partners(ring.size());
  if (ring.size() < 2) return partners;
  std::vector<bool>& is_blank = arrangement.blanks[link];
  std::vector<const Sketch*> blank;
  for (std::size_t i = 0; i < sketches.views.size(); ++i) {
    if (i == is_blank.size())
      is_blank.push_back(!sketches.views[i].shows(arrangement.network.links[link].curve));
    if (is_blank[i]) blank.push_back(&sketches.views[i]);
  }
  // A facet that lies on both sides of a link is its own partner, and so is free for no other.
  const auto is_taken = [&](const Spoke& spoke) {
    return std::ranges::count(ring, spoke.facet, &Spoke::facet) > 1;
  };
  for (std::size_t i = 0; i < ring.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (ring[i].facet != ring[j].facet && (is_taken(ring[i]) || is_taken(ring[j]))) continue;
      const bool undrawn = std::ranges::any_of(blank, [&](const Sketch* sketch) {
        return must_be_drawn_in(*sketch, arrangement, link, ring[i], ring[j]);
      });
      if (undrawn) continue;
      partners[i].push_back(ring[j].facet);
      partners[j].push_back(ring[i].facet);
    }
  }
  return partners;
}

}  // namespace

Partners partners_in(Arrangement& arrangement, const Sketches& sketches, const Budget& budget) {
  order_spokes(arrangement);
  arrangement.blanks.resize(arrangement.rings.size());
  return results_of(arrangement.rings.size(), arrangement.threads, [&](Index link) {
    budget.check();
    return partners_at(arrangement, link, sketches);
  });
}

Ghosts::Ghosts(Arrangement& arrangement, const Sketches& sketches, const Budget& budget)
    : arrangement_(arrangement),
      partners_(partners_in(arrangement, sketches, budget)),
      is_ghost_(arrangement.facets.size()) {
  std::vector<Index> links(partners_.size());
  std::iota(links.begin(), links.end(), 0);
  unravel(std::move(links), [](Index) { return false; });
}

// Marks each facet that has no partner left at one of these links, or then at one of its own,
// until `found` holds for one.
void Ghosts::unravel(std::vector<Index> pending, const std::function<bool(Index)>& found) {
  while (!pending.empty()) {
    const Index link = pending.back();
    pending.pop_back();
    for (std::size_t i = 0; i < partners_[link].size(); ++i) {
      const Index facet = arrangement_.rings[link][i].facet;
      if (has(facet) || !std::ranges::all_of(partners_[link][i], [&](Index f) { return has(f); }))
        continue;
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
