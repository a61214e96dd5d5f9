#pragma once
// What the title block and the general notes say of scale, unit and thickness.

#include <optional>
#include <vector>

#include "sheet/figures/tokens.hpp"
#include "wm/io/sheet.hpp"

namespace wm::io::detail::figures {

struct StatedScale {
  double scale = 1;
  Label label;
  bool of_a_view = false;  ///< Whether it stands in the caption of a detail or a section.
};

struct StatedThickness {
  double value = 0;
  Unit unit = Unit::unknown;  ///< If the note names it.
  Label label;
};

struct Remarks {
  std::vector<StatedScale> scales;
  Unit unit = Unit::unknown;  ///< If the text names just one.
  std::vector<StatedThickness> thicknesses;
};

[[nodiscard]] Remarks read_remarks(const std::vector<Label>& labels);

}  // namespace wm::io::detail::figures
