#pragma once
// Pruning the wireframe before any face is traced. A ghost that runs close beside a true edge cuts
// slivers about as thin as the tolerance, in which the order of the links is a matter of chance.

#include "curved/network.hpp"

namespace wm::detail::curved {

/// The edges of a face form loops on its surface. This leaves the parts of the wires that can, on
/// two surfaces, and every seam and silhouette.
[[nodiscard]] Bundle without_loose_wires(const Bundle& bundle, const std::vector<Carrier>& surfaces,
                                         const Scale& scale, const Budget& budget, unsigned threads,
                                         Effort* effort);

}  // namespace wm::detail::curved
