#pragma once
// Where the views show the ball of a fillet.

#include <vector>

#include "curved/proposals.hpp"

namespace wm::detail::curved {

struct Ball {
  Vec3 centre;
  double radius = 0;
};

/// Balls that touch two proposed surfaces, and whose outline touches a mark: an arc, where the
/// fillet runs along the sight line, or else a spline.
[[nodiscard]] std::vector<Ball> balls_behind_marks(const Proposals& proposals);

}  // namespace wm::detail::curved
