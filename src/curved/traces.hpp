#pragma once
// Curves in space that the views draw, whether or not both of their faces are known.

#include <array>
#include <vector>

#include "curved/proposals.hpp"

namespace wm::detail::curved {

/// Of the sag. CAD programs save a part of an ellipse as the arc through three of its points.
inline constexpr double arc_error = 0.125;

/// A mark, moved along its sight line on to a proposed surface, where every view draws it.
struct Trace {
  /// From end to end. CAD programs put the ends in the right place, and the rest only roughly.
  std::array<Vec3, 9> points;
  Box3 box;
  bool is_straight = false;

  [[nodiscard]] const Vec3& middle() const { return points[points.size() / 2]; }
  /// The greatest distance of its points from a surface.
  [[nodiscard]] double gap_to(const Carrier& surface) const;
};

/// Each once, but for straight ones along a sight line.
[[nodiscard]] std::vector<Trace> traces_in(const Proposals& proposals);

}  // namespace wm::detail::curved
