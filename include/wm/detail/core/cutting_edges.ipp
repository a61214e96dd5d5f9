#pragma once

#include "wm/detail/core/cutting_edges.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/face_crossings.hpp"
#include "wm/detail/core/planar_cells.hpp"
#include "wm/detail/core/segments.hpp"
#include "wm/detail/core/validation.hpp"

namespace wm::detail {

inline Vec3 piercing_point(const VirtualFaces& faces, const Landmark& mark) {
  const Plane& plane = faces.graphs[mark.graph].plane;
  const Vec3& from = faces.vertices[faces.edges[mark.edge].from];
  const Vec3 step = faces.vertices[faces.edges[mark.edge].to] - from;
  Vec3 point = from - plane.distance(from) / plane.normal.dot(step) * step;
  for (int axis = 0; axis < 3; ++axis) {  // A plane across an axis gives that coordinate exactly.
    if (plane.normal[axis] == 1) point[axis] = plane.offset;
  }
  return point;
}

// Gives every landmark a vertex. Where one edge passes through several planes at one point, the
// plane that it meets most steeply places the vertex, and the others share it.
inline void place_landmarks(VirtualFaces& faces, std::vector<Cut>& cuts) {
  std::vector<std::tuple<EdgeId, double, SurfaceId, Landmark*>> pending;
  for (Cut& cut : cuts) {
    for (Landmark* mark : {&cut.from, &cut.to}) {
      if (mark->vertex != no_index) continue;
      const VirtualEdge& edge = faces.edges[mark->edge];
      const Vec3 step = faces.vertices[edge.to] - faces.vertices[edge.from];
      const double steepness = std::abs(faces.graphs[mark->graph].plane.normal.dot(step));
      pending.emplace_back(mark->edge, -steepness, mark->graph, mark);
    }
  }
  std::sort(pending.begin(), pending.end());
  const Landmark* previous = nullptr;
  Index first_on_edge = 0;
  for (const auto& [edge, minus_steepness, graph, mark] : pending) {
    if (previous == nullptr || previous->edge != edge) first_on_edge = faces.vertices.size();
    if (previous != nullptr && previous->edge == edge && previous->graph == graph) {
      mark->vertex = previous->vertex;
      continue;
    }
    double nearest = faces.tolerance;
    for (Index vertex = first_on_edge; vertex < faces.vertices.size(); ++vertex) {
      const double gap =
          std::abs(faces.graphs[graph].plane.distance(faces.vertices[VertexId{vertex}]));
      if (gap > nearest) continue;
      nearest = gap;
      mark->vertex = vertex;
    }
    if (mark->vertex == no_index)
      mark->vertex = faces.vertices.add(piercing_point(faces, *mark)).index();
    previous = mark;
  }
}

class FaceCutter {
public:
  FaceCutter(VirtualFaces& faces, std::vector<Cut> cuts) : faces_(faces), cuts_(std::move(cuts)) {}

  void run(const Budget& budget) && {
    const std::size_t old_vertex_count = faces_.vertices.size();
    place_landmarks(faces_, cuts_);
    weld_landmarks(old_vertex_count);
    split_edges(budget);

    IdVector<FaceId, VirtualFace> old_faces = std::exchange(faces_.faces, {});
    std::size_t cut = 0;
    for (const FaceId id : old_faces.ids()) {
      if (id.index() % 256 == 0) budget.check();
      const std::size_t first = cut;
      while (cut < cuts_.size() && cuts_[cut].face == id) ++cut;
      divide(std::move(old_faces[id]), first, cut);
    }
    place_touching_vertices();
  }

private:
  // A vertex that touches one of the faces from `first` up to `last`.
  struct Touch {
    Index vertex;
    Index first;
    Index last;
  };

  // Edges that nearly cross may pierce a face at points within the tolerance of one another.
  void weld_landmarks(std::size_t old_count) {
    const auto leaders = weld(std::span(faces_.vertices).subspan(old_count), faces_.tolerance);
    std::vector<Index> numbers(leaders.size());
    Index count = old_count;
    for (Index i = 0; i < leaders.size(); ++i) {
      if (leaders[i] != i) continue;
      faces_.vertices[VertexId{count}] = faces_.vertices[VertexId{old_count + i}];
      numbers[i] = count++;
    }
    faces_.vertices.resize(count);
    for (Cut& cut : cuts_) {
      for (Index* vertex : {&cut.from.vertex, &cut.to.vertex}) {
        if (*vertex >= old_count) *vertex = numbers[leaders[*vertex - old_count]];
      }
    }
  }

