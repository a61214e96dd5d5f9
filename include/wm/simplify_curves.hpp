#pragma once
/// \file
/// Curves that are really something simpler. CAD programs save many lines and arcs as splines.

#include "wm/drawing.hpp"

namespace wm {

/// Replaces each curve by the simplest thing that stays within the drawing's tolerance of it: a
/// spline by a line, an arc or an elliptic arc; a round ellipse by an arc; a flat one by a line.
/// The readers in wm::io have done this already.
/// \throws InputError if validate() does.
[[nodiscard]] Drawing simplify_curves(Drawing drawing);

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/simplify_curves.ipp"
#endif
