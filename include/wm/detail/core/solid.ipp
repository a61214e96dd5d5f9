#pragma once

#include "wm/solid.hpp"

#include <algorithm>
#include <set>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/assembly.hpp"
#include "wm/detail/core/invariants.hpp"

namespace wm::detail {

WM_INLINE void assert_topology(const Solid& solid) {
  if (!assertions_enabled) return;
  IdVector<EdgeId, int> balance(solid.edges.size());
  for (const Solid::Face& face : solid.faces) {
    for (const Loop& loop : face.loops) {
      assert_closed(loop, solid.edges);
      for (const HalfEdge& side : loop) balance[side.edge] += side.reversed ? -1 : 1;
    }
  }
  for (const EdgeId id : solid.edges.ids()) {
    WM_ASSERT(balance[id] == 0, "the boundary is closed and oriented");
    WM_ASSERT(solid.edges[id].faces.size() >= 2, "faces meet at an edge");
  }
  std::multiset<FaceId> in_shells;
  for (const Solid::Shell& shell : solid.shells) {
    in_shells.insert(shell.faces.begin(), shell.faces.end());
  }
  for (const FaceId id : solid.faces.ids()) {
    WM_ASSERT(in_shells.count(id) == 1, "a face is in one shell");
  }
}

inline Vec3 area_vector(const Solid& solid, const Solid::Face& face) {
  const Vec3& origin = solid.vertices[face.loops[0][0].tail(solid.edges)];
  Vec3 sum = Vec3::Zero();
  for (const Loop& loop : face.loops) {
    for (const HalfEdge& side : loop) {
      sum += (solid.vertices[side.tail(solid.edges)] - origin)
                 .cross(solid.vertices[side.head(solid.edges)] - origin);
    }
  }
  return sum / 2;
}

}  // namespace wm::detail

namespace wm {

WM_INLINE double Solid::volume() const {
  double sum = 0;
  for (const Face& face : faces) {
    sum += detail::area_vector(*this, face)
               .dot(vertices[face.loops[0][0].tail(edges)] - vertices.front());
  }
  return sum / 3;
}

WM_INLINE double Solid::area() const {
  double sum = 0;
  for (const FaceId face : faces.ids()) sum += area(face);
  return sum;
}

WM_INLINE double Solid::area(FaceId face) const {
  return detail::area_vector(*this, faces[face]).norm();
}

WM_INLINE Box3 Solid::bounds() const {
  Box3 box;
  for (const Vec3& vertex : vertices) box.extend(vertex);
  return box;
}

WM_INLINE bool Solid::is_connected() const {
  return std::ranges::count(shells, false, &Shell::cavity) == 1;
}

WM_INLINE bool Solid::is_manifold() const {
  if (std::ranges::any_of(edges, [](const Edge& edge) { return edge.faces.size() != 2; })) {
    return false;
  }
  // Faces join the ends of edges into fans, and each vertex may have only one.
  const auto end_of = [](const HalfEdge& side, bool head) {
    return 2 * side.edge.index() + (side.reversed == head ? 0 : 1);
  };
  detail::DisjointSets fans(2 * edges.size());
  for (const Face& face : faces) {
    if (!face.touching.empty()) return false;
    for (const Loop& loop : face.loops) {
      for (std::size_t i = 0; i < loop.size(); ++i) {
        fans.join(end_of(loop[i], true), end_of(loop[(i + 1) % loop.size()], false));
      }
    }
  }
  return fans.sets().size() <= vertices.size();
}

WM_INLINE std::vector<FaceId> Solid::neighbours(FaceId face) const {
  std::vector<FaceId> result;
  for (const Loop& loop : faces[face].loops) {
    for (const HalfEdge& side : loop) {
      result.insert(result.end(), edges[side.edge].faces.begin(), edges[side.edge].faces.end());
    }
  }
  std::erase(result, face);
  detail::sort_unique(result);
  return result;
}

WM_INLINE Solid build_solid(const VirtualFaces& faces, const VirtualBlocks& blocks,
                            const Assignment& assignment) {
  if (blocks.sides.size() != faces.faces.size() || blocks.blocks.empty() ||
      assignment.block_count() != blocks.blocks.size()) {
    throw InputError("", "", "the faces, the blocks and the assignment do not belong together");
  }
  if (assignment.is_solid(outside_block)) {
    throw InputError("", "assignment", "the outside block cannot be solid");
  }
  detail::Facets surface{.points = faces.vertices};
  for (const FaceId id : faces.faces.ids()) {
    const bool turned = assignment.is_solid(blocks.sides[id].front);
    if (turned == assignment.is_solid(blocks.sides[id].back)) continue;
    const VirtualFace& face = faces.faces[id];
    const Plane& plane = faces.graphs[face.graph].plane;
    const auto facet = static_cast<detail::Index>(surface.facets.size());
    surface.facets.push_back({turned ? Plane{Vec3::Zero() - plane.normal, 0 - plane.offset} : plane,
                              face.graph.index()});
    for (const Loop& loop : face.loops) {
      for (HalfEdge side : loop) {
        side.reversed = side.reversed != turned;
        surface.sides.push_back({side.edge.index(), side.tail(faces.edges).index(),
                                 side.head(faces.edges).index(), facet});
      }
    }
    for (const VertexId vertex : face.touching) surface.touches.push_back({facet, vertex.index()});
  }
  if (surface.facets.empty()) throw InputError("", "assignment", "no block is solid");
  Solid solid = detail::assemble(std::move(surface), faces.tolerance);
  solid.unit = faces.unit;
  detail::assert_topology(solid);
  return solid;
}

}  // namespace wm
