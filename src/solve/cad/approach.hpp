#pragma once
// The cells of a drawing, grown until a solid on them fits or no further surface could help.

#include <optional>

#include "curved/proposals.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/search/closest.hpp"

namespace wm::detail {

/// How near the surfaces that a drawing suggests come to giving it.
struct Approach {
  cad::CurvedStages stages;  ///< Each demand of the problem has a waiver.
  /// Nothing if the problem has a solution, or allows no solid at all.
  std::optional<search::Closest> closest;
  bool solvable = false;
  curved::Breadth breadth = curved::Breadth::all;  ///< Less if all surfaces were too many.
};

/// Starts with the surfaces that explain the marks best, and adds the others only for marks that
/// the closest solid fails to draw. Under a deadline, it leaves time to build that solid.
/// \throws what the curved stages throw, unless an earlier round has a solid to keep.
[[nodiscard]] Approach approach(const Drawing& drawing, const search::Options& options,
                                curved::Breadth breadth = curved::Breadth::all);

/// The next breadth below one that is not the least.
[[nodiscard]] curved::Breadth narrower(curved::Breadth breadth);

/// The stages with the demands taken out that the closest assignment breaks.
[[nodiscard]] cad::CurvedStages with_demands_waived(const Approach& approach);

}  // namespace wm::detail
