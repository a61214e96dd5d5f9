#pragma once
// From the differences between a solid and a drawing to what a checker would write on the sheet.

#include <span>
#include <vector>

#include "wm/cad/projection.hpp"
#include "wm/cad/turned.hpp"
#include "wm/correction.hpp"
#include "wm/io/reading.hpp"

namespace wm::detail {

/// Joins the stretches into lines, pairs a stray line with a missing one beside it, and gathers the
/// rest where they hang together. View by view, the longest first.
[[nodiscard]] std::vector<Correction> corrections_of(std::span<const cad::Mismatch> mismatches,
                                                     const io::Reading& reading);

/// One correction for each feature that a turned part leaves out.
[[nodiscard]] std::vector<Correction> corrections_of(std::span<const cad::Omission> omissions,
                                                     const io::Reading& reading);

/// The length of the corrections over that of the drawing.
[[nodiscard]] double share_of(std::span<const Correction> corrections, const Drawing& drawing);

}  // namespace wm::detail
