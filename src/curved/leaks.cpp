// A facet with one block on both sides is a ghost. But one sliver that is out of order makes a leak
// between the inside and the outside, and then the whole part is such. So they go one by one, and
// at each leak the one that takes the fewest others with it.

#include <deque>
#include <map>

#include "curved/ghosts.hpp"

namespace wm::detail::curved {
namespace {

// From a side of a facet, over a link, to the side that faces it.
struct Passage {
  Index side = 0;
  Index link = 0;
};
using Passages = std::vector<std::vector<Passage>>;

Passages passages_between(const Ghosts& ghosts) {
  const Arrangement& arrangement = ghosts.arrangement();
  Passages passages(2 * arrangement.facets.size());
  std::vector<const Spoke*> ring;
  for (Index link = 0; link < arrangement.rings.size(); ++link) {
    ring.clear();
    for (const Spoke& spoke : arrangement.rings[link]) {
      if (!ghosts.has(spoke.facet)) ring.push_back(&spoke);
    }
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Spoke& next = *ring[(i + 1) % ring.size()];
      const Index from = side_of(ring[i]->facet, ring[i]->forward);
      const Index to = side_of(next.facet, !next.forward);
      passages[from].push_back({to, link});
      passages[to].push_back({from, link});
    }
  }
  return passages;
}

// The links on the shortest way from the front of a facet to its back, which must exist.
std::vector<Index> way_round(Index facet, const Passages& passages) {
  const Index start = side_of(facet, true);
  const Index goal = side_of(facet, false);
  std::map<Index, Passage> came_from{{start, {}}};
  for (std::deque<Index> queue{start}; !came_from.contains(goal); queue.pop_front()) {
    for (const auto [side, link] : passages[queue.front()]) {
      if (came_from.emplace(side, Passage{queue.front(), link}).second) queue.push_back(side);
    }
  }
  std::vector<Index> links;
  for (Index side = goal; side != start; side = came_from[side].side)
    links.push_back(came_from[side].link);
  return links;
}

// One of some facets, with all that it takes with it.
std::vector<Index> least_loss(const std::vector<Index>& suspects, Ghosts& ghosts) {
  std::vector<Index> least;
  for (const Index suspect : suspects) {
    std::size_t count = 1;
    std::vector<Index> loss =
        ghosts.loss_of(suspect, [&](Index) { return ++count >= least.size() && !least.empty(); });
    if (least.empty() || loss.size() < least.size()) least = std::move(loss);
  }
  return least;
}

}  // namespace

void stop_leaks(Ghosts& ghosts, const Budget& budget) {
  // A part has a few. With more, it is in ruins, and what still leaks goes all at once.
  constexpr int most_leaks = 200;
  const Arrangement& arrangement = ghosts.arrangement();
  for (int round = 0; round < most_leaks; ++round) {
    budget.check();
    const Passages passages = passages_between(ghosts);
    DisjointSets sides(passages.size());
    for (Index side = 0; side < passages.size(); ++side) {
      for (const Passage& passage : passages[side]) sides.join(side, passage.side);
    }
    const auto leaks = [&](Index facet) {
      return !ghosts.has(facet) &&
             sides.find(side_of(facet, true)) == sides.find(side_of(facet, false));
    };
    Index first = 0;
    while (first < arrangement.facets.size() && !leaks(first)) ++first;
    if (first == arrangement.facets.size()) return;
    std::vector<Index> suspects;
    for (const Index link : way_round(first, passages)) {
      for (const Spoke& spoke : arrangement.rings[link]) {
        if (leaks(spoke.facet)) suspects.push_back(spoke.facet);
      }
    }
    sort_unique(suspects);
    ghosts.set(least_loss(suspects, ghosts), true);
  }
}

}  // namespace wm::detail::curved
