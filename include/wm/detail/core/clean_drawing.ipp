#pragma once

#include "wm/clean_drawing.hpp"

#include <algorithm>
#include <tuple>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/detail/core/validation.hpp"
#include "wm/detail/core/view_graph.hpp"

namespace wm::detail {

// One coordinate of one corner, measured along an axis that several views may share.
struct Reading {
  double value;
  double sign;
  double* target;

  void set(double shared) const { *target = sign * shared + 0.0; }
};

// The corners that views show along one axis. A corner is held if it lies on a line at right angles
// to the axis, and free if only sloping lines place it.
struct SharedAxis {
  Vec3 direction;
  std::vector<Reading> held;
  std::vector<Reading> free;
};

// Held coordinates form clusters at most one tolerance wide, each of which takes its commonest
// value. Free ones are often close by chance, and moving them would bend sloping faces, so they
// only join a held value that is very near.
inline void equalise(SharedAxis& axis, Tolerance tolerance) {
  std::vector<Reading>& readings = axis.held;
  std::ranges::sort(readings, {}, &Reading::value);
  std::vector<double> values;
  for (auto first = readings.begin(); first != readings.end();) {
    const auto last = std::ranges::upper_bound(first, readings.end(), first->value + tolerance, {},
                                               &Reading::value);
    double& value = values.emplace_back(first[(last - first) / 2].value);
    std::ptrdiff_t votes = 1;
    for (auto same = first; same != last;) {
      const auto next = std::ranges::upper_bound(same, last, same->value, {}, &Reading::value);
      if (next - same > votes) {
        votes = next - same;
        value = same->value;
      }
      same = next;
    }
    for (; first != last; ++first) first->set(value);
  }
  for (const Reading& reading : axis.free) {
    const auto value = std::ranges::lower_bound(values, reading.value - tolerance / 2);
    if (value != values.end() && *value <= reading.value + tolerance / 2) reading.set(*value);
  }
}

inline IdVector<ViewVertexId, bool> find_held(const CleanView& view, int coordinate,
                                              Tolerance tolerance) {
  IdVector<ViewVertexId, bool> held(view.vertices.size());
  for (const Stroke& stroke : view.strokes) {
    if (std::abs((stroke_end(view, stroke) - stroke_start(view, stroke))[coordinate]) > tolerance)
      continue;
    for (const ViewEdge& edge : edges_of(view, stroke)) held[edge.from] = held[edge.to] = true;
  }
  return held;
}

inline void share_coordinates(std::vector<CleanView>& views, Tolerance tolerance) {
  std::vector<SharedAxis> axes;
  for (CleanView& view : views) {
    for (const int coordinate : {0, 1}) {
      const Vec3 direction = coordinate == 0 ? view.frame.u : view.frame.v;
      auto axis = std::ranges::find_if(axes, [&](const SharedAxis& known) {
        return known.direction.cross(direction).norm() < 1e-12;
      });
      if (axis == axes.end()) axis = axes.insert(axis, {direction});
      const double sign = axis->direction.dot(direction) > 0 ? 1 : -1;
      const auto held = find_held(view, coordinate, tolerance);
      for (const ViewVertexId id : view.vertices.ids()) {
        double& value = view.vertices[id].point[coordinate];
        if (!view.vertices[id].corner) continue;
        (held[id] ? axis->held : axis->free).push_back({sign * value, sign, &value});
      }
    }
  }
  for (SharedAxis& axis : axes) equalise(axis, tolerance);
}

// Drops the vertices that only mark where one line of the input gave way to the next.
inline void join_edges(CleanView& view) {
  IdVector<ViewEdgeId, ViewEdge> edges;
  std::vector<Stroke> strokes;
  for (const Stroke& stroke : view.strokes) {
    const std::size_t first = edges.size();
    for (const ViewEdge& edge : edges_of(view, stroke)) {
      if (view.vertices[edge.from].point == view.vertices[edge.to].point) continue;
      if (edges.size() == first || view.vertices[edge.from].corner ||
          edges.back().visibility != edge.visibility) {
        edges.add(edge);
        continue;
      }
      edges.back().to = edge.to;
      edges.back().lines.insert(edges.back().lines.end(), edge.lines.begin(), edge.lines.end());
    }
    if (edges.size() > first) strokes.push_back({ViewEdgeId{first}, edges.size() - first});
  }
  for (ViewEdge& edge : edges) sort_unique(edge.lines);
  view.edges = std::move(edges);
  view.strokes = std::move(strokes);
}

inline void renumber_vertices(CleanView& view) {
  std::vector<std::tuple<double, double, ViewVertexId*>> uses;
  for (ViewEdge& edge : view.edges) {
    for (ViewVertexId* id : {&edge.from, &edge.to}) {
      uses.emplace_back(view.vertices[*id].point.x(), view.vertices[*id].point.y(), id);
    }
  }
  std::ranges::sort(uses);
  IdVector<ViewVertexId, ViewVertex> vertices;
  for (const auto& [u, v, id] : uses) {
    if (vertices.empty() || vertices.back().point != Vec2(u, v)) vertices.add({{u, v}, false});
    vertices.back().corner |= view.vertices[*id].corner;
    *id = ViewVertexId{vertices.size() - 1};
  }
  view.vertices = std::move(vertices);
}

WM_INLINE CleanDrawing clean_up(const Drawing& drawing, const Budget& budget) {
  require_polyhedral(drawing);
  CleanDrawing clean{.tolerance = tolerance_of(drawing), .unit = drawing.unit};
  for (const View& view : drawing.views) {
    CleanView& graph = clean.views.emplace_back(split_lines(view.lines, clean.tolerance, budget));
    graph.name = view.name;
    graph.frame = view.frame;
  }
  share_coordinates(clean.views, clean.tolerance);
  for (CleanView& view : clean.views) {
    join_edges(view);
    renumber_vertices(view);
  }
  return clean;
}

}  // namespace wm::detail

WM_INLINE wm::CleanDrawing wm::clean_up(const Drawing& drawing) {
  return detail::clean_up(drawing, {});
}
