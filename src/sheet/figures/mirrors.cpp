#include "sheet/figures/mirrors.hpp"

#include <algorithm>
#include <set>

#include "sheet/figures/ink.hpp"

namespace wm::io::detail::figures {
namespace {

// Each is tried with every corner, so only the first of a large pattern of holes are.
constexpr std::size_t most_mirrors = 40;
// In reaches: two corners that are nearer are no pair, but one corner near the mirror.
constexpr double narrowest_pair = 4;

// It lies midway between two unknowns, which may be the same.
using Mirror = std::array<Index, 2>;

std::vector<Node> corners_in(const ViewNet& view, DisjointSets& equal) {
  std::vector<Node> corners;
  const auto add = [&](const std::array<Node, 2>& ends) {
    for (const Node& end : ends) corners.push_back({equal.find(end[0]), equal.find(end[1])});
  };
  std::ranges::for_each(view.line_ends, add);
  for (const auto& ends : view.curve_ends) {
    if (ends) add(*ends);
  }
  wm::detail::sort_unique(corners);
  return corners;
}

std::vector<Mirror> axes_of_circles(const Net& net, const ViewNet& view, int side,
                                    DisjointSets& equal) {
  std::vector<Mirror> mirrors;
  for (const ViewNet& other : net.views) {
    for (std::size_t i = 0; &other != &view && i < other.rounds.size(); ++i) {
      if (!other.rounds[i] || other.curve_ends[i]) continue;
      for (const Index centre : other.rounds[i]->centre) {
        if (net.roles[centre].axis == view.axes[side])
          mirrors.push_back({equal.find(centre), equal.find(centre)});
      }
    }
  }
  wm::detail::sort_unique(mirrors);
  mirrors.resize(std::min(mirrors.size(), most_mirrors));
  return mirrors;
}

}  // namespace

std::vector<Guess> guess_mirrors(const Net& net, const std::vector<double>& values,
                                 DisjointSets equal, double reach) {
  std::vector<Guess> guesses;
  std::set<std::array<Index, 2>> paired;
  for (const ViewNet& view : net.views) {
    const std::vector<Node> corners = corners_in(view, equal);
    if (corners.empty()) continue;
    std::vector<Box2> places;
    places.reserve(corners.size());
    for (const Node& corner : corners)
      places.emplace_back(Vec2(values[corner[0]], values[corner[1]]));
    const BoxIndex index(places);
    for (const int side : {0, 1}) {
      std::vector<Mirror> mirrors = axes_of_circles(net, view, side, equal);
      const auto [low, high] = std::ranges::minmax(
          corners, {}, [&](const Node& corner) { return values[corner[side]]; });
      mirrors.push_back({low[side], high[side]});
      for (const Mirror& mirror : mirrors) {
        for (std::size_t i = 0; i < corners.size(); ++i) {
          Vec2 image = places[i].min();
          image[side] = values[mirror[0]] + values[mirror[1]] - image[side];
          const std::vector<Index> near = index.meeting(Box2(image), reach);
          if (image[side] - places[i].min()[side] < narrowest_pair * reach || near.size() != 1)
            continue;
          const Node& a = corners[i];
          const Node& b = corners[near[0]];
          if (a[1 - side] != b[1 - side])
            guesses.push_back({.equal = {{a[1 - side], b[1 - side]}}});
          if (!paired.insert({a[side], b[side]}).second) continue;
          guesses.push_back({.condition = Condition{Condition::Kind::sum,
                                                    {a[side], b[side], mirror[0], mirror[1]},
                                                    {1, 1, -1, -1},
                                                    0,
                                                    geometry_weight}});
        }
      }
    }
  }
  return guesses;
}

}  // namespace wm::io::detail::figures
