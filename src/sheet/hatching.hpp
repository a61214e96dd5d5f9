#pragma once
// Hatching that was saved as loose lines, and the regions that it fills.

#include <optional>

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// The sloping, parallel, evenly spaced lines that end on the sides of other lines.
[[nodiscard]] Traces find_hatching(const Traces& edges, const Tolerances& tolerances);

/// The regions of a view that hold any of the strokes, if there are some. A centre line bounds a
/// region where strokes end on it, as in a half section. Lines within `tolerance` meet.
[[nodiscard]] std::optional<Hatch> hatch_filled_by(const Traces& strokes, const Traces& view,
                                                   const Traces& centres, Tolerance tolerance);

}  // namespace wm::io::detail
