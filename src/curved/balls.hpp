#pragma once
// Where the views show the ball of a fillet.

#include <vector>

#include "curved/supports.hpp"

namespace wm::detail::curved {

/// Those of the proposed surfaces that a fillet could have, each once.
[[nodiscard]] std::vector<double> fillet_radii(const Proposals& proposals);

/// For each view and each of its marks, whether it is a rough one that no surface explains yet.
using OpenMarks = std::vector<std::vector<bool>>;

[[nodiscard]] OpenMarks open_marks_of(const Proposals& proposals);

/// Balls that touch two proposed surfaces, and whose outline touches a mark: an arc, where the
/// fillet runs along the sight line, or else an open spline.
[[nodiscard]] std::vector<Ball> balls_behind_marks(const Proposals& proposals,
                                                   const OpenMarks& open);

/// A ball between two supports, whose fillet has a crease that the views draw.
struct CreasedBall {
  Ball ball;
  std::array<Index, 2> supports{};
};

/// One at the middle of each open Trace that lies on such a fillet.
[[nodiscard]] std::vector<CreasedBall> balls_at_creases(const Proposals& proposals);

}  // namespace wm::detail::curved
