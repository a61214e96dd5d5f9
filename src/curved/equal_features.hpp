#pragma once
// Where equal features lie behind one another, a view draws them once. Hidden lines then allow any
// one of them to have what is drawn; the draughtsman means them all.

#include "curved/arrangement.hpp"

namespace wm::detail::curved {

/// The blocks beside curved facets that are copies of one another along the sight line
/// of a view.
[[nodiscard]] std::vector<std::array<BlockId, 2>> blocks_drawn_once(const Arrangement& arrangement,
                                                                    const Sketches& sketches);

}  // namespace wm::detail::curved
