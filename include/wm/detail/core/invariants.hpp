#pragma once
// The topology that each stage promises to the next. Each function throws BrokenInvariant, and does
// nothing unless assertions are enabled.

#include "wm/solid.hpp"

namespace wm::detail {

/// No edge is a loop, and no two edges have the same ends.
void assert_topology(const PseudoWireframe& wireframe);

/// Loops are closed, and within one plane each side of an edge bounds at most one face.
void assert_topology(const VirtualFaces& faces);

/// Each side of a face is in one shell of the block that it looks into, and sides that face one
/// another around an edge look into the same block.
void assert_topology(const VirtualBlocks& blocks);

/// Each edge is used as often forward as backward, and each face is in one shell.
void assert_topology(const Solid& solid);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/invariants.ipp"
#endif
