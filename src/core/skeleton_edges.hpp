#pragma once

#include <vector>

#include "core/wire_graph.hpp"
#include "wm/vertex_skeleton.hpp"

namespace wm::detail {

/// The pairs of skeleton vertices that could be joined by an edge, with no vertex between them.
std::vector<Ends> find_skeleton_edges(const CleanDrawing& drawing, const VertexSkeleton& skeleton,
                                      const Budget& budget);

/// For each edge of `graph`, whether it is the only living one over some view edge.
std::vector<bool> find_certain_edges(const CleanDrawing& drawing, const VertexSkeleton& skeleton,
                                     const WireGraph& graph);

}  // namespace wm::detail
