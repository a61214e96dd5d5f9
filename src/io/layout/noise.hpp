#pragma once
// A tolerance from the drawing's own noise.

#include <string>
#include <vector>

#include "io/layout/alignment.hpp"

namespace wm::io::detail {

struct ChosenTolerance {
  Tolerance value = 0;
  std::string reason;  ///< Completes the sentence `Tolerance 0.05, ...`.
};

/// One or two tolerances for the views, the likelier first. Small features are exact and leave no
/// trace here: only faults count, that is gaps at the ends of lines, the `mismatch` between views,
/// and the rounding of the coordinates.
[[nodiscard]] std::vector<ChosenTolerance> choose_tolerances(const std::vector<NamedView>& views,
                                                             double mismatch, double reach);

}  // namespace wm::io::detail
