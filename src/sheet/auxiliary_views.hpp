#pragma once
// Views that are projected from another along a sloping line, or that show only a part of it.

#include "sheet/naming.hpp"
#include "wm/io/reading.hpp"

namespace wm::io::detail {

/// Adds the outline as a view, if it lies in line with one of the reading's and has its corners
/// where the other views do. With a caption it may be a detail, and must then slope. Returns
/// whether it was added.
bool add_auxiliary_view(const Spare& outline, Angle angle, const SortedSheet& sheet,
                        Reading& reading);

}  // namespace wm::io::detail
