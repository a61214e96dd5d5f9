#pragma once
// Cells take no free-form surface. Lines and arcs stand in for the curves that nothing else draws,
// so that a face behind such a curve gets the nearest planes and cylinders.

#include "curved/cells/demands.hpp"
#include "curved/cells/edge_breaks.hpp"
#include "curved/proposals.hpp"

namespace wm::detail::curved {

/// Of the part's size: how near they come.
inline constexpr double stand_in_error = 0.002;

/// The drawing with lines and arcs added along each long ellipse or spline for which the demands
/// have no edge. Nothing if there is no such curve. `sketches` are those of the drawing.
[[nodiscard]] std::optional<Drawing> with_stand_ins(Drawing drawing, const Sketches& sketches,
                                                    const PlacedProblem& demands);

/// Without each surface that stays within about the slack of an earlier one. The two
/// would bound only slivers, at which faces do not close.
[[nodiscard]] IdVector<SurfaceId, cad::Surface> without_near_copies(const Proposals& proposals);

/// The drawing with a line across each profile of an edge break, and across each short free curve.
/// Its outlines then hold the sharp corners, whose cells would otherwise count as outside.
[[nodiscard]] Drawing with_sharp_corners(Drawing drawing, const Sketches& sketches,
                                         const EdgeBreaks& breaks);

}  // namespace wm::detail::curved
