#pragma once
// Which two facets may meet at a link, in a solid that fits the drawing?

#include <array>
#include <vector>

#include "curved/arrangement.hpp"

namespace wm::detail::curved {

/// Two spokes of a ring, by their places in it.
using Joint = std::array<Index, 2>;

[[nodiscard]] inline std::pair<const Spoke&, const Spoke&> spokes_of(const Arrangement& arrangement,
                                                                     Index link,
                                                                     const Joint& joint) {
  return {arrangement.rings[link][joint[0]], arrangement.rings[link][joint[1]]};
}

/// Whether two spokes lie on different surfaces.
[[nodiscard]] inline bool parts_surfaces(const Arrangement& arrangement, const Spoke& a,
                                         const Spoke& b) {
  return arrangement.facets[a.facet].surface != arrangement.facets[b.facet].surface;
}

/// For each link, the joints that no view would have to draw but does not. Fills the rings too.
[[nodiscard]] std::vector<std::vector<Joint>> joints_in(Arrangement& arrangement,
                                                        const Sketches& sketches,
                                                        const Budget& budget);

/// Of each facet, from the rings.
[[nodiscard]] std::vector<double> perimeters_in(const Arrangement& arrangement);

/// Sketch::shows() for a link. Each view is asked once, and threads may ask of different links.
[[nodiscard]] bool is_shown(const Link& link, Index view, const Sketches& sketches);

}  // namespace wm::detail::curved
