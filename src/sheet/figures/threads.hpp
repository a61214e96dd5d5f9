#pragma once
// Screw threads as ISO 6410 and ASME Y14.6 draw them: a thick line at the crest, a thin one at the
// root.

#include <vector>

#include "sheet/figures/holes.hpp"

namespace wm::io::detail::figures {

/// Lists the threads of a reading at true size, and sets their thin lines aside. Points within
/// `reach` coincide.
void take_out_threads(Reading& reading, const Sheet& sheet, const std::vector<PlacedNote>& notes,
                      const Scale& scale, double reach);

}  // namespace wm::io::detail::figures
