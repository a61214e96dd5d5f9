#pragma once
// Features that the leftover lines suggest. Each is built only if the solid then fits better.

#include <string>
#include <vector>

#include "turned/leftovers.hpp"

namespace wm::cad::turned {

struct Proposal {
  Feature feature;  ///< Its last dimension is its angle.
  /// Points on its edges. It is worth trying only while one of them falls on a leftover line.
  std::vector<Vec3> marks;
  std::vector<TurnedHole> excused;
  std::string assumption;  ///< What it takes for granted, if anything.
};

/// Holes on pitch circles, E and F (Eliáš, section 2.3.4.4.3): whole patterns or, since holes that
/// look alike from the end may differ in depth, each `singly`.
[[nodiscard]] std::vector<Proposal> propose_holes(const PartDrawing& drawing, const Body& body,
                                                  const Leftovers& leftovers, bool singly);

/// Keyways, cross holes and flats, G to I (section 2.3.4.4.4), the best supported first.
[[nodiscard]] std::vector<Proposal> propose_slots(const PartDrawing& drawing, const Body& body,
                                                  const Leftovers& leftovers, const Budget& budget);

/// The angle of a direction about the main axis, in degrees from y towards z, in [0, 360).
[[nodiscard]] inline double angle_about_axis(const Vec3& direction) {
  const double degrees = std::atan2(direction.z(), direction.y()) * 360 / full_turn;
  return degrees < -1e-4 ? degrees + 360 : std::max(0.0, degrees);
}

}  // namespace wm::cad::turned
