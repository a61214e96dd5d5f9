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
  /// How far it may be from its faces.
  [[nodiscard]] double play(const Scale& scale) const {
    return is_straight ? 2 * scale.reach : scale.slack;
  }
  /// Whether its ends are on a surface, and the rest within that play.
  [[nodiscard]] bool lies_on(const Carrier& surface, const Scale& scale) const;
};

/// Whether some view shows a surface as a line. There is one behind each line and each arc.
[[nodiscard]] bool is_wall(const Carrier& surface, const Proposals& proposals);

/// Whether two proposed surfaces cross in a trace, one of which is no mere wall.
[[nodiscard]] bool is_an_edge(const Trace& trace, const Proposals& proposals);

/// The directions that slope in every view, and along which each view has a line that ends on a
/// curved trace, as the silhouettes of a cylinder do.
[[nodiscard]] std::vector<Vec3> silhouette_ways(const Trace& trace, const Proposals& proposals);

/// Each once, but for straight ones along a sight line.
[[nodiscard]] std::vector<Trace> traces_in(const Proposals& proposals);

}  // namespace wm::detail::curved
