#pragma once
// How much a closest solid needs corrected, and what that says of the reading.

#include <span>
#include <vector>

#include "wm/correction.hpp"

namespace wm::detail {

/// Of a drawing's lines. A closest solid that needs no more corrections than this is not worth
/// looking for a better one.
inline constexpr double slip_share = 0.03;

[[nodiscard]] double length_of(const std::vector<Vec2>& path);
/// A line that is moved or of the wrong type counts once.
[[nodiscard]] double length_of(const Correction& correction);

/// Whether a solid mainly has the wrong types of line, as one from the other angle of projection
/// has.
[[nodiscard]] bool suggests_mirror_image(std::span<const Correction> corrections);

}  // namespace wm::detail
