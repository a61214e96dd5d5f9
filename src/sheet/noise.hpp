#pragma once
// A tolerance from the drawing's own noise.

#include <string>
#include <vector>

#include "sheet/alignment.hpp"

namespace wm::io::detail {

struct ChosenTolerance {
  Tolerance value = 0;
  std::string reason;  ///< Completes the sentence `Tolerance 0.05, ...`.
  bool exact = false;  ///< Whether the lines of each view meet without any gap.
};

/// The tolerances worth trying, the likeliest first. Small features are exact and leave no
/// trace here: only faults count, that is gaps at the ends of lines, the `mismatches` between
/// views, and the rounding of the coordinates.
[[nodiscard]] std::vector<ChosenTolerance> choose_tolerances(const std::vector<NamedView>& views,
                                                             std::vector<double> mismatches,
                                                             double reach);

}  // namespace wm::io::detail
