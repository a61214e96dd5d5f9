#pragma once
// What is round has two equal sides in a view from the side, though no view may show it end-on.

#include <vector>

#include "sheet/figures/net.hpp"

namespace wm::io::detail::figures {

/// For the corners of a view that are mirror images within `reach`, in the view's middle or in the
/// axis of a circle of another view: that they are so exactly. `equal` has the sets of unknowns.
[[nodiscard]] std::vector<Guess> guess_mirrors(const Net& net, const std::vector<double>& values,
                                               wm::detail::DisjointSets equal, double reach);

}  // namespace wm::io::detail::figures
