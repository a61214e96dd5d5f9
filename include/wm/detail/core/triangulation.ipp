#pragma once
// The only file of the library that uses a GPL part of CGAL; see docs/licences.md.
#include "wm/detail/core/triangulation.hpp"

// Exact predicates then use CGAL's own number types, and programs need not link GMP.
#define CGAL_DISABLE_GMP 1
#undef CGAL_USE_GMPXX

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include "wm/detail/base/inline.hpp"

namespace wm::detail {

struct RegionMark {
  bool inside = false;
};

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Triangulation = CGAL::Constrained_Delaunay_triangulation_2<
    Kernel,
    CGAL::Triangulation_data_structure_2<
        CGAL::Triangulation_vertex_base_with_info_2<std::uint32_t, Kernel>,
        CGAL::Constrained_triangulation_face_base_2<
            Kernel, CGAL::Triangulation_face_base_with_info_2<RegionMark, Kernel>>>,
    CGAL::No_constraint_intersection_requiring_constructions_tag>;

WM_INLINE std::vector<std::array<std::uint32_t, 3>> triangulate_region(
    const std::vector<std::array<double, 2>>& points,
    const std::vector<std::array<std::uint32_t, 2>>& sides) {
  std::vector<std::pair<Kernel::Point_2, std::uint32_t>> numbered;
  numbered.reserve(points.size());
  for (const auto& [x, y] : points) numbered.emplace_back(Kernel::Point_2(x, y), numbered.size());
  Triangulation mesh;
  mesh.insert(numbered.begin(), numbered.end());
  if (mesh.number_of_vertices() != points.size() || mesh.dimension() != 2) return {};
  std::vector<Triangulation::Vertex_handle> handles(points.size());
  for (const auto vertex : mesh.finite_vertex_handles()) handles[vertex->info()] = vertex;
  try {
    for (const auto& [from, to] : sides) mesh.insert_constraint(handles[from], handles[to]);
  } catch (const Triangulation::Intersection_of_constraints_exception&) {
    return {};
  }

  // Spread from the left of each side, never across one.
  std::vector<Triangulation::Face_handle> pending;
  for (const auto& [from, to] : sides) {
    Triangulation::Face_handle face;
    int opposite = 0;
    if (!mesh.is_edge(handles[from], handles[to], face, opposite)) return {};
    const bool on_left = face->vertex(Triangulation::ccw(opposite)) == handles[from];
    pending.push_back(on_left ? face : face->neighbor(opposite));
  }
  std::vector<std::array<std::uint32_t, 3>> triangles;
  while (!pending.empty()) {
    const Triangulation::Face_handle face = pending.back();
    pending.pop_back();
    if (mesh.is_infinite(face)) return {};
    if (std::exchange(face->info().inside, true)) continue;
    triangles.push_back(
        {face->vertex(0)->info(), face->vertex(1)->info(), face->vertex(2)->info()});
    for (int i = 0; i < 3; ++i) {
      if (!face->is_constrained(i)) pending.push_back(face->neighbor(i));
    }
  }
  return triangles;
}

}  // namespace wm::detail
