#pragma once

#include <string>

#include "wm/cad/removal.hpp"

namespace wm::test {

/// The first fault of a plan, or an empty string. It shares no code with plan_removal() and uses no
/// boolean operation: along random lines through each step, the steps, the solid and the rest must
/// fill the stock without gap or overlap; nothing may lie over a step when its turn comes; no
/// direction may reach the rest; and the volumes must add up to one part in a million.
std::string audit(const cad::RemovalPlan& plan, const cad::Solid& solid, int lines_per_step = 12);

}  // namespace wm::test
