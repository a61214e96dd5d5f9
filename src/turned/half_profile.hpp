#pragma once
// The half-plane under the outline, cut into cells. An upright line through every end and crossing
// leaves slabs in which the lines are simply stacked, so nothing needs sorting by angle, which
// tangent arcs would defeat.

#include <cstddef>
#include <vector>

#include "turned/part_drawing.hpp"

namespace wm::cad::turned {

struct HalfProfile {
  /// The region beyond the outline, as the index of a cell.
  static constexpr std::size_t outside = 0;

  /// A line or arc across one slab, and the cell below it. Cells are numbered as their runs are.
  struct Run {
    Stroke stroke;
    std::size_t above = outside;  ///< The cell above; `outside` for the outline.
    bool on_axis = false;         ///< Whether its cell reaches down to the axis.
  };

  /// A point where runs end, and the upright stretch from it to the next point above.
  struct Node {
    Vec2 point = Vec2::Zero();
    std::vector<std::size_t> left;   ///< The runs that end here, from the lowest up.
    std::vector<std::size_t> right;  ///< Those that start here, likewise.
    std::size_t left_cell = outside;
    std::size_t right_cell = outside;
    bool wall = false;  ///< Whether the stretch is drawn, or borders the outside.
  };

  std::vector<Run> runs;  ///< Slab by slab, from the lowest up. The first is only a placeholder.
  std::vector<std::vector<Node>> stations;  ///< Left to right, each from the axis up.

  /// A point well inside a cell.
  [[nodiscard]] Vec2 inside(std::size_t cell) const;
  /// The line below a cell: a run, or the axis.
  [[nodiscard]] Stroke floor(std::size_t cell) const;
};

/// A set of cells. It never holds HalfProfile::outside.
using Cells = std::vector<bool>;

/// Cuts up the region under `outline` along the `inner` strokes, as far as they lie under it.
[[nodiscard]] HalfProfile build_half_profile(const PartDrawing& drawing, const Strokes& outline,
                                             const Strokes& inner);

/// The boundaries of a set of cells, the outer one first and counter-clockwise.
[[nodiscard]] std::vector<Contour> contours_of(const HalfProfile& profile, const Cells& cells,
                                               Tolerance tolerance);

}  // namespace wm::cad::turned
