#pragma once
/// \file
/// Solids as `CGAL::Surface_mesh`. No other header includes this one; link `CGAL::CGAL` to use it.

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Surface_mesh.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "wm/error.hpp"
#include "wm/mesh.hpp"
#include "wm/solid.hpp"

namespace wm {

/// \cond
namespace detail {

// Side `s` of a mesh leaves corner `s % 3` of triangle `s / 3`. This gives a later corner.
inline VertexId corner_of_side(const Mesh& mesh, std::size_t side, std::size_t steps) {
  return mesh.triangles[side / 3][(side + steps) % 3];
}

// The sides along each edge, in pairs that enclose material, the one from the lower vertex first.
inline std::vector<std::pair<std::size_t, std::size_t>> paired_sides(const Mesh& mesh) {
  std::map<std::pair<VertexId, VertexId>, std::vector<std::size_t>> rings;
  for (std::size_t side = 0; side < 3 * mesh.triangles.size(); ++side) {
    rings[std::minmax({corner_of_side(mesh, side, 0), corner_of_side(mesh, side, 1)})].push_back(
        side);
  }
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (auto& [ends, ring] : rings) {
    const VertexId from = ends.first;
    const Vec3 axis = (mesh.vertices[ends.second] - mesh.vertices[from]).normalized();
    const Vec3 across = axis.unitOrthogonal();
    std::ranges::sort(ring, {}, [&](std::size_t side) {
      const Vec3 wing = mesh.vertices[corner_of_side(mesh, side, 2)] - mesh.vertices[from];
      return std::atan2(wing.dot(axis.cross(across)), wing.dot(across));
    });
    // A side that runs along the axis has its material clockwise of it.
    const auto runs_along = [&](std::size_t side) { return corner_of_side(mesh, side, 0) == from; };
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const std::size_t before = ring[(i + ring.size() - 1) % ring.size()];
      if (runs_along(ring[i]) == runs_along(before)) {
        throw InputError("", "triangles[" + std::to_string(ring[i] / 3) + "]",
                         "the mesh is open here, or its triangles do not all face outward");
      }
      if (runs_along(ring[i])) pairs.emplace_back(ring[i], before);
    }
  }
  return pairs;
}

}  // namespace detail
/// \endcond

/// A closed mesh as a closed `CGAL::Surface_mesh`, whose face `i` is triangle `i`.
///
/// A half-edge structure holds only manifolds. So where the mesh touches itself, along an edge or
/// at a point, each side gets its own copy of the edge or the vertex. The copies coincide, which
/// CGAL counts as a self-intersection.
/// \throws InputError if the mesh is open or inconsistently oriented.
template <class Point = CGAL::Exact_predicates_inexact_constructions_kernel::Point_3>
[[nodiscard]] CGAL::Surface_mesh<Point> to_surface_mesh(const Mesh& mesh) {
  using Result = CGAL::Surface_mesh<Point>;
  Result result;
  // Link by link, because add_face() refuses a second edge between the same two vertices.
  std::vector<typename Result::Halfedge_index> halves(3 * mesh.triangles.size());
  for (const auto& [along, against] : detail::paired_sides(mesh)) {
    halves[along] = result.add_edge();
    halves[against] = result.opposite(halves[along]);
  }
  for (std::size_t first = 0; first < halves.size(); first += 3) {
    const auto face = result.add_face();
    result.set_halfedge(face, halves[first]);
    for (std::size_t i = 0; i < 3; ++i) {
      result.set_face(halves[first + i], face);
      result.set_next(halves[first + i], halves[first + (i + 1) % 3]);
    }
  }
  for (std::size_t side = 0; side < halves.size(); ++side) {
    if (result.target(halves[side]) != Result::null_vertex()) continue;
    const Vec3& point = mesh.vertices[detail::corner_of_side(mesh, side, 1)];
    const auto vertex = result.add_vertex(Point(point.x(), point.y(), point.z()));
    result.set_halfedge(vertex, halves[side]);
    for (auto half = halves[side]; result.target(half) != vertex;) {  // Once around this fan.
      result.set_target(half, vertex);
      half = result.next_around_target(half);
    }
  }
  return result;
}

/// The same for `triangulate(solid)`.
template <class Point = CGAL::Exact_predicates_inexact_constructions_kernel::Point_3>
[[nodiscard]] CGAL::Surface_mesh<Point> to_surface_mesh(const Solid& solid) {
  return to_surface_mesh<Point>(triangulate(solid));
}

}  // namespace wm
