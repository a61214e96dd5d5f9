#pragma once
// The curves that a printed page stands for. A printer driver flattens them into chords or Bézier
// curves, and rounds every point to its grid.

#include <vector>

#include "wm/io/sheet.hpp"

namespace wm::io::detail {

/// Puts lines, arcs, ellipses and splines in place of the chords and Bézier curves that follow
/// them more closely than paper can show. Lengths are in millimetres. Marks that have one source
/// and follow one another head to tail are taken for one stroke of the pen. Fills stay as they are.
[[nodiscard]] std::vector<Mark> recover_printed_curves(std::vector<Mark> marks);

}  // namespace wm::io::detail
