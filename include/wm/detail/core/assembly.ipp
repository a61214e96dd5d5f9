#pragma once

#include "wm/detail/core/assembly.hpp"

#include <algorithm>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/buckets.hpp"
#include "wm/detail/core/partition.hpp"
#include "wm/detail/core/planar_cells.hpp"

namespace wm::detail {

class Assembler {
public:
  Assembler(Facets surface, Tolerance tolerance)
      : surface_(std::move(surface)),
        merged_(surface_.facets.size()),
        vertex_numbers_(surface_.points.size()) {
    solid_.tolerance = tolerance;
  }

  Solid run() && {
    find_creases();
    join_creases();
    trace_faces();
    find_shells();
    return std::move(solid_);
  }

private:
  using Side = Facets::Side;
  // The sides along an edge that is not flat.
  using Crease = std::span<const Side>;

  void find_creases() {
    std::vector<Side>& sides = surface_.sides;
    std::ranges::sort(
        sides, {}, [](const Side& side) { return std::uint64_t{side.edge} << 32U | side.facet; });
    for (auto first = sides.begin(), last = first; first != sides.end(); first = last) {
      last = std::find_if(first, sides.end(),
                          [&](const Side& side) { return side.edge != first->edge; });
      const Crease crease(first, last);
      if (crease.size() == 2 &&
          surface_.facets[crease[0].facet].surface == surface_.facets[crease[1].facet].surface) {
        merged_.join(crease[0].facet, crease[1].facet);
      } else {
        creases_.push_back(crease);
      }
    }
  }

  VertexId vertex_at(Index point) {
    VertexId& number = vertex_numbers_[point];
    if (!number.valid()) number = solid_.vertices.add(surface_.points[point]);
    return number;
  }

  void join_creases() {
    std::vector<std::pair<Index, Index>> incidences;
    for (Index i = 0; i < creases_.size(); ++i) {
      incidences.insert(incidences.end(), {{creases_[i][0].from, i}, {creases_[i][0].to, i}});
    }
    const Buckets<Index> creases_at(surface_.points.size(), incidences);
    std::vector<bool> done(creases_.size());
    // Moves `tip` on for as long as just one other crease goes straight on from it.
    const auto extend = [&](Index crease, Index base, Index& tip) {
      while (creases_at[tip].size() == 2) {
        crease = creases_at[tip][creases_at[tip][0] == crease ? 1 : 0];
        const Side& side = creases_[crease][0];
        const Index next = side.from == tip ? side.to : side.from;
        const auto& points = surface_.points;
        if (done[crease] ||
            !runs_straight(points[base], points[tip], points[next], 2 * solid_.tolerance)) {
          return;
        }
        done[crease] = true;
        tip = next;
      }
    };
    for (Index i = 0; i < creases_.size(); ++i) {
      if (done[i]) continue;
      done[i] = true;
      Index from = creases_[i][0].from;
      Index to = creases_[i][0].to;
      extend(i, from, to);
      extend(i, to, from);
      const EdgeId edge = solid_.edges.add({vertex_at(from), vertex_at(to)});
      for (const Side& side : creases_[i]) {
        boundaries_.push_back({merged_.find(side.facet), {edge, side.from != creases_[i][0].from}});
      }
    }
  }

  void trace_faces() {
    std::vector<std::pair<Index, VertexId>> visits;
    const auto visit = [&](Index facet, Index point) {
      if (vertex_numbers_[point].valid())
        visits.emplace_back(merged_.find(facet), vertex_numbers_[point]);
    };
    for (const Side& side : surface_.sides) visit(side.facet, side.from);
    for (const auto& [facet, point] : surface_.touches) visit(facet, point);
    const Buckets<VertexId> vertices(surface_.facets.size(), visits);
    const Buckets<HalfEdge> boundaries(surface_.facets.size(), boundaries_);
    IdVector<VertexId, Index> claimed(solid_.vertices.size(), no_index);
    for (Index facet = 0; facet < surface_.facets.size(); ++facet) {
      if (boundaries[facet].empty()) continue;
      Solid::Face face{surface_.facets[facet].plane};
      face.loops = trace(boundaries[facet], face.plane);
      for (const HalfEdge& side : boundaries[facet]) {
        solid_.edges[side.edge].faces.emplace_back(solid_.faces.size());
        claimed[side.tail(solid_.edges)] = facet;
      }
      for (const VertexId vertex : vertices[facet]) {
        if (std::exchange(claimed[vertex], facet) != facet) face.touching.push_back(vertex);
      }
      solid_.faces.add(std::move(face));
    }
  }

  // `boundary` is ordered by edge.
  [[nodiscard]] Cell trace(std::span<const HalfEdge> boundary, const Plane& plane) const {
    std::vector<PlanarEdge> edges;
    for (const HalfEdge& side : boundary) {
      if (!edges.empty() && edges.back().id == side.edge) continue;
      const Solid::Edge& edge = solid_.edges[side.edge];
      edges.push_back({side.edge, edge.from.index(), edge.to.index()});
    }
    for (Cell& cell : trace_cells(edges, solid_.vertices, plane.normal)) {
      std::size_t length = 0;
      bool has_first = false;
      for (const Loop& loop : cell) {
        length += loop.size();
        has_first = has_first || std::ranges::find(loop, boundary[0]) != loop.end();
      }
      if (has_first && length == boundary.size()) return std::move(cell);
    }
    throw GeometryError("the edges of the face at " +
                        to_text(solid_.vertices[boundary[0].tail(solid_.edges)]) +
                        " do not enclose it; try another tolerance");
  }

  // The pieces of material are the blocks behind the solid's own faces.
  void find_shells() {
    const VirtualBlocks space = partition_space(Polygons(solid_), solid_.tolerance, {});
    std::size_t piece = 0;
    for (const BlockId id : space.blocks.ids()) {
      const auto& shells = space.blocks[id].shells;
      const bool material = id != outside_block && !shells[0][0].front;
      for (std::size_t i = 0; i < shells.size(); ++i) {
        Solid::Shell shell{.piece = piece, .cavity = i > 0};
        for (const FaceSide side : shells[i]) {
          shell.faces.push_back(side.face);
          if (side.front != material) continue;
          const Loop& outline = solid_.faces[side.face].loops[0];
          throw GeometryError("the face at " +
                              to_text(solid_.vertices[outline[0].tail(solid_.edges)]) +
                              " does not have material on exactly its inner side");
        }
        if (material) solid_.shells.push_back(std::move(shell));
      }
      if (material) ++piece;
    }
  }

  Facets surface_;
  DisjointSets merged_;
  std::vector<VertexId> vertex_numbers_;
  std::vector<Crease> creases_;
  std::vector<std::pair<Index, HalfEdge>> boundaries_;  // By the first facet of each face.
  Solid solid_;
};

WM_INLINE Solid assemble(Facets surface, Tolerance tolerance) {
  return Assembler(std::move(surface), tolerance).run();
}

}  // namespace wm::detail
