#pragma once

#include "wm/detail/core/polyhedron_views.hpp"

#include <algorithm>

#include "wm/detail/base/assert.hpp"
#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/sight_lines.hpp"
#include "wm/detail/core/view_graph.hpp"

namespace wm::detail::projecting {

// Visibility changes only where images meet, so one sight line settles each stretch between.
inline std::vector<EdgeImage> edge_images(const Solid& solid, const Polygons& polygons,
                                          const Frame& frame, Tolerance tolerance,
                                          const Budget& budget) {
  SightLines sight(polygons, frame, 2 * tolerance);
  std::vector<Line> lines;
  lines.reserve(solid.edges.size());
  for (const Solid::Edge& edge : solid.edges) {
    lines.push_back(
        {sight.image(edge.from.index()).head<2>(), sight.image(edge.to.index()).head<2>()});
  }
  const auto visibility_at = [&](const ViewEdge& stretch, const Vec2& point,
                                 const Vec2& direction) -> std::optional<Visibility> {
    std::optional<double> nearest;
    for (const std::size_t line : stretch.lines) {
      if ((lines[line].to - lines[line].from).norm() <= tolerance) continue;
      const Solid::Edge& edge = solid.edges[EdgeId{line}];
      const double depth = sight.depth(edge.from.index(), edge.to.index(), point, direction);
      nearest = std::max(nearest.value_or(depth), depth);
    }
    if (!nearest) return std::nullopt;
    const bool clear = sight.cast(point, direction, *nearest + tolerance).empty();
    return clear ? Visibility::visible : Visibility::hidden;
  };

  const CleanView graph = split_lines(lines, tolerance, budget);
  std::vector<EdgeImage> images;
  images.reserve(graph.strokes.size());
  for (const Stroke& stroke : graph.strokes) {
    budget.check();
    const Vec2 direction = (stroke_end(graph, stroke) - stroke_start(graph, stroke)).normalized();
    std::optional<Visibility> before;
    for (const ViewEdge& edge : edges_of(graph, stroke)) {
      const Vec2& from = graph.vertices[edge.from].point;
      const Vec2& to = graph.vertices[edge.to].point;
      const auto visibility = visibility_at(edge, from + 0.4142135624 * (to - from), direction);
      if (visibility && visibility == before) {
        std::get<Straight>(images.back().shape).to = to;
      } else if (visibility) {
        images.push_back({Straight{from, to}, *visibility});
      }
      before = visibility;
    }
  }
  return images;
}

// The part of a solid behind a plane, as much of it as sight lines need: each face has its sides in
// one list and in no order. A vertex in the plane counts as in front of it, which breaks every tie.
class RearPart {
public:
  RearPart(const Solid& solid, const Plane& plane, Tolerance tolerance)
      : plane_(plane), tolerance_(tolerance), kept_(solid.edges.size()) {
    body.vertices = solid.vertices;
    for (const EdgeId id : solid.edges.ids()) clip_edge(id, solid.edges[id]);
    for (const Solid::Face& face : solid.faces) clip_face(face);
    if (!cap.empty()) body.faces.add({plane, {cap}});
  }

  Solid body;
  Loop cap;  // The sides of the new face in the plane.

private:
  struct KeptEdge {
    EdgeId edge;
    VertexId cut;  // Where it meets the plane, if it does.
  };

  void clip_edge(EdgeId id, const Solid::Edge& edge) {
    VertexId rear = edge.from;
    VertexId front = edge.to;
    const auto height = [&](VertexId vertex) { return plane_.distance(body.vertices[vertex]); };
    if (height(rear) > height(front)) std::swap(rear, front);
    if (height(rear) >= -tolerance_) return;
    if (height(front) > tolerance_) {
      const double share = height(rear) / (height(rear) - height(front));
      const Vec3 start = body.vertices[rear];
      front = body.vertices.add(start + share * (body.vertices[front] - start));
    }
    kept_[id].edge = body.edges.add({rear, front});
    if (height(front) >= -tolerance_) kept_[id].cut = front;
  }

  void clip_face(const Solid::Face& face) {
    Loop sides;
    std::vector<VertexId> cuts;
    for (const Loop& loop : face.loops) {
      for (const HalfEdge& side : loop) {
        const KeptEdge& kept = kept_[side.edge];
        if (kept.edge.valid()) sides.push_back({kept.edge});
        if (kept.cut.valid()) cuts.push_back(kept.cut);
      }
    }
    WM_ASSERT(cuts.size() % 2 == 0, "a loop crosses a plane an even number of times");
    const Vec3 along = face.plane.normal.cross(plane_.normal);
    std::ranges::sort(cuts, {}, [&](VertexId cut) { return body.vertices[cut].dot(along); });
    for (std::size_t i = 1; i < cuts.size(); i += 2) {
      if (cuts[i - 1] == cuts[i]) continue;
      sides.push_back({body.edges.add({cuts[i - 1], cuts[i]})});
      cap.push_back(sides.back());
    }
    if (!sides.empty()) body.faces.add({face.plane, {std::move(sides)}});
  }

  Plane plane_;
  Tolerance tolerance_;
  IdVector<EdgeId, KeptEdge> kept_;
};

inline Straight image_of_side(const Solid& solid, const HalfEdge& side, const Frame& frame) {
  return {frame.project(solid.vertices[side.tail(solid.edges)]),
          frame.project(solid.vertices[side.head(solid.edges)])};
}

WM_INLINE Appearance PolyhedronViews::section(const Frame& frame, double depth) const {
  const Plane plane{frame.toward_viewer(), depth};
  const RearPart rear(solid_, plane, 2 * tolerance_);
  Appearance result{edge_images(rear.body, Polygons(rear.body), frame, tolerance_, budget_)};
  for (const HalfEdge& side : rear.cap) {
    result.cap.emplace_back(image_of_side(rear.body, side, frame));
  }
  const auto in_plane = [&](const Polygons::Side& side) {
    return std::abs(plane.distance(polygons_.points()[side.from])) <= 2 * tolerance_;
  };
  for (Index face = 0; face < polygons_.size(); ++face) {
    if (polygons_.plane(face).normal.dot(plane.normal) <= 0) continue;
    if (!std::ranges::all_of(polygons_.sides(face), in_plane)) continue;
    for (const Polygons::Side& side : polygons_.sides(face)) {
      result.flush.emplace_back(image_of_side(solid_, side.half, frame));
      result.lines.push_back({.shape = result.flush.back(), .need = Need::optional});
    }
  }
  return result;
}

WM_INLINE Appearance PolyhedronViews::appearance(const View& view) const {
  const auto project = [&](std::optional<double> depth) {
    return depth ? section(view.frame, *depth)
                 : Appearance{edge_images(solid_, polygons_, view.frame, tolerance_, budget_)};
  };
  return appearance_in(view, project, 2 * tolerance_);
}

}  // namespace wm::detail::projecting
