#pragma once

#include "wm/mesh.hpp"

#include <algorithm>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/segments.hpp"
#include "wm/detail/core/triangulation.hpp"

namespace wm::detail {

// Appends the triangles of the flat region to the left of `sides`.
inline void add_region(Mesh& mesh, const Vec3& normal, std::vector<Ends> sides,
                       const std::vector<VertexId>& inner, FaceId face) {
  std::vector<VertexId> corners = inner;
  for (const Ends& side : sides) corners.emplace_back(side[0]);
  std::vector<std::array<Index, 3>> triangles{{0, 1, 2}};
  if (corners.size() > 3) {
    sort_unique(corners);
    for (Ends& side : sides) {
      for (Index& end : side)
        end = std::ranges::lower_bound(corners, VertexId{end}) - corners.begin();
    }
    const Frame frame = frame_of(normal);
    std::vector<std::array<double, 2>> points;
    for (const VertexId corner : corners) {
      const Vec2 point = frame.project(mesh.vertices[corner] - mesh.vertices[corners[0]]);
      points.push_back({point.x(), point.y()});
    }
    triangles = triangulate_region(points, sides);
  }
  if (triangles.empty()) {
    throw GeometryError("the face at " + to_text(mesh.vertices[corners[0]]) +
                        " crosses itself, and cannot be divided into triangles");
  }
  for (const auto& [a, b, c] : triangles) {
    mesh.triangles.push_back({corners[a], corners[b], corners[c]});
    mesh.faces.push_back(face);
  }
}

template <class Body, class NormalOf>
Mesh triangulate_faces(const Body& body, const NormalOf& normal_of) {
  Mesh mesh{.vertices = body.vertices};
  for (const FaceId id : body.faces.ids()) {
    std::vector<Ends> sides;
    for (const Loop& loop : body.faces[id].loops) {
      for (const HalfEdge& side : loop) {
        sides.push_back({side.tail(body.edges).index(), side.head(body.edges).index()});
      }
    }
    add_region(mesh, normal_of(body.faces[id]), std::move(sides), body.faces[id].touching, id);
  }
  return mesh;
}

}  // namespace wm::detail

namespace wm {

WM_INLINE Mesh triangulate(const Solid& solid) {
  return detail::triangulate_faces(solid,
                                   [](const Solid::Face& face) { return face.plane.normal; });
}

WM_INLINE Mesh triangulate(const VirtualFaces& faces) {
  return detail::triangulate_faces(
      faces, [&](const VirtualFace& face) { return faces.graphs[face.graph].plane.normal; });
}

WM_INLINE Mesh triangulate(std::span<const Vec3> polygon) {
  Mesh mesh{.vertices = {polygon.begin(), polygon.end()}};
  // A polygon with a hole joined to its outline passes some points twice.
  std::vector<detail::Index> corners = detail::weld(polygon, 0);
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
  std::vector<detail::Ends> sides;
  Vec3 area = Vec3::Zero();
  for (std::size_t i = 0; i < corners.size(); ++i) {
    sides.push_back({corners[i], corners[(i + 1) % corners.size()]});
    area += (polygon[sides[i][0]] - polygon[0]).cross(polygon[sides[i][1]] - polygon[0]);
  }
  if (area.norm() > 0) detail::add_region(mesh, area.normalized(), std::move(sides), {}, FaceId{0});
  return mesh;
}

}  // namespace wm
