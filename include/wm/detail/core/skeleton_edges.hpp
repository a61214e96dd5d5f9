#pragma once

#include <vector>

#include "wm/detail/core/wire_graph.hpp"
#include "wm/vertex_skeleton.hpp"

namespace wm::detail {

/// The skeleton's vertices, with an edge between any two that the views allow to be joined and that
/// have no vertex between them.
WireGraph join_skeleton(const CleanDrawing& drawing, const VertexSkeleton& skeleton,
                        const Budget& budget);

/// For each of those edges, the view edges that show it in one view: from the first of the two
/// numbers up to the second. They are equal for an edge that is seen end on.
std::vector<Ends> find_images(const CleanDrawing& drawing, std::size_t view,
                              const VertexSkeleton& skeleton, const std::vector<Ends>& edges);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/skeleton_edges.ipp"
#endif
