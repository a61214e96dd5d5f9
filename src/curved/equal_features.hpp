#pragma once
// Where equal features lie behind one another, a view draws them once. Hidden lines then allow any
// one of them to have what is drawn; the draughtsman means them all. Likewise for mirror images.

#include "curved/arrangement.hpp"

namespace wm::detail::curved {

/// The blocks beside curved facets that are copies of one another along the sight line
/// of a view.
[[nodiscard]] std::vector<std::array<BlockId, 2>> blocks_drawn_once(const Arrangement& arrangement,
                                                                    const Sketches& sketches);

enum class Symmetry {
  exact,  ///< Every line has its image, of the same type.
  rough,  ///< Nearly every line has one nearby.
};

/// The planes through the middle, at right angles to a coordinate axis, in which each view from the
/// side is its own mirror image.
[[nodiscard]] std::vector<Plane> mirror_planes(const Sketches& sketches, Symmetry symmetry);

/// Pairs of blocks that are mirror images in such a plane. A part that looks symmetric from every
/// side mostly is.
[[nodiscard]] std::vector<std::array<BlockId, 2>> mirrored_blocks(const Arrangement& arrangement,
                                                                  const Sketches& sketches);

}  // namespace wm::detail::curved
