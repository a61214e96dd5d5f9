#include "curved/loose_wires.hpp"

#include <map>

namespace wm::detail::curved {
namespace {

// Takes each surface off the links that end on it in the open, until there are none.
class LoopFinder {
public:
  LoopFinder(Network network, const Scale& scale)
      : links_(std::move(network.links)), places_(network.vertices.size()) {
    // Where wires graze, one vertex may have come out as several.
    std::vector<Box3> boxes;
    boxes.reserve(network.vertices.size());
    for (const Vec3& point : network.vertices)
      boxes.push_back(box_around(point, point, scale.deviation / 2));
    const BoxTree tree(boxes);
    for (Index i = 0; i < boxes.size(); ++i)
      tree.overlapping(boxes[i], [&](Index j) { places_.join(i, j); });
    for (Index i = 0; i < links_.size(); ++i) {
      Link& link = links_[i];
      if (link.surfaces.size() < 2) link.surfaces.clear();
      if (is_speck(link, scale)) continue;
      for (const Index surface : link.surfaces) {
        for (const Index end : {link.from, link.to})
          ends_[{places_.find(end), surface}].push_back(i);
      }
    }
  }

  std::vector<Link> run() && {
    for (const auto& entry : ends_) pending_.push_back(entry.first);
    while (!pending_.empty()) {
      const Place place = pending_.back();
      pending_.pop_back();
      if (ends_[place].size() != 1) continue;
      const Index index = ends_[place].front();
      take_off(index, place.second);
      if (links_[index].surfaces.size() == 1) take_off(index, links_[index].surfaces.front());
    }
    return std::move(links_);
  }

private:
  using Place = std::pair<Index, Index>;  // A vertex, and a surface.

  [[nodiscard]] bool is_speck(const Link& link, const Scale& scale) {
    return places_.find(link.from) == places_.find(link.to) &&
           link.curve.length() <= longest_speck * scale.slack;
  }

  void take_off(Index index, Index surface) {
    Link& link = links_[index];
    std::erase(link.surfaces, surface);
    for (const Index end : {link.from, link.to}) {
      pending_.emplace_back(places_.find(end), surface);
      std::erase(ends_[pending_.back()], index);
    }
  }

  std::vector<Link> links_;
  DisjointSets places_;
  std::map<Place, std::vector<Index>> ends_;  // The links that end there.
  std::vector<Place> pending_;
};

}  // namespace

Bundle without_loose_wires(const Bundle& bundle, const std::vector<Carrier>& surfaces,
                           const Scale& scale, const Budget& budget, unsigned threads,
                           Effort* effort) {
  std::vector<WirePart> parts;
  Bundle kept;
  std::vector<Wire> edges;
  for (const Wire& wire : bundle.wires)
    (wire.surfaces.size() < 2 ? kept.wires : edges).push_back(wire);
  const std::vector<Link> links = LoopFinder(build_network({edges, bundle.pins}, surfaces, scale,
                                                           budget, threads, effort, &parts),
                                             scale)
                                      .run();
  std::vector<std::vector<Range>> ranges(edges.size());
  for (const auto& [wire, range, link] : parts) {
    if (std::ranges::includes(links[link].surfaces, edges[wire].surfaces))
      append_range(ranges[wire], range);
  }
  for (Index i = 0; i < edges.size(); ++i) {
    for (const Range range : lengthened(edges[i].curve, ranges[i], 8 * scale.reach))
      kept.wires.push_back({edges[i].curve.part(range), edges[i].surfaces});
  }
  kept.pins = bundle.pins;
  return kept;
}

}  // namespace wm::detail::curved
