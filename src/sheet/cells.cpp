#include "sheet/cells.hpp"

#include <algorithm>
#include <map>

#include "wm/detail/core/view_graph.hpp"

namespace wm::io::detail {
namespace {

// The parts of an arc that the chords cover; they are in no order.
std::vector<Arc> arcs_covering(const Arc& whole, const std::vector<Straight>& chords,
                               Tolerance tolerance) {
  const double error = 2 * tolerance / whole.radius;
  std::vector<std::array<double, 2>> spans;
  for (auto [from, to] : chords) {
    if (cross(from - whole.centre, to - whole.centre) < 0) std::swap(from, to);
    const double start = angle_of(from - whole.centre);
    const double low = within_turn(start - whole.start + error) - error;
    spans.push_back({low, low + within_turn(angle_of(to - whole.centre) - start)});
  }
  std::ranges::sort(spans);
  std::vector<std::array<double, 2>> runs;
  for (const auto& [low, high] : spans) {
    if (runs.empty() || low > runs.back()[1] + error) runs.push_back({low, high});
    runs.back()[1] = std::max(runs.back()[1], high);
  }
  std::vector<Arc> arcs;
  for (auto [low, high] : runs) {
    if (low <= error) low = 0;
    if (high >= whole.sweep - error) high = whole.sweep;
    if (high > low) arcs.push_back({whole.centre, whole.radius, whole.start + low, high - low});
  }
  return arcs;
}

// The vertices of the graph stand for all ends within the tolerance; a line's own are exact.
Straight exact_part(const Straight& whole, const Straight& part, Tolerance tolerance) {
  const auto onto = [&](const Vec2& point) -> Vec2 {
    for (const Vec2& end : {whole.from, whole.to}) {
      if ((end - point).norm() <= 2 * tolerance) return end;
    }
    const Vec2 along = (whole.to - whole.from).normalized();
    return whole.from + along.dot(point - whole.from) * along;
  };
  return {onto(part.from), onto(part.to)};
}

}  // namespace

Cells::Cells(const Traces& traces, Tolerance tolerance) : tolerance_(tolerance) {
  std::vector<Line> chords;
  for (const Trace* trace : traces) {
    for (std::size_t k = 1; k < trace->path.size(); ++k) {
      chords.push_back({trace->path[k - 1], trace->path[k]});
      owners_.push_back(trace);
    }
  }
  graph_ = wm::detail::split_lines(chords, tolerance);
  std::vector<Vec3> points;
  for (const ViewVertex& vertex : graph_.vertices) points.push_back(wm::detail::lift(vertex.point));
  std::vector<wm::detail::PlanarEdge> edges;
  for (const ViewEdge& edge : graph_.edges) {
    edges.push_back({EdgeId{edges.size()}, static_cast<Index>(edge.from.index()),
                     static_cast<Index>(edge.to.index())});
  }
  cells_ = wm::detail::trace_cells(edges, points, Vec3::UnitZ());
  for (const wm::detail::Cell& cell : cells_) {
    Box2& box = boxes_.emplace_back();
    for (const HalfEdge& half : cell.front()) {
      const ViewEdge& edge = graph_.edges[ViewEdgeId{half.edge.index()}];
      box.extend(graph_.vertices[edge.from].point).extend(graph_.vertices[edge.to].point);
    }
  }
}

std::optional<Index> Cells::at(const Vec2& point) const {
  for (Index i = 0; i < cells_.size(); ++i) {
    if (!boxes_[i].contains(point)) continue;
    bool inside = false;
    for (const Loop& loop : cells_[i]) {
      for (const HalfEdge& half : loop) {
        const ViewEdge& edge = graph_.edges[ViewEdgeId{half.edge.index()}];
        const Vec2 a = graph_.vertices[edge.from].point - point;
        const Vec2 b = graph_.vertices[edge.to].point - point;
        if ((a.y() > 0) != (b.y() > 0) && (cross(a, b) > 0) == (b.y() > 0)) inside = !inside;
      }
    }
    if (inside) return i;
  }
  return std::nullopt;
}

Hatch Cells::outline_of(const std::set<Index>& chosen) const {
  std::vector<bool> bounds(graph_.edges.size());
  for (const Index i : chosen) {
    for (const Loop& loop : cells_[i]) {
      for (const HalfEdge& half : loop) bounds[half.edge.index()].flip();
    }
  }
  // By the first chord of each trace, so that the order is that of the sheet.
  std::map<std::size_t, std::vector<Straight>> parts;
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    if (!bounds[i]) continue;
    const ViewEdge& edge = graph_.edges[ViewEdgeId{i}];
    std::size_t first = std::ranges::min(edge.lines);
    while (first > 0 && owners_[first - 1] == owners_[first]) --first;
    parts[first].push_back({graph_.vertices[edge.from].point, graph_.vertices[edge.to].point});
  }
  Hatch hatch;
  for (const auto& [first, chords] : parts) {
    const Trace& trace = *owners_[first];
    const auto add = [&](const Shape& shape) {
      append(shape, Visibility::unstated, trace.mark.source, hatch.lines, hatch.curves);
    };
    double covered = 0;
    for (const Straight& chord : chords) covered += (chord.to - chord.from).norm();
    if (std::abs(covered - trace.length()) <= 2 * tolerance_) {
      add(trace.mark.shape);
    } else if (const Arc* whole = as_arc(trace.mark.shape)) {
      for (const Arc& arc : arcs_covering(*whole, chords, tolerance_)) add(CurveShape(arc));
    } else {
      for (const Straight& chord : chords)
        add(trace.line() != nullptr ? exact_part(*trace.line(), chord, tolerance_) : chord);
    }
  }
  return hatch;
}

}  // namespace wm::io::detail
