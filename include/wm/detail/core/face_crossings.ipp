#pragma once

#include "wm/detail/core/face_crossings.hpp"

#include <algorithm>
#include <cmath>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail {

struct Stop {
  double position;  // Along the line in which the two planes meet.
  Landmark mark;
};

struct Interval {
  Stop from;
  Stop to;
};

// Where a face meets a plane. Sides may lie in the plane, so the face is sliced twice, just above
// and just below: it touches the plane where either slice has it, and crosses where both do.
class Slice {
public:
  void take(const Polygons& polygons, Index face, const Plane& plane, SurfaceId graph,
            const Vec3& direction, Tolerance margin) {
    above_.clear();
    below_.clear();
    vertices.clear();
    const std::span<const Vec3> points = polygons.points();
    polygons.sides_near(face, plane, margin, [&](const Polygons::Side& side) {
      const double a = plane.distance(points[side.from]);
      const double b = plane.distance(points[side.to]);
      if ((a > margin && b > margin) || (a < -margin && b < -margin)) return;
      Stop stop{};
      if (std::abs(a) <= margin) {
        stop = vertices.emplace_back(Stop{direction.dot(points[side.from]), {side.from}});
      } else if (std::abs(b) <= margin) {
        stop = {direction.dot(points[side.to]), {side.to}};
      } else {
        stop = {std::lerp(direction.dot(points[side.from]), direction.dot(points[side.to]),
                          a / (a - b)),
                {no_index, side.half.edge, graph}};
      }
      if ((a > margin) != (b > margin)) above_.push_back(stop);
      if ((a < -margin) != (b < -margin)) below_.push_back(stop);
    });
    std::ranges::sort(above_, {}, &Stop::position);
    std::ranges::sort(below_, {}, &Stop::position);
  }

  void interior(std::vector<Interval>& out) const {
    out.clear();
    for (std::size_t i = 0, j = 0; i + 1 < above_.size() && j + 1 < below_.size();) {
      const Interval both = overlap({above_[i], above_[i + 1]}, {below_[j], below_[j + 1]});
      if (both.from.position < both.to.position) out.push_back(both);
      (above_[i + 1].position < below_[j + 1].position ? i : j) += 2;
    }
  }

  // The intervals may overlap one another.
  template <class Visit>
  void for_each_interval(const Visit& visit) const {
    for (const std::vector<Stop>* stops : {&above_, &below_}) {
      for (std::size_t i = 0; i + 1 < stops->size(); i += 2) visit({(*stops)[i], (*stops)[i + 1]});
    }
  }

  static Interval overlap(const Interval& a, const Interval& b) {
    return {a.from.position >= b.from.position ? a.from : b.from,
            a.to.position <= b.to.position ? a.to : b.to};
  }

  std::vector<Stop> vertices;  // Those in the plane.

private:
  std::vector<Stop> above_;
  std::vector<Stop> below_;
};

// A box that meets whatever meets the interior of a face. Shrinking it a little spares a look at
// the face's many neighbours when it is parallel to the axes.
inline Box3 interior_box(Box3 box, Tolerance tolerance) {
  for (int axis = 0; axis < 3; ++axis) {
    const double margin = box.sizes()[axis] > 1e3 * tolerance ? -1e-3 * tolerance : tolerance;
    box.min()[axis] -= margin;
    box.max()[axis] += margin;
  }
  return box;
}

class CutFinder {
public:
  CutFinder(const VirtualFaces& faces, Tolerance margin)
      : faces_(faces), polygons_(faces), margin_(margin) {}

  std::vector<Cut> run(const Budget& budget) && {
    const BoxTree tree(polygons_.boxes());
    for (Index face = 0; face < polygons_.size(); ++face) {
      if (face % 64 == 0) budget.check();
      const Box3 inside = interior_box(polygons_.boxes()[face], margin_);
      tree.overlapping(inside, [&](Index other) { intersect(face, other); });
    }
    return std::move(cuts_);
  }

private:
  void intersect(Index face, Index other) {
    const SurfaceId graph = faces_.faces[FaceId{face}].graph;
    const SurfaceId other_graph = faces_.faces[FaceId{other}].graph;
    if (graph == other_graph) return;
    const Plane& plane = polygons_.plane(face);
    const Plane& other_plane = polygons_.plane(other);
    const auto [low, high] = distance_range(other_plane, polygons_.boxes()[face]);
    if (low >= -margin_ || high <= margin_) return;
    const auto [other_low, other_high] = distance_range(plane, polygons_.boxes()[other]);
    if (other_low > margin_ || other_high < -margin_) return;

    const Vec3 direction = plane.normal.cross(other_plane.normal).normalized();
    slice_.take(polygons_, face, other_plane, other_graph, direction, margin_);
    slice_.interior(interior_);
    if (interior_.empty()) return;
    slice_.take(polygons_, other, plane, graph, direction, margin_);
    for (const Interval& inside : interior_) {
      slice_.for_each_interval([&](const Interval& interval) {
        const Interval both = Slice::overlap(interval, inside);
        if (both.to.position - both.from.position <= margin_) return;
        cuts_.push_back({FaceId{face}, both.from.mark, both.to.mark});
      });
      for (const Stop& stop : slice_.vertices) {
        if (stop.position > inside.from.position + margin_ &&
            stop.position < inside.to.position - margin_) {
          cuts_.push_back({FaceId{face}, stop.mark, stop.mark});
        }
      }
    }
  }

  const VirtualFaces& faces_;
  Polygons polygons_;
  Tolerance margin_;
  Slice slice_;
  std::vector<Interval> interior_;
  std::vector<Cut> cuts_;
};

WM_INLINE std::vector<Cut> find_cuts(const VirtualFaces& faces, Tolerance margin,
                                     const Budget& budget) {
  return CutFinder(faces, margin).run(budget);
}

WM_INLINE std::vector<bool> find_pierced_faces(const VirtualFaces& faces, const Budget& budget) {
  const Polygons polygons(faces);
  const BoxTree tree(polygons.boxes());
  // Generous, since a face that is kept is only cut, while one that is dropped is gone.
  const double margin = 8 * faces.tolerance;
  std::vector<bool> pierced(polygons.size());
  for (const VirtualEdge& edge : faces.edges) {
    if (!edge.certain) continue;
    budget.check();
    const Vec3& from = faces.vertices[edge.from];
    const Vec3& to = faces.vertices[edge.to];
    tree.overlapping(box_around(from, to), [&](Index face) {
      const Plane& plane = polygons.plane(face);
      const double a = plane.distance(from);
      const double b = plane.distance(to);
      if (pierced[face] || std::min(a, b) >= -margin || std::max(a, b) <= margin) return;
      const Vec3 point = from + a / (a - b) * (to - from);
      const double clearance = margin * (to - from).norm() / std::abs(a - b);
      pierced[face] = polygons.encloses(face, point, clearance);
    });
  }
  return pierced;
}

}  // namespace wm::detail
