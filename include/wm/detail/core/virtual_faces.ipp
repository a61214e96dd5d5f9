#pragma once

#include "wm/virtual_faces.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/cutting_edges.hpp"
#include "wm/detail/core/face_crossings.hpp"
#include "wm/detail/core/invariants.hpp"
#include "wm/detail/core/planar_cells.hpp"
#include "wm/detail/core/planar_graphs.hpp"
#include "wm/detail/core/segments.hpp"
#include "wm/detail/core/validation.hpp"

namespace wm::detail {

WM_INLINE void assert_topology(const VirtualFaces& faces) {
  if (!assertions_enabled) return;
  std::set<std::tuple<SurfaceId, EdgeId, bool>> sides;
  for (const VirtualFace& face : faces.faces) {
    WM_ASSERT(!face.loops.empty(), "a face has an outline");
    for (const Loop& loop : face.loops) {
      assert_closed(loop, faces.edges);
      for (const HalfEdge& side : loop) {
        const bool is_new = sides.emplace(face.graph, side.edge, side.reversed).second;
        WM_ASSERT(is_new, "the faces of one plane do not overlap");
      }
    }
  }
}

inline void validate(const PseudoWireframe& wireframe, const Budget& budget) {
  validate_tolerance(wireframe.tolerance);
  validate_ends(wireframe.vertices, wireframe.edges, "edges");
  IdVector<VertexId, Vec3> points;
  for (const WireVertex& vertex : wireframe.vertices) points.add(vertex.point);
  validate_points(points);

  std::vector<Ends> segments;
  PairNumbers pairs(points.size());
  for (const WireEdge& edge : wireframe.edges) {
    const Element place{"edges", segments.size()};
    place.require(pairs.insert(edge.from.index(), edge.to.index()).second, "it is listed twice");
    segments.push_back({edge.from.index(), edge.to.index()});
  }
  // Far below the tolerance, so that a near miss which the last stage settled is not reopened.
  const double touching = wireframe.tolerance / 64;
  const std::vector<Index> leaders = weld(points, touching);
  for (Index i = 0; i < leaders.size(); ++i) {
    if (leaders[i] == i) continue;
    Element{"vertices", i}.refuse("it coincides with vertex " + std::to_string(leaders[i]));
  }
  std::vector<bool> used(points.size());
  for (const auto& [from, to] : segments) used[from] = used[to] = true;
  const auto stops = split_segments(points, segments, touching, budget);
  for (std::size_t i = 0; i < stops.size(); ++i) {
    for (const Index stop : std::span(stops[i]).subspan(1, stops[i].size() - 2)) {
      if (stop < used.size() && !used[stop]) continue;
      Element{"edges", i}.refuse("another edge meets it at " + to_text(points[VertexId{stop}]) +
                                 "; edges may meet only at their ends");
    }
  }
}

inline WireGraph graph_of(const PseudoWireframe& wireframe) {
  std::vector<Vec3> points;
  std::vector<Ends> ends;
  for (const WireVertex& vertex : wireframe.vertices) points.push_back(vertex.point);
  for (const WireEdge& edge : wireframe.edges) ends.push_back({edge.from.index(), edge.to.index()});
  return {std::move(points), std::move(ends), wireframe.tolerance};
}

inline Buckets<Index> graphs_by_edge(const std::vector<PlanarGraph>& graphs,
                                     std::size_t edge_count) {
  std::vector<std::pair<Index, Index>> incidences;
  for (Index graph = 0; graph < graphs.size(); ++graph) {
    for (const EdgeId edge : graphs[graph].edges) incidences.emplace_back(edge.index(), graph);
  }
  return {edge_count, incidences};
}

// Traces the faces of each plane, and does so again whenever the plane loses an edge.
class FaceTracer {
public:
  FaceTracer(const PseudoWireframe& wireframe, const StageOptions& options)
      : wireframe_(wireframe),
        options_(options),
        wires_(graph_of(wireframe)),
        graphs_(find_planar_graphs(wires_, options.budget)),
        graphs_at_(graphs_by_edge(graphs_, wires_.edges.size())),
        traces_(graphs_.size()),
        plane_counts_(wires_.edges.size()),
        suspects_(wires_.edges.size()),
        stale_(graphs_.size()) {
    std::iota(suspects_.begin(), suspects_.end(), Index{0});
    std::iota(stale_.begin(), stale_.end(), Index{0});
  }

  VirtualFaces run() && {
    settle();
    VirtualFaces faces = collect();
    if (options_.pruning.pierced_faces && condemn(find_pierced_faces(faces, options_.budget))) {
      settle();
      faces = collect();
    }
    return faces;
  }

private:
  struct Trace {
    std::vector<Cell> cells;          // Those that may be faces.
    std::vector<EdgeId> bounding;     // The edges of those cells.
    std::vector<HalfEdge> condemned;  // Sides that no face can lie on.
  };

