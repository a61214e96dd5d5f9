#pragma once
/// \file
/// Why a drawing has no solution.

#include <vector>

#include "wm/budget.hpp"
#include "wm/drawing.hpp"
#include "wm/fault.hpp"

namespace wm {

/// A small set of lines at fault, the likeliest first; at most five. Empty if the drawing has a
/// solution. If the budget runs out, the best that has been found so far.
/// \throws InputError, UnsupportedError as clean_up() does.
[[nodiscard]] std::vector<Fault> diagnose(const Drawing& drawing, const Budget& budget = {});

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/solve/diagnosis.ipp"
#endif
