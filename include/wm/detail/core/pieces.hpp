#pragma once

#include "wm/detail/core/polygons.hpp"
#include "wm/search/decision_problem.hpp"
#include "wm/virtual_blocks.hpp"

namespace wm::detail {

/// Appends a piece for each edge of one view. Returns the edges whose images the view lacks.
std::vector<EdgeId> add_pieces(DecisionProblem& problem, const CleanDrawing& drawing,
                               std::size_t view, const VirtualFaces& faces,
                               const Polygons& polygons, const VirtualBlocks& blocks,
                               const Budget& budget);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/pieces.ipp"
#endif
