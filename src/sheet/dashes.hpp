#pragma once
// Hidden and centre lines whose dashes were saved as separate continuous lines.

#include <cstddef>

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// Replaces each run of dashes in `traces` by one hidden or centre line, which `store` then owns,
/// and returns the number of runs. Nothing happens unless some dashes are evenly spaced.
/// `kind` is that of the dashes: a layer's name may have told it already.
std::size_t join_dashes(Traces& traces, TraceStore& store, const Tolerances& tolerances,
                        LineKind kind = LineKind::visible);

}  // namespace wm::io::detail
