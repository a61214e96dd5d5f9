#pragma once
// The drawing in the part's own coordinates: the main axis is the x axis, and the main view shows
// the xy plane. Whatever the slope on the sheet, later steps see a level shaft.

#include <cstddef>
#include <optional>
#include <vector>

#include "turned/hatching.hpp"
#include "wm/cad/turned.hpp"

namespace wm::cad::turned {

/// A view whose origin lies on the main axis. In a side view, u runs along the axis.
struct PartView {
  View view;                 ///< With its frame in the part's coordinates.
  Eigen::Affine2d to_drawn;  ///< Back to the coordinates that the user knows.
  Strokes strokes;           ///< Those of a side view are cut at the axis.
  Strokes centre_strokes;    ///< Centre lines and pitch circles.
  Hatching hatching;
  bool shows_hidden = false;  ///< Whether a hidden edge would have been drawn.
  bool removed = false;       ///< Whether it is a section that lines up with no other view.

  [[nodiscard]] bool is_end_view() const { return std::abs(view.frame.toward_viewer().x()) > 0.5; }
  [[nodiscard]] bool is_section() const { return !hatching.empty(); }
  /// A point of the view as a point of space, in the plane through the origin.
  [[nodiscard]] Vec3 lifted(const Vec2& point) const {
    return point.x() * view.frame.u + point.y() * view.frame.v;
  }
};

/// One side of the axis in a side view, folded so that y is the radius.
struct Half {
  std::size_t view = 0;
  double sign = 1;
  Strokes strokes;
  bool cut = false;           ///< Whether it holds any hatching.
  bool shows_inside = false;  ///< Whether it would show a bore.
};

struct PartDrawing {
  Placement placement;  ///< The part's coordinates, in those of the drawing.
  double length = 0;    ///< Of the part, along the axis.
  bool axis_drawn = true;
  Tolerance tolerance = 0;
  Unit unit = Unit::unknown;
  std::vector<PartView> views;  ///< In the drawing's order.
  std::vector<Half> halves;

  [[nodiscard]] MainAxis axis() const {
    return {placement.origin, placement.origin + length * placement.x, axis_drawn};
  }
  /// Whether some half shows this stroke of the half-profile as the border of its hatching.
  [[nodiscard]] bool is_cut(const Stroke& stroke) const;
  /// Whether some half holds hatching at this point of the half-profile.
  [[nodiscard]] bool is_hatched(const Vec2& point) const;
  /// Whether a section shows the stroke as the wall of a bore, with no material within it.
  [[nodiscard]] bool is_hollow_below(const Stroke& stroke) const;
  /// Whether an end view has an arc of this radius about the axis.
  [[nodiscard]] bool has_circle(double radius) const;
};

/// Whether a stroke of an end view is an arc about the axis.
[[nodiscard]] bool is_coaxial(const Stroke& stroke, Tolerance tolerance);

/// The drawing about each line that could be its main axis, the likeliest first.
[[nodiscard]] std::vector<PartDrawing> about_each_axis(const Drawing& drawing);

/// The drawing in these coordinates. Its tolerance must be set.
[[nodiscard]] PartDrawing in_part_coordinates(const Drawing& drawing, const Placement& placement);

/// The centre of the largest arc among the strokes; only centres on `line` count, if it is given.
[[nodiscard]] std::optional<Vec2> main_centre(
    const Strokes& strokes, Tolerance tolerance,
    const std::optional<Eigen::Hyperplane<double, 2>>& line = {});

}  // namespace wm::cad::turned
