#pragma once

#include <vector>

#include "wm/detail/core/wire_graph.hpp"
#include "wm/virtual_faces.hpp"

namespace wm::detail {

/// Every plane in which two edges meet at an angle, with the edges that are connected to them in
/// it. Coplanar graphs are joined where one may lie inside the other (Midha 1991, section 4.1).
std::vector<PlanarGraph> find_planar_graphs(const WireGraph& wires, const Budget& budget);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/planar_graphs.ipp"
#endif
