#pragma once
// The one model of tolerance: the lengths and angles below which two things are the same.

#include <algorithm>

#include "wm/geometry.hpp"

namespace wm::detail {

/// Faces that meet at less than one degree are tangent: CAD programs do not draw their edge.
inline constexpr double tangent_angle = 0.0175;

/// The values of CurvedOptions::slack that are tried, unasked, after 1.
inline constexpr double more_slack = 2;
inline constexpr double most_slack = 5;

/// What follows from the size of a part, or of a sheet, and from the tolerance of its drawing.
struct Tolerances {
  /// Of the size. Where surfaces nearly touch, their intersection is no better known than this.
  static constexpr double least_tolerance = 3e-7;
  /// Of the size, for cells. Those are not pruned, so all surfaces that nearly touch or coincide
  /// meet in them. This is well above the rounding of an exact drawing, and well below its thinnest
  /// feature.
  static constexpr double cell_tolerance = 2e-5;
  /// Of the size. CAD programs draw what is neither line nor arc within this of the true curve.
  static constexpr double spline_error = 1.0 / 4000;
  /// Of the size. Well below `spline_error`, so that a polygon never decides a doubtful case.
  static constexpr double polygon_error = 2e-5;
  /// Of the size, for each slack past `more_slack`. The faces of a CAD model that was edited or
  /// converted may themselves be this far from where they were meant to be.
  static constexpr double model_error = 3e-6;
  /// In slacks. With more slack, one line may stand for two that are this close.
  static constexpr double widest_double = 0.25;
  /// In slacks. CAD programs leave out pieces of a line up to this long, where others cross it.
  static constexpr double longest_gap = 3;
  /// A sine. Past this, two directions differ to the eye, however coarse the drawing is.
  static constexpr double widest_parallel = 1e-3;

  Tolerances() = default;
  Tolerances(double longest_side, Tolerance stated, double slack_factor = 1)
      : size(longest_side),
        tolerance(std::max(
            {stated, least_tolerance * size, (slack_factor - more_slack) * model_error * size})),
        reach(2 * tolerance),
        slack(std::max(reach, slack_factor * size * spline_error)),
        deviation(std::max(tolerance, polygon_error * size)),
        parallel(std::min(2 * reach / size, widest_parallel)),
        chords(slack_factor > 1),
        lapses(slack_factor > more_slack) {}

  double size = 1;       ///< Of the part.
  double tolerance = 0;  ///< Surfaces this close coincide, or touch.
  double reach = 0;      ///< Points this close coincide; they may come from different surfaces.
  double slack = 0;      ///< How far a drawn spline or polyline may be from the true curve.
  double deviation = 0;  ///< Of the polygons that stand for curves and faces in point location.
  double parallel = 0;   ///< The sine below which two directions are the same.
  bool chords = false;   ///< Whether short lines and arcs may stand for other curves.
  /// Whether a flat face that is seen edge on may lack its line where it runs into round ones. CAD
  /// programs draw their silhouettes for it, and lose those if they fall just outside their faces.
  bool lapses = false;
};

}  // namespace wm::detail