  // Splits old edges and cuts at one another. Old edges go first, so that a cut which runs along
  // one of them does not become a cutting edge.
  void split_edges(const Budget& budget) {
    const IdVector<EdgeId, VirtualEdge> old_edges = std::exchange(faces_.edges, {});
    std::vector<Ends> segments;
    PairNumbers segment_numbers(faces_.vertices.size());
    const auto segment_between = [&](Index from, Index to) {
      const auto [number, is_new] = segment_numbers.insert(from, to);
      if (is_new) segments.push_back({from, to});
      return number;
    };
    for (const VirtualEdge& edge : old_edges) segment_between(edge.from.index(), edge.to.index());
    for (const Cut& cut : cuts_) {
      const bool touch = cut.from.vertex == cut.to.vertex;
      cut_segments_.push_back(touch ? no_index : segment_between(cut.from.vertex, cut.to.vertex));
    }
    const auto stops = split_segments(faces_.vertices, segments, faces_.tolerance, budget);

    PairNumbers edge_numbers(faces_.vertices.size());
    for (std::size_t segment = 0; segment < segments.size(); ++segment) {
      VirtualEdge part = segment < old_edges.size() ? old_edges[EdgeId{segment}] : VirtualEdge{};
      part_starts_.push_back(parts_.size());
      for (std::size_t i = 1; i < stops[segment].size(); ++i) {
        part.from = VertexId{stops[segment][i - 1]};
        part.to = VertexId{stops[segment][i]};
        const auto [number, is_new] = edge_numbers.insert(part.from.index(), part.to.index());
        if (is_new) faces_.edges.add(part);
        parts_.push_back({EdgeId{number}, faces_.edges[EdgeId{number}].from != part.from});
      }
    }
    part_starts_.push_back(parts_.size());
  }

  [[nodiscard]] std::span<const HalfEdge> parts_of(Index segment) const {
    return {parts_.data() + part_starts_[segment], parts_.data() + part_starts_[segment + 1]};
  }

  [[nodiscard]] Loop subdivided(const Loop& loop) const {
    Loop result;
    for (const HalfEdge& side : loop) {
      const auto parts = parts_of(side.edge.index());
      for (std::size_t i = 0; i < parts.size(); ++i) {
        const HalfEdge& part = parts[side.reversed ? parts.size() - 1 - i : i];
        result.push_back({part.edge, part.reversed != side.reversed});
      }
    }
    return result;
  }

  void divide(VirtualFace face, std::size_t first_cut, std::size_t last_cut) {
    for (Loop& loop : face.loops) loop = subdivided(loop);
    if (first_cut == last_cut) {
      faces_.faces.add(std::move(face));
      return;
    }
    std::vector<HalfEdge> boundary;
    for (const Loop& loop : face.loops) boundary.insert(boundary.end(), loop.begin(), loop.end());
    std::ranges::sort(boundary);
    std::vector<EdgeId> ids;
    ids.reserve(boundary.size());
    for (const HalfEdge& side : boundary) ids.push_back(side.edge);
    std::vector<Index> touching;
    for (std::size_t cut = first_cut; cut < last_cut; ++cut) {
      if (cut_segments_[cut] == no_index) {
        touching.push_back(cuts_[cut].from.vertex);
        continue;
      }
      for (const HalfEdge& part : parts_of(cut_segments_[cut])) ids.push_back(part.edge);
    }
    sort_unique(ids);
    std::vector<PlanarEdge> edges;
    std::vector<Index> used;
    for (const EdgeId id : ids) {
      edges.push_back({id, faces_.edges[id].from.index(), faces_.edges[id].to.index()});
      used.insert(used.end(), {edges.back().from, edges.back().to});
    }

    const auto looks_outward = [&](const HalfEdge& side) {
      return std::ranges::binary_search(boundary, HalfEdge{side.edge, !side.reversed}) &&
             !std::ranges::binary_search(boundary, side);
    };
    const auto first = static_cast<Index>(faces_.faces.size());
    for (Cell& cell : trace_cells(edges, faces_.vertices, faces_.graphs[face.graph].plane.normal)) {
      if (std::ranges::none_of(cell[0], looks_outward))
        faces_.faces.add({face.graph, std::move(cell)});
    }
    sort_unique(touching);
    sort_unique(used);
    for (const Index vertex : touching) {
      if (std::ranges::binary_search(used, vertex)) continue;
      touches_.push_back({vertex, first, static_cast<Index>(faces_.faces.size())});
    }
  }

  void place_touching_vertices() {
    if (touches_.empty()) return;
    const Polygons polygons(faces_);
    for (const auto& [vertex, first, last] : touches_) {
      for (Index face = first; face < last; ++face) {
        if (polygons.encloses(face, faces_.vertices[VertexId{vertex}], faces_.tolerance / 2)) {
          faces_.faces[FaceId{face}].touching.emplace_back(vertex);
        }
      }
    }
  }

  VirtualFaces& faces_;
  std::vector<Cut> cuts_;
  std::vector<Index> cut_segments_;  // For each cut; no_index for one that only touches.
  std::vector<HalfEdge> parts_;      // The new edges along each segment, from its first end.
  std::vector<Index> part_starts_;
  std::vector<Touch> touches_;
};

WM_INLINE void cut_faces(VirtualFaces& faces, const Budget& budget) {
  std::vector<Cut> cuts = find_cuts(faces, faces.tolerance, budget);
  if (!cuts.empty()) FaceCutter(faces, std::move(cuts)).run(budget);
}

WM_INLINE void require_uncut(const VirtualFaces& faces, const Budget& budget) {
  for (const Cut& cut : find_cuts(faces, 2 * accumulated * faces.tolerance, budget)) {
    for (const Landmark& mark : {cut.from, cut.to}) {
      if (mark.vertex != no_index) continue;
      throw InputError("", "faces[" + std::to_string(cut.face.index()) + "]",
                       "another face crosses it at " + to_text(piercing_point(faces, mark)) +
                           "; faces may meet only along their edges");
    }
  }
}

}  // namespace wm::detail
