#pragma once
/// \file
/// Stage 4: the regions into which the virtual faces divide space.

#include <vector>

#include "wm/virtual_faces.hpp"

namespace wm {

/// One of the two sides of a face.
struct FaceSide {
  FaceId face;        ///< The face.
  bool front = true;  ///< Whether this is the side that the face's normal points to.

  /// Orders by face, then side.
  auto operator<=>(const FaceSide&) const = default;
};

/// A connected region that no face divides. In a solution it is all solid or all hole.
struct VirtualBlock {
  /// Its outer shell, then the shells around whatever lies within it, as the face sides that look
  /// into the block. The outside block has only the second kind.
  std::vector<std::vector<FaceSide>> shells;
  double volume = 0;  ///< Zero for the outside block.
};

/// The blocks on the two sides of a face. They are the same block if the face divides nothing.
struct FaceBlocks {
  BlockId front;  ///< On the side that the normal points to.
  BlockId back;   ///< On the other side.
};

/// A partition of space. Every solution is a union of its finite blocks.
struct VirtualBlocks {
  IdVector<BlockId, VirtualBlock> blocks;  ///< wm::outside_block, then the finite blocks.
  IdVector<FaceId, FaceBlocks> sides;      ///< For each virtual face.
  /// For each edge, its faces in radial order: counter-clockwise when the edge points at the
  /// viewer. Each is given as the side that looks at the next.
  IdVector<EdgeId, std::vector<FaceSide>> rings;

  /// The block that a face side looks into.
  [[nodiscard]] BlockId block_at(FaceSide side) const {
    return side.front ? sides[side.face].front : sides[side.face].back;
  }
};

/// Orders the faces around each edge, joins facing sides into shells, and nests the shells
/// (Midha 1991, chapter 5).
/// \throws InputError if the faces are inconsistent.
/// \throws GeometryError if features lie too close together for the tolerance.
[[nodiscard]] VirtualBlocks build_blocks(const VirtualFaces& faces,
                                         const StageOptions& options = {});

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/virtual_blocks.ipp"
#endif
