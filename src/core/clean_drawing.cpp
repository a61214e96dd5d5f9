#include "wm/clean_drawing.hpp"

#include <algorithm>
#include <tuple>

#include "core/measure.hpp"
#include "core/validation.hpp"
#include "core/view_graph.hpp"

namespace wm::detail {
namespace {

// One coordinate of one corner, measured along an axis that several views may share.
struct Reading {
  double value;
  double sign;
  double* target;
};

// Each cluster is at most one tolerance wide, and takes its commonest value.
void equalise(std::vector<Reading>& readings, Tolerance tolerance) {
  std::ranges::sort(readings, {}, &Reading::value);
  for (auto first = readings.begin(); first != readings.end();) {
    const auto last = std::ranges::upper_bound(first, readings.end(), first->value + tolerance, {},
                                               &Reading::value);
    double value = first[(last - first) / 2].value;
    std::ptrdiff_t votes = 1;
    for (auto same = first; same != last;) {
      const auto next = std::ranges::upper_bound(same, last, same->value, {}, &Reading::value);
      if (next - same > votes) {
        votes = next - same;
        value = same->value;
      }
      same = next;
    }
    for (; first != last; ++first) *first->target = first->sign * value + 0.0;
  }
}

void share_coordinates(std::vector<CleanView>& views, Tolerance tolerance) {
  std::vector<std::pair<Vec3, std::vector<Reading>>> axes;
  for (CleanView& view : views) {
    for (const int coordinate : {0, 1}) {
      const Vec3 direction = coordinate == 0 ? view.frame.u : view.frame.v;
      auto axis = std::ranges::find_if(
          axes, [&](const auto& known) { return known.first.cross(direction).norm() < 1e-12; });
      if (axis == axes.end()) axis = axes.insert(axis, {direction, {}});
      const double sign = axis->first.dot(direction) > 0 ? 1 : -1;
      for (ViewVertex& vertex : view.vertices) {
        double& value = vertex.point[coordinate];
        if (vertex.corner) axis->second.push_back({sign * value, sign, &value});
      }
    }
  }
  for (auto& axis : axes) equalise(axis.second, tolerance);
}

// Drops the vertices that only mark where one line of the input gave way to the next.
void join_edges(CleanView& view) {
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

void renumber_vertices(CleanView& view) {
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

}  // namespace

CleanDrawing clean_up(const Drawing& drawing, const Budget& budget) {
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

wm::CleanDrawing wm::clean_up(const Drawing& drawing) {
  return detail::clean_up(drawing, {});
}
