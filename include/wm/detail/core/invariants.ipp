#pragma once

#include "wm/detail/core/invariants.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "wm/detail/base/assert.hpp"
#include "wm/detail/base/inline.hpp"

namespace wm::detail {

template <class Edges>
void assert_closed(const Loop& loop, const Edges& edges) {
  WM_ASSERT(!loop.empty(), "a loop has an edge");
  VertexId reached = loop.back().head(edges);
  for (const HalfEdge& side : loop) {
    WM_ASSERT(side.tail(edges) == reached, "a loop runs head to tail");
    reached = side.head(edges);
  }
}

WM_INLINE void assert_topology(const PseudoWireframe& wireframe) {
  if (!assertions_enabled) return;
  std::set<std::pair<VertexId, VertexId>> ends;
  for (const WireEdge& edge : wireframe.edges) {
    WM_ASSERT(wireframe.vertices.contains(edge.from) && wireframe.vertices.contains(edge.to),
              "an edge ends at vertices");
    WM_ASSERT(edge.from != edge.to, "an edge has two ends");
    const bool is_new = ends.insert(std::minmax(edge.from, edge.to)).second;
    WM_ASSERT(is_new, "edges meet only at their ends");
  }
}

WM_INLINE void assert_topology(const VirtualFaces& faces) {
  if (!assertions_enabled) return;
  std::set<std::tuple<SurfaceId, EdgeId, bool>> sides;
  for (const VirtualFace& face : faces.faces) {
    WM_ASSERT(!face.loops.empty(), "a face has an outline");
    for (const Loop& loop : face.loops) {
      assert_closed(loop, faces.edges);
      for (const HalfEdge& side : loop) {
        const bool is_new = sides.emplace(face.graph, side.edge, side.reversed).second;
        WM_ASSERT(is_new, "the faces of one plane do not overlap");
      }
    }
  }
}

WM_INLINE void assert_topology(const VirtualBlocks& blocks) {
  if (!assertions_enabled) return;
  std::set<FaceSide> sides;
  for (const BlockId id : blocks.blocks.ids()) {
    WM_ASSERT(id == outside_block || blocks.blocks[id].volume > 0, "a finite block has a volume");
    for (const std::vector<FaceSide>& shell : blocks.blocks[id].shells) {
      for (const FaceSide& side : shell) {
        const bool is_new = sides.insert(side).second;
        WM_ASSERT(is_new && blocks.block_at(side) == id, "a side looks into one block");
      }
    }
  }
  WM_ASSERT(sides.size() == 2 * blocks.sides.size(), "every side is in a shell");
  for (const std::vector<FaceSide>& ring : blocks.rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const FaceSide& next = ring[(i + 1) % ring.size()];
      WM_ASSERT(blocks.block_at(ring[i]) == blocks.block_at({next.face, !next.front}),
                "one block lies between neighbouring faces of a ring");
    }
  }
}

WM_INLINE void assert_topology(const Solid& solid) {
  if (!assertions_enabled) return;
  IdVector<EdgeId, int> balance(solid.edges.size());
  for (const Solid::Face& face : solid.faces) {
    for (const Loop& loop : face.loops) {
      assert_closed(loop, solid.edges);
      for (const HalfEdge& side : loop) balance[side.edge] += side.reversed ? -1 : 1;
    }
  }
  for (const EdgeId id : solid.edges.ids()) {
    WM_ASSERT(balance[id] == 0, "the boundary is closed and oriented");
    WM_ASSERT(solid.edges[id].faces.size() >= 2, "faces meet at an edge");
  }
  std::multiset<FaceId> in_shells;
  for (const Solid::Shell& shell : solid.shells) {
    in_shells.insert(shell.faces.begin(), shell.faces.end());
  }
  for (const FaceId id : solid.faces.ids()) {
    WM_ASSERT(in_shells.count(id) == 1, "a face is in one shell");
  }
}

}  // namespace wm::detail
