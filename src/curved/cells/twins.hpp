#pragma once
// A draughtsman cuts through one of several equal features, and means the rest to be like it.

#include "curved/axes.hpp"
#include "curved/cells/complex.hpp"

namespace wm::detail::curved {

/// For each pair of twin_axes(), the blocks that lie alike around the two.
[[nodiscard]] std::vector<std::array<BlockId, 2>> twin_blocks(const CellComplex& complex,
                                                              const Sketches& sketches);

}  // namespace wm::detail::curved
