// A rough curve suggests several surfaces that graze one another, and the facets on them enclose
// slivers. Those have no reliable order, and no drawing could tell their solids apart. So a facet
// goes, with all that depends on it, if others stay within the slack of those and draw their lines.

#include <map>

#include "curved/ghosts.hpp"
#include "curved/parallel.hpp"
#include "curved/stretches.hpp"

namespace wm::detail::curved {
namespace {

// Lists, of each of which one member must stay.
using Needs = std::vector<std::vector<Index>>;

class ShadowFinder {
public:
  ShadowFinder(Ghosts& ghosts, const Sketches& sketches, const Budget& budget)
      : ghosts_(ghosts),
        arrangement_(ghosts.arrangement()),
        sketches_(sketches),
        budget_(budget),
        stand_ins_(arrangement_.facets.size()),
        stretches_at_(arrangement_.rings.size()) {}

  void run() {
    std::vector<Index> shadows = find_stand_ins();
    if (shadows.empty()) return;
    find_stretches();
    // What is proposed later rests on less evidence.
    std::ranges::reverse(shadows);
    for (const Index facet : shadows) {
      budget_.check();
      if (ghosts_.has(facet)) continue;
      const std::vector<Index> loss =
          ghosts_.loss_of(facet, [&](Index next) { return stand_ins_[next].empty(); });
      ghosts_.set(loss, true);
      ghosts_.set(loss, std::ranges::all_of(loss, [&](Index each) { return is_spare(each); }));
    }
  }

private:
  struct Demand {
    const Sketch* view = nullptr;
    std::vector<Index> links;
  };

  // The facets that have others near each of their inner points.
  std::vector<Index> find_stand_ins() {
    // Past that much, a true face is too often taken for the shadow of a simpler one.
    const double slack = arrangement_.scale.slack * std::min(1.0, more_slack / arrangement_.slack);
    std::vector<Index> living;
    std::vector<Box3> boxes;
    for (Index facet = 0; facet < arrangement_.facets.size(); ++facet) {
      if (ghosts_.has(facet)) continue;
      living.push_back(facet);
      boxes.push_back(inflated(arrangement_.facets[facet].patch.box(), slack));
    }
    const BoxTree tree(boxes);
    const auto others_near = [&](const Vec3& point, Index facet) {
      std::vector<Index> near;
      std::map<Index, bool> passes;  // For each surface; many facets share one.
      tree.overlapping(Box3(point), [&](Index i) {
        const Facet& other = arrangement_.facets[living[i]];
        const auto [entry, is_new] = passes.try_emplace(other.surface);
        if (is_new) entry->second = std::abs(other.patch.surface().distance(point)) <= slack;
        if (living[i] != facet && entry->second && other.patch.contains(point, slack))
          near.push_back(living[i]);
      });
      return near;
    };
    auto needs = results_of(living.size(), arrangement_.threads, [&](std::size_t i) {
      budget_.check();
      Needs own;
      for (const Vec3& point : arrangement_.facets[living[i]].patch.inner_points()) {
        if (own.emplace_back(others_near(point, living[i])).empty()) return Needs{};
      }
      return own;
    });
    std::vector<Index> shadows;
    for (std::size_t i = 0; i < living.size(); ++i) {
      if (!needs[i].empty()) shadows.push_back(living[i]);
      stand_ins_[living[i]] = std::move(needs[i]);
    }
    return shadows;
  }

  void find_stretches() {
    for (Index index = 0; index < sketches_.views.size(); ++index) {
      const Sketch& view = sketches_.views[index];
      std::vector<Index> links;
      std::vector<SpaceCurve> curves;
      for (Index link = 0; link < arrangement_.rings.size(); ++link) {
        const SpaceCurve& curve = arrangement_.network.links[link].curve;
        if (!may_draw(link, view) || !is_shown(arrangement_.network.links[link], index, sketches_))
          continue;
        links.push_back(link);
        curves.push_back(curve);
      }
      for (const Stretch& stretch : stretches_of(view, curves)) {
        Demand& demand = demands_.emplace_back(Demand{&view});
        for (const Sighting& sighting : stretch.sightings) {
          demand.links.push_back(links[sighting.curve]);
          stretches_at_[links[sighting.curve]].push_back(demands_.size() - 1);
        }
      }
    }
  }

  [[nodiscard]] bool may_draw(Index link, const Sketch& view) const {
    const std::vector<Spoke>& ring = arrangement_.rings[link];
    std::array<const Spoke*, 2> living{};
    for (const Spoke& spoke : ring) {
      if (ghosts_.has(spoke.facet)) continue;
      if (living[0] != nullptr &&
          &arrangement_.surface_of(spoke) != &arrangement_.surface_of(*living[0]))
        return true;
      living[living[0] == nullptr ? 0 : 1] = &spoke;
    }
    return living[1] != nullptr && is_drawn_in(view, arrangement_, link, *living[0], *living[1]);
  }

  [[nodiscard]] bool has_stand_ins(Index facet) const {
    return !stand_ins_[facet].empty() &&
           std::ranges::all_of(stand_ins_[facet], [&](const std::vector<Index>& near) {
             return std::ranges::any_of(near, [&](Index other) { return !ghosts_.has(other); });
           });
  }

  // For a facet that has just been made a ghost.
  [[nodiscard]] bool is_spare(Index facet) {
    const auto is_met = [&](Index i) {
      std::vector<Index>& links = demands_[i].links;
      const auto witness = std::ranges::find_if(
          links, [&](Index link) { return may_draw(link, *demands_[i].view); });
      if (witness == links.end()) return false;
      std::iter_swap(links.begin(), witness);  // It will most likely serve again.
      return true;
    };
    return has_stand_ins(facet) &&
           std::ranges::all_of(links_of(arrangement_.facets[facet]), [&](Index link) {
             return std::ranges::all_of(stretches_at_[link], is_met);
           });
  }

  Ghosts& ghosts_;
  const Arrangement& arrangement_;
  const Sketches& sketches_;
  const Budget& budget_;
  std::vector<Needs> stand_ins_;  // For each facet, those near each inner point; or nothing.
  std::vector<Demand> demands_;
  std::vector<std::vector<Index>> stretches_at_;  // For each link, the demands that it may meet.
};

}  // namespace

void drop_shadows(Ghosts& ghosts, const Sketches& sketches, const Budget& budget) {
  ShadowFinder(ghosts, sketches, budget).run();
}

}  // namespace wm::detail::curved
