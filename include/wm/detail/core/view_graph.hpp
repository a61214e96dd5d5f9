#pragma once

#include <span>

#include "wm/budget.hpp"
#include "wm/clean_drawing.hpp"

namespace wm::detail {

/// The planar graph of some lines, with a vertex wherever they meet and wherever one of them ends,
/// so that each edge is covered wholly by the lines that it lists. Name and frame are left unset.
CleanView split_lines(std::span<const Line> lines, Tolerance tolerance, const Budget& budget = {});

/// The vertex that a stroke starts at, and the one that it ends at.
inline const Vec2& stroke_start(const CleanView& view, const Stroke& stroke) {
  return view.vertices[view.edges[stroke.first].from].point;
}
inline const Vec2& stroke_end(const CleanView& view, const Stroke& stroke) {
  return view.vertices[view.edges[ViewEdgeId{stroke.first.index() + stroke.count - 1}].to].point;
}

/// The edges of a stroke.
inline std::span<const ViewEdge> edges_of(const CleanView& view, const Stroke& stroke) {
  return {view.edges.data() + stroke.first.index(), stroke.count};
}

/// clean_up(), within a budget.
CleanDrawing clean_up(const Drawing& drawing, const Budget& budget);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/view_graph.ipp"
#endif
