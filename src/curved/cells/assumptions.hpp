#pragma once
// What a solid has that no view shows.

#include "curved/arrangement.hpp"

namespace wm::detail::curved {

/// As cad::assumptions_of(), given the `boundary` that trace_solid() finds among `all` the cells.
[[nodiscard]] std::vector<Assumption> unshown_in(const Arrangement& boundary,
                                                 const Drawing& drawing, const Arrangement& all,
                                                 const Assignment& assignment);

}  // namespace wm::detail::curved
