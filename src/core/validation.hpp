#pragma once
// What each stage checks of its input, which a caller may have edited. All throw InputError.

#include "wm/virtual_blocks.hpp"

namespace wm::detail {

/// Two views that are not parallel; UnsupportedError for a curve.
void require_polyhedral(const Drawing& drawing);

void validate(const CleanDrawing& drawing);
void validate(const VertexSkeleton& skeleton, const CleanDrawing& drawing);
void validate(const PseudoWireframe& wireframe, const Budget& budget);
void validate(const VirtualFaces& faces);
void validate(const VirtualBlocks& blocks, const VirtualFaces& faces);

/// How many tolerances a point may be off, once the errors of several fits have added up.
inline constexpr double accumulated = 3;

}  // namespace wm::detail
