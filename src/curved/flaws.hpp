#pragma once
// What speaks against each joint being an edge of the part?

#include <vector>

#include "curved/joints.hpp"

namespace wm::detail::curved {

/// For each joint of each link: 0 if its edge is drawn exactly where it is, and is one that a
/// designer would make; about 1 for one that is surely false. A ghost that grazes a true face draws
/// the same lines within the slack, so only this tells the two apart.
[[nodiscard]] std::vector<std::vector<double>> flaws_of(
    const Arrangement& arrangement, const std::vector<std::vector<Joint>>& joints,
    const Sketches& sketches);

}  // namespace wm::detail::curved
