#pragma once
// Hidden and centre lines whose dashes were saved as separate continuous lines.

#include <cstddef>

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// Replaces each run of dashes in `traces` by one hidden or centre line, which `store` then owns,
/// and returns the number of runs. Nothing happens unless some dashes are evenly spaced.
std::size_t join_dashes(Traces& traces, TraceStore& store, const Tolerances& tolerances);

}  // namespace wm::io::detail
