#pragma once

#include <span>
#include <vector>

#include "wm/detail/base/disjoint_sets.hpp"
#include "wm/geometry.hpp"
#include "wm/loop.hpp"

namespace wm::detail {

/// An edge of a plane graph; `from` and `to` are positions in a list of points.
struct PlanarEdge {
  EdgeId id;
  Index from;
  Index to;
};

/// A bounded region of a plane graph: its outline, then its holes.
using Cell = std::vector<Loop>;

/// The bounded regions into which edges, meeting only at their ends, divide their plane.
std::vector<Cell> trace_cells(std::span<const PlanarEdge> edges, std::span<const Vec3> points,
                              const Vec3& normal);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/planar_cells.ipp"
#endif
