#pragma once
/// \file
/// From blocks and a drawing to the DecisionProblem that stage 5 searches.

#include "wm/search/decision_problem.hpp"
#include "wm/virtual_blocks.hpp"

namespace wm {

/// States what the drawing demands of the blocks: cutting edges vanish, and each view edge is drawn
/// by some edge, with the right visibility. Blocks, edges and vertices keep their indices; faces
/// that divide nothing are left out. There is one piece for each view edge.
/// \throws InputError if the blocks do not belong to the faces.
[[nodiscard]] DecisionProblem build_problem(const CleanDrawing& drawing, const VirtualFaces& faces,
                                            const VirtualBlocks& blocks,
                                            const StageOptions& options = {});

/// The same for `clean_up(drawing)`.
[[nodiscard]] DecisionProblem build_problem(const Drawing& drawing, const VirtualFaces& faces,
                                            const VirtualBlocks& blocks,
                                            const StageOptions& options = {});

/// The same without views, for make_wireframe(): cutting edges vanish, and certain edges exist.
[[nodiscard]] DecisionProblem build_problem(const VirtualFaces& faces, const VirtualBlocks& blocks,
                                            const StageOptions& options = {});

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/problem.ipp"
#endif
