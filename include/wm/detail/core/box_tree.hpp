#pragma once

#include <array>
#include <vector>

#include "wm/detail/base/disjoint_sets.hpp"
#include "wm/geometry.hpp"

namespace wm::detail {

/// A static bounding-volume tree over plain boxes. The stages ask "what comes within the tolerance
/// of this box, or of this plane?", which CGAL's AABB tree, made for exact hits, does not answer.
class BoxTree {
public:
  BoxTree() = default;
  explicit BoxTree(const std::vector<Box3>& boxes);

  /// Calls `visit(i)` for each box that `accept` holds for. If `accept` holds for a box, it must
  /// hold for every box around it.
  template <class Accept, class Visit>
  void search(const Accept& accept, const Visit& visit) const {
    for (Index at = 0; at < nodes_.size();) {
      const Node& node = nodes_[at];
      if (!accept(node.box)) {
        at = node.skip;
        continue;
      }
      if (node.item != no_index) visit(node.item);
      ++at;
    }
  }

  /// Calls `visit(i)` for each box that meets `box`.
  template <class Visit>
  void overlapping(const Box3& box, const Visit& visit) const {
    const Vec3& low = box.min();
    const Vec3& high = box.max();
    search(
        [&](const Box3& other) {
          return other.min()[0] <= high[0] && low[0] <= other.max()[0] &&
                 other.min()[1] <= high[1] && low[1] <= other.max()[1] &&
                 other.min()[2] <= high[2] && low[2] <= other.max()[2];
        },
        visit);
  }

private:
  // In depth-first order, so that a search needs no stack: `skip` is the node after this subtree.
  struct Node {
    Box3 box;
    Index skip = 0;
    Index item = no_index;
  };
  struct Item {
    Vec3 centre;
    Index index = 0;
  };

  void build(const std::vector<Box3>& boxes, Item* first, Item* last);

  std::vector<Node> nodes_;
};

inline Vec3 lift(const Vec2& point) {
  return {point.x(), point.y(), 0};
}

inline Box3 inflated(const Box3& box, double margin) {
  return {box.min() - Vec3::Constant(margin), box.max() + Vec3::Constant(margin)};
}

inline Box3 box_around(const Vec3& a, const Vec3& b, double margin = 0) {
  return inflated({a.cwiseMin(b), a.cwiseMax(b)}, margin);
}

/// The least and the greatest signed distance from a plane within a box.
inline std::array<double, 2> distance_range(const Plane& plane, const Box3& box) {
  const double centre = plane.distance(box.center());
  const double reach = plane.normal.cwiseAbs().dot(box.sizes()) / 2;
  return {centre - reach, centre + reach};
}

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/box_tree.ipp"
#endif
