#pragma once
// The lengths and angles below which the curved stages take two things to be the same.

#include <algorithm>

#include "wm/geometry.hpp"

namespace wm::detail::curved {

/// Faces that meet at less than one degree are tangent: CAD programs do not draw their edge.
inline constexpr double tangent_angle = 0.0175;

/// The values of CurvedOptions::slack that are tried, unasked, after 1.
inline constexpr double more_slack = 2;
inline constexpr double most_slack = 5;

struct Scale {
  Scale() = default;
  Scale(double longest_side, Tolerance stated, double slack_factor = 1)
      : size(longest_side),
        tolerance(std::max(stated, 3e-7 * size)),
        reach(2 * tolerance),
        slack(std::max(reach, slack_factor * size / 4000)),
        deviation(std::max(tolerance, 2e-5 * size)),
        parallel(std::min(4 * tolerance / size, 1e-3)),
        chords(slack_factor > 1) {}

  double size = 1;       ///< Of the part.
  double tolerance = 0;  ///< Surfaces this close coincide, or touch.
  double reach = 0;      ///< Points this close coincide; they may come from different surfaces.
  double slack = 0;      ///< How far a drawn spline or polyline may be from the true curve.
  double deviation = 0;  ///< Of the polygons that stand for faces in point location.
  double parallel = 0;   ///< The sine below which two directions are the same.
  bool chords = false;   ///< Whether short lines and arcs may stand for other curves.
};

}  // namespace wm::detail::curved
