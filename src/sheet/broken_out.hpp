#pragma once
// Sections that open only a part of a view, up to a freehand line.

#include <optional>
#include <string_view>

#include "sheet/trace.hpp"
#include "wm/drawing.hpp"

namespace wm::io::detail {

/// The Curve::source of a line that is known to end a broken-out section.
inline constexpr std::string_view cut_border_source = "the border of a broken-out section";

/// The bent lines, in a thinner pen than the outline's, at which strokes of hatching stop. Each is
/// joined into one line, which `store` owns; `pieces` gets the lines that they replace.
[[nodiscard]] Traces find_cut_borders(const Traces& lines, const Traces& strokes, TraceStore& store,
                                      const Tolerances& tolerances, Traces& pieces);

/// Takes the freehand lines at which the hatching stops out of the view, and gives the region that
/// each cuts off. Past such a line the view goes on, but its hatching does not.
[[nodiscard]] std::vector<Border> take_break_lines(View& view, double reach);

/// Makes an outside view of one with several broken-out sections. What they lay open may be hidden
/// in it, so the lines that touch the hatching lose their visibility.
void close_cuts(View& view, double reach);

}  // namespace wm::io::detail
