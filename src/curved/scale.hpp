#pragma once
// The curved stages' name for the model of tolerance.

#include "wm/detail/core/tolerances.hpp"

namespace wm::detail::curved {

using Scale = Tolerances;
using detail::more_slack;
using detail::most_slack;
using detail::tangent_angle;

}  // namespace wm::detail::curved
