#pragma once
// Taking stretches out of straight lines.

#include <span>
#include <vector>

#include "base/marks.hpp"

namespace wm::io::detail {

/// What is left of the lines without the stretches along which one of `others` runs.
[[nodiscard]] std::vector<Line> uncovered(std::span<const Line> lines, std::span<const Line> others,
                                          double reach);

}  // namespace wm::io::detail
