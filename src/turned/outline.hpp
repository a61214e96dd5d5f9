#pragma once
// The outer profile (Eliáš, section 2.3.4.3), with the bites that features take out of it mended.

#include "turned/part_drawing.hpp"

namespace wm::cad::turned {

/// The greatest radius at each x, as strokes from left to right with no gap in x between them.
/// \throws UnsupportedError if the outline is open, or is not made of lines and arcs.
[[nodiscard]] Strokes find_outline(const PartDrawing& drawing);

/// The height of a chain such as the outline; 0 beyond its ends.
[[nodiscard]] double height_of(const Strokes& chain, double x);

}  // namespace wm::cad::turned
