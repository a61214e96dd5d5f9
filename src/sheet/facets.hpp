#pragma once
// Circles and arcs that were saved as regular polygons, or as dashes too short to show their bend.

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// The edges with an arc, which `store` then owns, in place of each chain of equal chords that
/// turns evenly. Empty if there is no such chain. Where the other views show a circle and not
/// the polygon's corners there is no doubt, and the arc goes into `edges` too.
[[nodiscard]] Traces round_facets(Traces& edges, TraceStore& store, const Tolerances& tolerances);

/// Where dashes follow one another in the file round a circle, puts an arc of that circle in place
/// of each, so that join_dashes() can join them.
void bend_dashes(Traces& traces, TraceStore& store, const Tolerances& tolerances);

}  // namespace wm::io::detail
