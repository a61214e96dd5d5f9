#include "curved/equal_features.hpp"

#include <cmath>
#include <map>

namespace wm::detail::curved {

std::vector<std::array<BlockId, 2>> blocks_drawn_once(const Arrangement& arrangement,
                                                      const Sketches& sketches) {
  constexpr double steps_per_radian = 10;
  const auto steps = [&](double length) {
    return std::round(length / sketches.scale.slack + off_centre);
  };
  std::vector<std::array<BlockId, 2>> twins;
  for (const Sketch& view : sketches.views) {
    std::map<std::array<double, 9>, const Facet*> firsts;  // By what their image depends on.
    for (const Facet& facet : arrangement.facets) {
      const Carrier& surface = facet.patch.surface();
      const Box2& uv = facet.patch.uv_box();
      if (!surface.is_turned() ||
          std::abs(surface.axis().dot(view.sight())) > sketches.scale.parallel)
        continue;
      const auto rim = [&](double v) {
        const Vec2 polar = surface.section().at(v);
        const Vec2 centre = view.frame().project(surface.origin() + polar.y() * surface.axis());
        return std::array{steps(centre.x()), steps(centre.y()), steps(polar.x())};
      };
      const std::array low = rim(uv.min().y());
      const std::array high = rim(uv.max().y());
      const auto [a, b] = std::minmax(low, high);
      const Facet* first =
          firsts
              .try_emplace({static_cast<double>(surface.kind()), a[0], a[1], a[2], b[0], b[1], b[2],
                            std::round(steps_per_radian * uv.min().x()),
                            std::round(steps_per_radian * uv.max().x())},
                           &facet)
              .first->second;
      for (const auto side : {&Facet::front, &Facet::back}) {
        if (first->*side != facet.*side && first->*side != 0 && facet.*side != 0)
          twins.push_back({BlockId{first->*side}, BlockId{facet.*side}});
      }
    }
  }
  sort_unique(twins);
  return twins;
}

}  // namespace wm::detail::curved
