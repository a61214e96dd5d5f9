#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace wm::detail {

/// The constrained Delaunay triangles, counter-clockwise, of the region to the left of `sides`,
/// which are pairs of positions in `points`. Points that no side uses must lie inside the region.
/// Empty if sides cross or points coincide.
std::vector<std::array<std::uint32_t, 3>> triangulate_region(
    const std::vector<std::array<double, 2>>& points,
    const std::vector<std::array<std::uint32_t, 2>>& sides);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/triangulation.ipp"
#endif
