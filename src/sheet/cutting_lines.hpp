#pragma once
// The marked lines that say where a section is cut, and from which side it is seen.

#include <span>
#include <string>
#include <vector>

#include "sheet/arrows.hpp"

namespace wm::io::detail {

struct CuttingLine {
  std::string letter;      ///< Empty if the sheet has none that can be read.
  std::vector<Vec2> path;  ///< From one arrow to the other, with a point at each corner.
  /// In which the arrows at the first and the last point look; of unit length.
  std::array<Vec2, 2> sights;
  Traces traces;  ///< Its arrows and its own lines.
};

/// Pairs of arrows that stand square on the two ends of one line, which may have corners. `lines`
/// are of every kind.
[[nodiscard]] std::vector<CuttingLine> find_cutting_lines(std::span<const Arrow> arrows,
                                                          const Traces& lines,
                                                          std::span<const Label> labels,
                                                          const Tolerances& tolerances);

}  // namespace wm::io::detail
