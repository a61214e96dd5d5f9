#pragma once
// Which lines are annotations: one score for each, from its own cues and from its pen's.

#include "sheet/cues.hpp"
#include "sheet/sorted_sheet.hpp"

namespace wm::io::detail {

/// Moves the lines that are surely annotations from `sheet.edges` to `sheet.set_aside`, and those
/// that are likely to be to `sheet.annotations`. Those that may be stay, and are listed in
/// `sheet.suspects`. `cues` has those of the arrows.
void judge_ink(SortedSheet& sheet, Cues cues);

}  // namespace wm::io::detail
