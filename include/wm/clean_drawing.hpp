#pragma once
/// \file
/// Drawing clean-up: each view becomes a planar graph, however its lines were split or doubled.

#include <cstddef>
#include <string>
#include <vector>

#include "wm/drawing.hpp"
#include "wm/ids.hpp"

namespace wm {

/// A point where lines of a view meet, end, or change their visibility.
struct ViewVertex {
  Vec2 point = Vec2::Zero();  ///< Its place in the view.
  bool corner = false;        ///< Whether lines of two directions meet here.
};

/// The piece of a line between two neighbouring view vertices.
struct ViewEdge {
  ViewVertexId from;                             ///< One end.
  ViewVertexId to;                               ///< The other end.
  Visibility visibility = Visibility::unstated;  ///< Of the lines that cover it, taken together.
  std::vector<std::size_t> lines;                ///< Those lines, as positions in View::lines.
};

/// A longest straight run of view edges: `first` and the `count - 1` after it, head to tail.
struct Stroke {
  ViewEdgeId first;       ///< The edge that it starts with.
  std::size_t count = 0;  ///< How many edges it has.
};

/// A view whose edges meet only at their ends.
struct CleanView {
  std::string name;                             ///< As in the drawing.
  Frame frame;                                  ///< As in the drawing.
  IdVector<ViewVertexId, ViewVertex> vertices;  ///< Ordered by u, then v.
  IdVector<ViewEdgeId, ViewEdge> edges;         ///< Ordered stroke by stroke.
  std::vector<Stroke> strokes;                  ///< Each edge belongs to exactly one.
};

/// A straight-edged drawing after clean-up.
struct CleanDrawing {
  std::vector<CleanView> views;  ///< In the drawing's order.
  Tolerance tolerance = 0;       ///< Used by every later stage.
  Unit unit = Unit::unknown;     ///< As in the drawing.
};

/// Joins split, doubled and overlapping lines, cuts lines where they meet, and makes coordinates
/// that agree within the tolerance equal, across views as well (Furferi et al. 2011).
/// \throws InputError if validate() does, or unless two views look in different directions.
/// \throws UnsupportedError for curves, or views that are not complete; wm::cad takes those.
[[nodiscard]] CleanDrawing clean_up(const Drawing& drawing);

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/clean_drawing.ipp"
#endif
