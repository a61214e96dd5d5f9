#pragma once
// A rib that is cut lengthwise is not hatched, but outlined as if it lay behind the cut.

#include "sheet/sorted_sheet.hpp"
#include "wm/io/reading.hpp"

namespace wm::io::detail {

/// Hatches each region of a section that may be such a rib, as another view shows a thin wall along
/// the cutting plane there. Returns whether there is any. A slot looks much the same.
bool hatch_ribs(const SortedSheet& sheet, Reading& reading);

}  // namespace wm::io::detail
