#include "core/polygons.hpp"

#include "core/measure.hpp"

namespace wm::detail {

template <class Edges>
void Polygons::add(const Plane& plane, const std::vector<Loop>& loops, const Edges& edges) {
  Box3 box;
  for (const Loop& loop : loops) {
    for (const HalfEdge& half : loop) {
      sides_.push_back({half.tail(edges).index(), half.head(edges).index(), half});
      box.extend(points_[sides_.back().from]);
    }
  }
  const Index face = size();
  planes_.push_back(plane);
  boxes_.push_back(box);
  starts_.push_back(sides_.size());
  if (sides(face).size() < many_sides) return;
  std::vector<Box3> boxes;
  for (const Side& side : sides(face)) {
    boxes.push_back(box_around(points_[side.from], points_[side.to]));
  }
  side_trees_.emplace(face, boxes);
}

Polygons::Polygons(const VirtualFaces& faces)
    : points_(faces.vertices), edge_count_(faces.edges.size()) {
  for (const VirtualFace& face : faces.faces) {
    add(faces.graphs[face.graph].plane, face.loops, faces.edges);
  }
}

Polygons::Polygons(const Solid& solid) : points_(solid.vertices), edge_count_(solid.edges.size()) {
  for (const Solid::Face& face : solid.faces) add(face.plane, face.loops, solid.edges);
}

Vec3 Polygons::area_vector(Index face) const {
  const Vec3& origin = points_[sides(face).front().from];
  Vec3 sum = Vec3::Zero();
  for (const Side& side : sides(face)) {
    sum += (points_[side.from] - origin).cross(points_[side.to] - origin);
  }
  return sum / 2;
}

double Polygons::area(Index face) const {
  return area_vector(face).dot(planes_[face].normal);
}

double Polygons::cone_volume(Index face, const Vec3& apex) const {
  return area_vector(face).dot(points_[sides(face).front().from] - apex) / 3;
}

bool Polygons::encloses(Index face, const Vec3& point, double clearance) const {
  const Frame frame = frame_of(planes_[face].normal);
  const Vec2 origin = Vec2::Zero();
  bool inside = false;
  bool clear = true;
  sides_near(face, {frame.v, frame.v.dot(point)}, 2 * clearance, [&](const Side& side) {
    const Vec2 a = frame.project(points_[side.from] - point);
    const Vec2 b = frame.project(points_[side.to] - point);
    inside = inside != crosses_ray(origin, a, b);
    clear = clear && distance_to_segment(origin, a, b) >= clearance;
  });
  return inside && clear;
}

}  // namespace wm::detail
