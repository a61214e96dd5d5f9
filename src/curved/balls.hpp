#pragma once
// Where the views show the ball of a fillet.

#include <vector>

#include "curved/proposals.hpp"

namespace wm::detail::curved {

struct Ball {
  Vec3 centre;
  double radius = 0;
};

/// For each view and each of its marks, whether it is a rough one that no surface explains yet.
using OpenMarks = std::vector<std::vector<bool>>;

[[nodiscard]] OpenMarks open_marks_of(const Proposals& proposals);

/// Balls that touch two proposed surfaces, and whose outline touches a mark: an arc, where the
/// fillet runs along the sight line, or else an open spline.
[[nodiscard]] std::vector<Ball> balls_behind_marks(const Proposals& proposals,
                                                   const OpenMarks& open);

}  // namespace wm::detail::curved
