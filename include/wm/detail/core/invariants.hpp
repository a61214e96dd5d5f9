#pragma once
// The topology that each stage promises to the next. Each function throws BrokenInvariant, and does
// nothing unless assertions are enabled.

#include "wm/detail/base/assert.hpp"
#include "wm/loop.hpp"

// Each function is defined with its stage, whose header cannot include those of later stages.
namespace wm {
struct PseudoWireframe;
struct VirtualFaces;
struct VirtualBlocks;
struct Solid;
}  // namespace wm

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

template <class Edges>
void assert_closed(const Loop& loop, const Edges& edges) {
  WM_ASSERT(!loop.empty(), "a loop has an edge");
  VertexId reached = loop.back().head(edges);
  for (const HalfEdge& side : loop) {
    WM_ASSERT(side.tail(edges) == reached, "a loop runs head to tail");
    reached = side.head(edges);
  }
}

}  // namespace wm::detail
