#pragma once
// The one comparison of a solid with a drawing. It sees only plane curves, and shares no rule with
// the stages that build solids, so that it can catch their faults.

#include <string>
#include <vector>

#include "wm/budget.hpp"
#include "wm/detail/core/allowances.hpp"
#include "wm/detail/core/appearance.hpp"
#include "wm/mismatch.hpp"

namespace wm::detail::projecting {

struct Difference {
  Mismatch mismatch;   ///< Its `view` is left at 0.
  std::string source;  ///< Of the drawn line, if there is one.
};

/// Where `view` differs from what the solid gives in it: first the drawn lines that are stray or of
/// the wrong type, then the missing ones, then the hatching.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] std::vector<Difference> compare(Appearance solid, const View& view,
                                              const Allowances& allowances, const Budget& budget);

}  // namespace wm::detail::projecting

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/comparison.ipp"
#endif