  void settle() {
    while (!stale_.empty()) {
      sort_unique(stale_);
      for (const Index graph : std::exchange(stale_, {})) trace(graph);
      const std::size_t known = wires_.removed().size();
      for (const Index edge : std::exchange(suspects_, {})) {
        if (options_.pruning.bare_edges && plane_counts_[edge] < 2) wires_.remove(edge);
      }
      if (options_.pruning.loose_ends) wires_.prune_loose_ends();
      for (const Index edge : std::span(wires_.removed()).subspan(known)) {
        stale_.insert(stale_.end(), graphs_at_[edge].begin(), graphs_at_[edge].end());
      }
    }
  }

  void trace(Index graph) {
    options_.budget.check();
    Trace& trace = traces_[graph];
    for (const EdgeId edge : std::exchange(trace.bounding, {})) {
      if (--plane_counts_[edge.index()] < 2) suspects_.push_back(edge.index());
    }
    std::vector<PlanarEdge> edges;
    for (const EdgeId edge : graphs_[graph].edges) {
      const auto [from, to] = wires_.edges[edge.index()];
      if (wires_.alive(edge.index())) edges.push_back({edge, from, to});
    }
    trace.cells = trace_cells(edges, wires_.points, graphs_[graph].plane.normal);

    // Cells merge only across edges that do not exist, so one condemned part condemns the whole.
    sort_unique(trace.condemned);
    const std::vector<HalfEdge> condemned = trace.condemned;
    std::erase_if(trace.cells, [&](const Cell& cell) {
      const bool doomed = !condemned.empty() && std::ranges::any_of(cell, [&](const Loop& loop) {
        return std::ranges::any_of(loop, [&](const HalfEdge& side) {
          return std::ranges::binary_search(condemned, side);
        });
      });
      if (doomed) condemn(trace, cell);
      return doomed;
    });
    for (const Cell& cell : trace.cells) {
      for (const Loop& loop : cell) {
        for (const HalfEdge& side : loop) trace.bounding.push_back(side.edge);
      }
    }
    sort_unique(trace.bounding);
    for (const EdgeId edge : trace.bounding) ++plane_counts_[edge.index()];
  }

  static void condemn(Trace& trace, const Cell& cell) {
    for (const Loop& loop : cell) {
      trace.condemned.insert(trace.condemned.end(), loop.begin(), loop.end());
    }
  }

  // `faces` is in the order of collect(). Returns whether any is marked.
  bool condemn(const std::vector<bool>& faces) {
    std::size_t face = 0;
    for (Index graph = 0; graph < graphs_.size(); ++graph) {
      for (const Cell& cell : traces_[graph].cells) {
        if (!faces[face++]) continue;
        condemn(traces_[graph], cell);
        stale_.push_back(graph);
      }
    }
    return !stale_.empty();
  }

  [[nodiscard]] VirtualFaces collect() const {
    VirtualFaces faces{.tolerance = wireframe_.tolerance, .unit = wireframe_.unit};
    IdVector<VertexId, VertexId> vertex_numbers(wireframe_.vertices.size());
    const auto renumbered = [&](VertexId vertex) {
      VertexId& number = vertex_numbers[vertex];
      if (!number.valid()) number = faces.vertices.add(wireframe_.vertices[vertex].point);
      return number;
    };
    IdVector<EdgeId, EdgeId> edge_numbers(wireframe_.edges.size());
    for (const EdgeId id : wireframe_.edges.ids()) {
      const WireEdge& edge = wireframe_.edges[id];
      if (plane_counts_[id.index()] > 0) {
        edge_numbers[id] =
            faces.edges.add({renumbered(edge.from), renumbered(edge.to), id, edge.certain});
      } else {
        faces.ghosts.push_back(wires_.segment(id.index()));
        faces.lost_certain_edge |= edge.certain;
      }
    }
    for (Index graph = 0; graph < graphs_.size(); ++graph) {
      if (traces_[graph].cells.empty()) continue;
      const SurfaceId surface = faces.graphs.add({graphs_[graph].plane});
      for (Cell cell : traces_[graph].cells) {
        for (Loop& loop : cell) {
          for (HalfEdge& side : loop) side.edge = edge_numbers[side.edge];
        }
        faces.faces.add({surface, std::move(cell)});
      }
    }
    return faces;
  }

  const PseudoWireframe& wireframe_;
  const StageOptions& options_;
  WireGraph wires_;
  std::vector<PlanarGraph> graphs_;
  Buckets<Index> graphs_at_;
  std::vector<Trace> traces_;
  std::vector<int> plane_counts_;  // For each edge, the planes in which it bounds a cell.
  std::vector<Index> suspects_;    // Edges whose count may have fallen below two.
  std::vector<Index> stale_;       // Graphs to trace again.
};

}  // namespace wm::detail

WM_INLINE wm::VirtualFaces wm::build_faces(const PseudoWireframe& wireframe,
                                           const StageOptions& options) {
  detail::validate(wireframe, options.budget);
  VirtualFaces faces = detail::FaceTracer(wireframe, options).run();
  detail::cut_faces(faces, options.budget);
  for (const VirtualFace& face : faces.faces) {
    for (const Loop& loop : face.loops) {
      for (const HalfEdge& side : loop) faces.graphs[face.graph].edges.push_back(side.edge);
    }
  }
  for (PlanarGraph& graph : faces.graphs) detail::sort_unique(graph.edges);
  detail::assert_topology(faces);
  return faces;
}
