#include "curved/joints.hpp"

#include "curved/parallel.hpp"

namespace wm::detail::curved {
namespace {

std::vector<Joint> joints_at(const Arrangement& arrangement, Index link, const Sketches& sketches) {
  const std::vector<Spoke>& ring = arrangement.rings[link];
  if (ring.size() < 2) return {};
  std::vector<const Sketch*> blank;
  for (Index view = 0; view < sketches.views.size(); ++view) {
    if (!is_shown(arrangement.network.links[link], view, sketches))
      blank.push_back(&sketches.views[view]);
  }
  // A facet that lies on both sides of a link is its own partner, and so is free for no other.
  const auto is_taken = [&](const Spoke& spoke) {
    return std::ranges::count(ring, spoke.facet, &Spoke::facet) > 1;
  };
  std::vector<Joint> joints;
  for (Index i = 0; i < ring.size(); ++i) {
    for (Index j = 0; j < i; ++j) {
      if (ring[i].facet != ring[j].facet && (is_taken(ring[i]) || is_taken(ring[j]))) continue;
      const bool undrawn = std::ranges::any_of(blank, [&](const Sketch* sketch) {
        return must_be_drawn_in(*sketch, arrangement, link, ring[i], ring[j]);
      });
      if (!undrawn) joints.push_back({i, j});
    }
  }
  return joints;
}

}  // namespace

std::vector<std::vector<Joint>> joints_in(Arrangement& arrangement, const Sketches& sketches,
                                          const Budget& budget) {
  order_spokes(arrangement);
  return results_of(arrangement.rings.size(), arrangement.threads, [&](Index link) {
    budget.check();
    return joints_at(arrangement, link, sketches);
  });
}

std::vector<double> perimeters_in(const Arrangement& arrangement) {
  std::vector<double> perimeters(arrangement.facets.size());
  for (Index link = 0; link < arrangement.rings.size(); ++link) {
    if (arrangement.rings[link].empty()) continue;
    const double length = arrangement.network.links[link].curve.length();
    for (const Spoke& spoke : arrangement.rings[link]) perimeters[spoke.facet] += length;
  }
  return perimeters;
}

bool is_shown(const Link& link, Index view, const Sketches& sketches) {
  while (link.shown.size() <= view)
    link.shown.push_back(sketches.views[link.shown.size()].shows(link.curve));
  return link.shown[view];
}

}  // namespace wm::detail::curved
