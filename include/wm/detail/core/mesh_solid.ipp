#pragma once
// make_solid(): from triangles to faces.
#include <algorithm>
#include <cmath>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/assembly.hpp"
#include "wm/detail/core/buckets.hpp"
#include "wm/detail/core/segments.hpp"
#include "wm/mesh.hpp"

namespace wm::detail {

using Triangle = std::array<Index, 3>;

inline Box3 checked_bounds(const Mesh& mesh) {
  if (mesh.triangles.empty()) throw InputError("", "", "the mesh has no triangles");
  Box3 box;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    for (const VertexId corner : mesh.triangles[i]) {
      if (!mesh.vertices.contains(corner) || !(mesh.vertices[corner].norm() < 1e15)) {
        throw InputError("", "triangle " + std::to_string(i + 1),
                         "a corner does not exist, or is not finite");
      }
      box.extend(mesh.vertices[corner]);
    }
  }
  return box;
}

class MeshFacets {
public:
  MeshFacets(const Mesh& mesh, Tolerance tolerance) : tolerance_(tolerance) {
    weld_corners(mesh);
    split_sides();
    require_closed();
    label_planes();
  }

  Solid solid() && {
    surface_.points = points_;
    return assemble(std::move(surface_), tolerance_);
  }

private:
  [[nodiscard]] Vec3 area_of(const Triangle& t) const {
    return (points_[t[1]] - points_[t[0]]).cross(points_[t[2]] - points_[t[0]]) / 2;
  }

  // A triangle without width is left out: splitting its neighbours' sides closes the gap.
  void weld_corners(const Mesh& mesh) {
    std::vector<Vec3> corners;
    for (const auto& triangle : mesh.triangles) {
      for (const VertexId corner : triangle) corners.push_back(mesh.vertices[corner]);
    }
    std::vector<Index> numbers = weld(corners, tolerance_);
    for (Index i = 0; i < corners.size(); ++i) {
      if (numbers[i] == i) points_.push_back(corners[i]);
      numbers[i] = numbers[i] == i ? points_.size() - 1 : numbers[numbers[i]];
    }
    double volume = 0;
    for (std::size_t i = 0; i < corners.size(); i += 3) {
      const Triangle t{numbers[i], numbers[i + 1], numbers[i + 2]};
      const auto collapses = [&](int k) {
        return distance_to_segment(points_[t[k]], points_[t[(k + 1) % 3]],
                                   points_[t[(k + 2) % 3]]) <= tolerance_;
      };
      if (collapses(0) || collapses(1) || collapses(2)) continue;
      triangles_.push_back(t);
      volume += area_of(t).dot(points_[t[0]] - points_[0]);
    }
    if (triangles_.empty()) throw InputError("", "", "no triangle of the mesh has any area");
    if (volume >= 0) return;
    for (Triangle& t : triangles_) std::swap(t[1], t[2]);
  }

  void split_sides() {
    std::vector<Ends> segments;
    std::vector<Index> segment_of;
    PairNumbers segment_numbers(points_.size());
    for (const Triangle& t : triangles_) {
      for (int k = 0; k < 3; ++k) {
        const auto [number, is_new] = segment_numbers.insert(t[k], t[(k + 1) % 3]);
        if (is_new) segments.push_back({t[k], t[(k + 1) % 3]});
        segment_of.push_back(number);
      }
    }
    const auto stops = split_segments(points_, segments, tolerance_);
    PairNumbers edge_numbers(points_.size());
    for (Index side = 0; side < segment_of.size(); ++side) {
      const std::vector<Index>& path = stops[segment_of[side]];
      const bool forward = path.front() == triangles_[side / 3][side % 3];
      for (std::size_t i = 1; i < path.size(); ++i) {
        const Index edge = edge_numbers.insert(path[i - 1], path[i]).first;
        surface_.sides.push_back(
            {edge, path[forward ? i - 1 : i], path[forward ? i : i - 1], side / 3});
        edge_count_ = std::max(edge_count_, edge + 1);
      }
    }
  }

  void require_closed() const {
    std::vector<int> balance(edge_count_);
    for (const Facets::Side& side : surface_.sides)
      balance[side.edge] += side.from < side.to ? 1 : -1;
    for (const Facets::Side& side : surface_.sides) {
      if (balance[side.edge] == 0) continue;
      throw InputError(
          "", "the edge from " + to_text(points_[side.from]) + " to " + to_text(points_[side.to]),
          balance[side.edge] % 2 != 0 ? "the mesh is open here"
                                      : "the triangles here face opposite ways");
    }
  }

  // Each plane grows from the largest triangle that is left, so a finely curved surface does not
  // creep into one face.
  void label_planes() {
    std::vector<std::pair<Index, Index>> uses;
    std::vector<std::pair<Index, Index>> edges;
    for (const Facets::Side& side : surface_.sides) {
      uses.emplace_back(side.edge, side.facet);
      edges.emplace_back(side.facet, side.edge);
    }
    const Buckets<Index> triangles_at(edge_count_, uses);
    const Buckets<Index> edges_of(triangles_.size(), edges);
    std::vector<std::pair<double, Index>> order;
    for (Index i = 0; i < triangles_.size(); ++i)
      order.emplace_back(-area_of(triangles_[i]).norm(), i);
    std::sort(order.begin(), order.end());

    surface_.facets.assign(triangles_.size(), {{}, no_index});
    for (const auto& [minus_area, seed] : order) {
      if (surface_.facets[seed].surface != no_index) continue;
      surface_.facets[seed].surface = seed;
      const Vec3 outward = area_of(triangles_[seed]);
      std::vector<Index> members{seed};
      std::vector<Vec3> corners;
      Plane plane;
      for (std::size_t next = 0; next < members.size(); ++next) {
        for (const Index corner : triangles_[members[next]]) corners.push_back(points_[corner]);
        if ((next & (next + 1)) == 0) plane = fit_plane(corners);  // Whenever it has doubled.
        for (const Index edge : edges_of[members[next]]) {
          for (const Index other : triangles_at[edge]) {
            const Triangle& t = triangles_[other];
            const std::array<Vec3, 3> points{points_[t[0]], points_[t[1]], points_[t[2]]};
            if (surface_.facets[other].surface != no_index || area_of(t).dot(outward) <= 0 ||
                departure(plane, points) > tolerance_) {
              continue;
            }
            surface_.facets[other].surface = seed;
            members.push_back(other);
          }
        }
      }
      plane = fit_plane(corners);
      if (plane.normal.dot(outward) < 0) plane = {Vec3::Zero() - plane.normal, 0 - plane.offset};
      for (const Index member : members) surface_.facets[member].plane = plane;
    }
  }

  Tolerance tolerance_;
  std::vector<Vec3> points_;
  std::vector<Triangle> triangles_;
  Index edge_count_ = 0;
  Facets surface_;
};

}  // namespace wm::detail

WM_INLINE wm::Solid wm::make_solid(const Mesh& mesh, std::optional<Tolerance> tolerance) {
  const Box3 box = detail::checked_bounds(mesh);
  detail::validate_tolerance(tolerance);
  try {
    return detail::MeshFacets(mesh, tolerance.value_or(detail::default_tolerance(box, 1e-6)))
        .solid();
  } catch (const GeometryError& error) {
    throw InputError("", "", std::string("the mesh does not bound a solid: ") + error.what());
  }
}
