#pragma once
// A check on the views that were found: no dimension of a part is longer than the part.

#include <vector>

#include "sheet/figures/scale.hpp"

namespace wm::io::detail::figures {

struct Oversize {
  std::string sentence;  ///< Empty if every figure fits within the views.
  bool refutes = false;  ///< Whether so much lies outside that the views cannot be the part's.
};

/// Looks for figures that agree with their lines at this scale, and are longer than every view of a
/// reading that is still at the size of the sheet. Lengths on the sheet are good to `noise`.
[[nodiscard]] Oversize find_oversize(const Links& links, const Reading& reading, const Scale& scale,
                                     double noise);

}  // namespace wm::io::detail::figures
