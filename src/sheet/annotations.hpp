#pragma once
// Annotations that were saved as plain lines, and can be told only by their shape.

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// The arrowheads among the edges, with their dimension, extension and leader lines. `fills` are
/// the outlines of filled shapes, which may be arrowheads too.
[[nodiscard]] Traces find_dimensions(const Traces& edges, const Traces& fills,
                                     const Tolerances& tolerances);

/// The continuous lines that aim at the centre of a nearby circle and end in the open.
[[nodiscard]] Traces find_centre_marks(const Traces& edges, const Tolerances& tolerances);

/// The lines that end in the open, and those that do once the first are gone, and so on.
[[nodiscard]] Traces find_whiskers(const Traces& edges, const Tolerances& tolerances);

/// Sets of lines that may be projectors: each set alone crosses an empty strip of the sheet each
/// way, so that without it the views fall apart.
[[nodiscard]] std::vector<Traces> find_bridges(const Traces& edges, const Tolerances& tolerances);

}  // namespace wm::io::detail
