#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "wm/detail/core/box_tree.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/loop.hpp"

namespace wm::detail {

/// The faces of a solid, or virtual faces, in one flat form for geometric queries.
/// It refers to the vertices of its source, which must outlive it.
class Polygons {
public:
  struct Side {
    Index from;
    Index to;
    HalfEdge half;
  };

  /// From VirtualFaces or a Solid.
  template <class Body>
  explicit Polygons(const Body& body) : points_(body.vertices), edge_count_(body.edges.size()) {
    for (const auto& face : body.faces) {
      if constexpr (requires { face.plane; }) {
        add(face.plane, face.loops, body.edges);
      } else {
        add(body.graphs[face.graph].plane, face.loops, body.edges);
      }
    }
  }

  [[nodiscard]] Index size() const { return planes_.size(); }
  [[nodiscard]] std::size_t edge_count() const { return edge_count_; }
  [[nodiscard]] std::span<const Vec3> points() const { return points_; }
  [[nodiscard]] const Plane& plane(Index face) const { return planes_[face]; }
  [[nodiscard]] const std::vector<Box3>& boxes() const { return boxes_; }
  [[nodiscard]] std::span<const Side> sides(Index face) const {
    return {sides_.data() + starts_[face], sides_.data() + starts_[face + 1]};
  }

  [[nodiscard]] double area(Index face) const;
  /// The signed volume of the cone from `apex` over the face; positive if `apex` is behind it.
  [[nodiscard]] double cone_volume(Index face, const Vec3& apex) const;

  /// Whether a point in the face's plane lies inside it, at least `clearance` from its boundary.
  [[nodiscard]] bool encloses(Index face, const Vec3& point, double clearance) const;

  /// Visits the sides of a face that come within `margin` of `cut`, and perhaps others.
  template <class Visit>
  void sides_near(Index face, const Plane& cut, double margin, const Visit& visit) const {
    const std::span<const Side> all = sides(face);
    if (all.size() < many_sides) {
      for (const Side& side : all) visit(side);
      return;
    }
    const auto touches = [&](const Box3& box) {
      const auto [low, high] = distance_range(cut, box);
      return low <= margin && high >= -margin;
    };
    side_trees_.at(face).search(touches, [&](Index side) { visit(all[side]); });
  }

private:
  // From this size on a face has a tree of its own, so that slicing it does not cost its length.
  static constexpr std::size_t many_sides = 48;

  template <class Edges>
  void add(const Plane& plane, const std::vector<Loop>& loops, const Edges& edges);
  [[nodiscard]] Vec3 area_vector(Index face) const;

  std::span<const Vec3> points_;
  std::size_t edge_count_;
  std::vector<Plane> planes_;
  std::vector<Box3> boxes_;
  std::vector<Index> starts_{0};
  std::vector<Side> sides_;
  std::unordered_map<Index, BoxTree> side_trees_;
};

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

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/polygons.ipp"
#endif
