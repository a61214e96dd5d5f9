#pragma once
// The part of the comparison that asks whether the hatched regions are those that are cut.

#include <vector>

#include "wm/budget.hpp"
#include "wm/detail/core/appearance.hpp"
#include "wm/mismatch.hpp"

namespace wm::detail::projecting {

/// The sides of the regions that are hatched but not cut, or the reverse. Within `margin` of an
/// outline, either will do.
[[nodiscard]] std::vector<Mismatch> compare_hatching(const Appearance& solid, const View& view,
                                                     double margin, const Budget& budget);

}  // namespace wm::detail::projecting

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/hatch_comparison.ipp"
#endif
