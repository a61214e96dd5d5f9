#pragma once
// Broken views, from which a length of a long part was left out.

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// Joins the edges straight across each gap between two break lines, and returns the break lines,
/// which are among the `edges` or the `others`. `store` owns the joined lines.
[[nodiscard]] Traces join_breaks(Traces& edges, const Traces& others, TraceStore& store,
                                 const Tolerances& tolerances);

}  // namespace wm::io::detail
