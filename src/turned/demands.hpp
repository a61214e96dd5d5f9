#pragma once
// What the drawing asks of the half-profile. The lines of a keyway or a bolt hole ask for things
// that no solid of revolution can give, so each demand stands alone, and those that cannot be met
// together with surer ones are dropped.

#include <vector>

#include "turned/profile_blocks.hpp"
#include "wm/budget.hpp"

namespace wm::cad::turned {

struct ProfileProblem {
  DecisionProblem problem;  ///< With the demands that can be met.
  Assignment plainest;      ///< Its solution in one piece that has none of the `open` strokes.
};

/// Meets as many demands as a solid in one piece can, the surest first. The `open` strokes may or
/// may not belong to the profile, and the problem leaves that to the search.
/// \throws UnsupportedError if the outline encloses no solid in one piece.
[[nodiscard]] ProfileProblem meet_demands(const PartDrawing& drawing, const ProfileBlocks& blocks,
                                          const Strokes& open, const Budget& budget);

}  // namespace wm::cad::turned
