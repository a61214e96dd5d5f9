#pragma once
// Circles and arcs that were saved as regular polygons.

#include "io/layout/trace.hpp"

namespace wm::io::detail {

/// The edges with an arc, which `store` then owns, in place of each run of short, equal chords
/// that follow one another in the file. Empty if there is no such run.
[[nodiscard]] Traces round_facets(const Traces& edges, TraceStore& store, const Scale& scale);

}  // namespace wm::io::detail
