#pragma once

#include "wm/detail/core/validation.hpp"

#include <cmath>
#include <string>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/view_graph.hpp"

namespace wm::detail {

inline void validate_view(const CleanView& view, Tolerance tolerance) {
  const std::string vertices = view.name + " view, vertices";
  const std::string strokes = view.name + " view, strokes";
  for (const ViewVertexId id : view.vertices.ids()) {
    Element{vertices, id.index()}.require(view.vertices[id].point.allFinite(),
                                          "a number is not finite");
  }
  validate_ends(view.vertices, view.edges, view.name + " view, edges");
  std::size_t next = 0;
  for (std::size_t i = 0; i < view.strokes.size(); ++i) {
    const Stroke& stroke = view.strokes[i];
    const Element place{strokes, i};
    place.require(stroke.first.index() == next && stroke.count > 0 &&
                      stroke.count <= view.edges.size() - next,
                  "strokes must list the edges in order, each once");
    next += stroke.count;
    ViewVertexId reached = view.edges[stroke.first].from;
    for (const ViewEdge& edge : edges_of(view, stroke)) {
      place.require(edge.from == reached, "its edges do not run head to tail");
      reached = edge.to;
      place.require(distance_to_segment(view.vertices[reached].point, stroke_start(view, stroke),
                                        stroke_end(view, stroke)) <= 2 * accumulated * tolerance,
                    "it is not straight");
    }
  }
  if (next != view.edges.size()) throw InputError("", strokes, "an edge belongs to no stroke");
}

WM_INLINE void require_polyhedral(const Drawing& drawing) {
  wm::validate(drawing);
  for (const View& view : drawing.views) {
    if (view.curves.empty()) continue;
    const Curve& curve = view.curves.front();
    throw UnsupportedError("",
                           view.name + " view" + (curve.source.empty() ? "" : ", ") + curve.source,
                           "the line that starts at " + to_text(point_at(curve.shape, 0)) +
                               " is curved, and this takes straight lines only");
  }
  for (const View& view : drawing.views) {
    if (is_complete(view)) continue;
    const std::string kind = !view.cutting_planes.empty() ? "it is a section"
                             : !view.border.empty()       ? "it is a partial view"
                                                          : "it omits hidden lines";
    throw UnsupportedError("", view.name + " view",
                           kind + ", and this takes only views that draw every edge");
  }
  const Vec3 first = drawing.views.front().frame.toward_viewer();
  if (std::ranges::none_of(drawing.views, [&](const View& view) {
        return view.frame.toward_viewer().cross(first).norm() > 1e-6;
      })) {
    throw InputError("", "", "reconstruction needs two views that are not parallel");
  }
}

WM_INLINE void validate(const CleanDrawing& drawing) {
  validate_tolerance(drawing.tolerance);
  Drawing frames;
  for (const CleanView& view : drawing.views) {
    frames.views.push_back({view.name, view.frame});
    validate_view(view, drawing.tolerance);
  }
  require_polyhedral(frames);
}

}  // namespace wm::detail
