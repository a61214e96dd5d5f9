#pragma once
// Circles and arcs that were saved as regular polygons, or as straight dashes.

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// The edges with an arc, which `store` then owns, in place of each run of short, equal chords
/// that follow one another in the file. Empty if there is no such run.
[[nodiscard]] Traces round_facets(const Traces& edges, TraceStore& store,
                                  const Tolerances& tolerances);

/// Replaces each run of short lines that follow one another in the file, with gaps, round a circle
/// by a hidden arc, and returns the number of runs.
std::size_t join_dashed_chords(Traces& edges, TraceStore& store, const Tolerances& tolerances);

}  // namespace wm::io::detail
