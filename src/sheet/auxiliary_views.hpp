#pragma once
// Views that are projected from another along a sloping line, or that show only a part of it.

#include "sheet/sorted_sheet.hpp"
#include "wm/io/reading.hpp"

namespace wm::io::detail {

/// Adds the lines as a view, if they lie in line with one of the reading's and have their corners
/// where the other views do. Returns whether they do.
bool add_auxiliary_view(const Traces& traces, Angle angle, const SortedSheet& sheet,
                        Reading& reading);

}  // namespace wm::io::detail
