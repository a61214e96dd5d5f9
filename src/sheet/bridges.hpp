#pragma once
// Projectors that were left on the sheet, in the pen of the part.

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// Sets of lines that may be projectors: each set alone crosses an empty strip of the sheet each
/// way, so that without it the views fall apart.
[[nodiscard]] std::vector<Traces> find_bridges(const Traces& edges, const Tolerances& tolerances);

}  // namespace wm::io::detail
