#pragma once

#include "wm/detail/core/face_validation.hpp"

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/validation.hpp"

namespace wm::detail {

WM_INLINE void validate(const VirtualFaces& faces) {
  validate_tolerance(faces.tolerance);
  validate_points(faces.vertices);
  validate_ends(faces.vertices, faces.edges, "edges");
  for (const FaceId id : faces.faces.ids()) {
    const VirtualFace& face = faces.faces[id];
    const Element place{"faces", id.index()};
    place.require(faces.graphs.contains(face.graph), "it names a graph that does not exist");
    validate_face(faces, face, faces.graphs[face.graph].plane, place);
  }
}

WM_INLINE void validate(const VirtualBlocks& blocks, const VirtualFaces& faces) {
  if (blocks.blocks.empty() || blocks.sides.size() != faces.faces.size() ||
      blocks.rings.size() != faces.edges.size()) {
    throw InputError("", "blocks", "they need sides for each face and a ring for each edge");
  }
  IdVector<EdgeId, std::size_t> uses(faces.edges.size());
  for (const FaceId id : faces.faces.ids()) {
    const Element place{"sides", id.index()};
    place.require(blocks.blocks.contains(blocks.sides[id].front) &&
                      blocks.blocks.contains(blocks.sides[id].back),
                  "it names a block that does not exist");
    for (const Loop& loop : faces.faces[id].loops) {
      for (const HalfEdge& side : loop) {
        const std::vector<FaceSide>& ring = blocks.rings[side.edge];
        Element{"rings", side.edge.index()}.require(
            std::ranges::find(ring, FaceSide{id, !side.reversed}) != ring.end(),
            "a face of the edge is missing");
        ++uses[side.edge];
      }
    }
  }
  for (const EdgeId id : blocks.rings.ids()) {
    const std::vector<FaceSide>& ring = blocks.rings[id];
    const Element place{"rings", id.index()};
    place.require(ring.size() == uses[id], "it lists a face that the edge does not bound");
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const FaceSide next = ring[(i + 1) % ring.size()];
      place.require(blocks.block_at(ring[i]) == blocks.block_at({next.face, !next.front}),
                    "neighbouring faces disagree about the block between them");
    }
  }
}

}  // namespace wm::detail
