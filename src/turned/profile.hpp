#pragma once
// The inner profiles (Eliáš, section 2.3.4.4): which lines under the outline are turned surfaces?

#include "turned/demands.hpp"

namespace wm::cad::turned {

/// All that is known about the solid of revolution.
struct Profile {
  ProfileBlocks blocks;
  ProfileProblem met;
};

/// The `ignored` strokes are kept out of it.
/// \throws UnsupportedError as find_outline() and meet_demands() do.
[[nodiscard]] Profile read_profile(const PartDrawing& drawing, const Strokes& ignored,
                                   const Budget& budget);

/// The lines around the voids that have no opening.
[[nodiscard]] Strokes cavity_walls(const ProfileBlocks& blocks, const Assignment& assignment);

/// The outer profile minus the voids that an assignment leaves under it: features A to D.
[[nodiscard]] CsgTree coaxial_tree(const PartDrawing& drawing, const ProfileBlocks& blocks,
                                   const Assignment& assignment);

}  // namespace wm::cad::turned
