#pragma once

#include "wm/vertex_skeleton.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <limits>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/box_tree.hpp"
#include "wm/detail/core/validation.hpp"
#include "wm/detail/core/view_graph.hpp"

namespace wm::detail {

// The least-squares point with given images in some of the views.
class BackProjector {
public:
  BackProjector(const CleanDrawing& drawing, std::vector<std::size_t> views)
      : drawing_(drawing), views_(std::move(views)) {
    Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
    for (const std::size_t view : views_) {
      const Frame& frame = drawing.views[view].frame;
      normal += frame.u * frame.u.transpose() + frame.v * frame.v.transpose();
    }
    inverse_ = normal.inverse();
  }

  // Moves `point` to the best place. From a start that fits exactly, it does not move.
  [[nodiscard]] Vec3 improve(const Vec3& point, const std::vector<ViewVertexId>& images) const {
    Vec3 pull = Vec3::Zero();
    for (const std::size_t index : views_) {
      const CleanView& view = drawing_.views[index];
      const Vec2 miss = view.vertices[images[index]].point - view.frame.project(point);
      pull += miss.x() * view.frame.u + miss.y() * view.frame.v;
    }
    return point + inverse_ * pull;
  }

private:
  const CleanDrawing& drawing_;
  std::vector<std::size_t> views_;
  Eigen::Matrix3d inverse_;
};

// Two views both show the coordinate along the axis that lies in both picture planes. Sorting by
// it finds the corners whose sight lines meet without trying all pairs.
class ViewJoin {
public:
  ViewJoin(const CleanDrawing& drawing, std::size_t first, std::size_t second)
      : views{first, second}, tolerance_(drawing.tolerance) {
    const Vec3 axis = drawing.views[first].frame.toward_viewer().cross(
        drawing.views[second].frame.toward_viewer());
    sine = axis.norm();
    if (sine < 1e-6) return;
    for (const std::size_t side : {0U, 1U}) {
      const CleanView& view = drawing.views[views[side]];
      const Vec3 sight = view.frame.toward_viewer();
      // The axis in terms of u and v, which need not be exactly orthonormal.
      const Vec2 along =
          Vec2(axis.cross(view.frame.v).dot(sight), view.frame.u.cross(axis).dot(sight)) /
          (sine * sight.squaredNorm());
      for (const ViewVertexId id : view.vertices.ids()) {
        if (view.vertices[id].corner)
          corners_[side].emplace_back(along.dot(view.vertices[id].point), id);
      }
      std::ranges::sort(corners_[side]);
    }
  }

  // Calls `visit(corner of the first view, corners of the second)`.
  template <class Visit>
  void for_each(const Visit& visit) const {
    auto low = corners_[1].begin();
    auto high = low;
    for (const auto& [value, id] : corners_[0]) {
      while (low != corners_[1].end() && low->first < value - tolerance_) ++low;
      while (high != corners_[1].end() && high->first <= value + tolerance_) ++high;
      visit(id, std::span(low, high));
    }
  }

  [[nodiscard]] std::size_t size() const {
    std::size_t pairs = 0;
    for_each([&](ViewVertexId, auto matches) { pairs += matches.size(); });
    return pairs;
  }

  std::array<std::size_t, 2> views;
  double sine = 0;

private:
  Tolerance tolerance_;
  std::array<std::vector<std::pair<double, ViewVertexId>>, 2> corners_;
};

// Of the pairs of views that meet at a good angle, the one with the fewest matches.
inline ViewJoin cheapest_join(const CleanDrawing& drawing) {
  std::vector<ViewJoin> joins;
  for (std::size_t second = 1; second < drawing.views.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) joins.emplace_back(drawing, first, second);
  }
  const double widest = std::ranges::max_element(joins, {}, &ViewJoin::sine)->sine;
  std::erase_if(joins, [&](const ViewJoin& join) { return join.sine < 0.7 * widest; });
  return std::move(*std::ranges::min_element(joins, {}, &ViewJoin::size));
}

class CornerFinder {
public:
  explicit CornerFinder(const CleanView& view) : view_(view) {
    std::vector<Box3> boxes;
    for (const ViewVertex& vertex : view.vertices) boxes.emplace_back(lift(vertex.point));
    tree_ = BoxTree(boxes);
  }

  // The nearest corner within `reach` of the image of `point`; not valid if there is none.
  [[nodiscard]] ViewVertexId find(const Vec3& point, double reach) const {
    const Vec2 image = view_.frame.project(point);
    ViewVertexId nearest;
    tree_.overlapping(inflated(Box3(lift(image)), reach), [&](Index index) {
      const ViewVertex& vertex = view_.vertices[ViewVertexId{index}];
      const double distance = (vertex.point - image).norm();
      if (!vertex.corner || distance > reach) return;
      reach = distance;
      nearest = ViewVertexId{index};
    });
    return nearest;
  }

private:
  const CleanView& view_;
  BoxTree tree_;
};

// Where a stroke ends, an edge ends, and an edge ends at a skeleton vertex.
inline void cross_reference(VertexSkeleton& skeleton, const CleanDrawing& drawing) {
  for (std::size_t index = 0; index < drawing.views.size(); ++index) {
    const CleanView& view = drawing.views[index];
    auto& preimages = skeleton.preimages.emplace_back(view.vertices.size());
    for (const VertexId id : skeleton.vertices.ids()) {
      preimages[skeleton.vertices[id].images[index]].push_back(id);
    }
    for (const Stroke& stroke : view.strokes) {
      const auto edges = edges_of(view, stroke);
      for (const ViewVertexId end : {edges.front().from, edges.back().to}) {
        if (preimages[end].size() == 1) skeleton.vertices[preimages[end][0]].certain = true;
      }
    }
  }
}

}  // namespace wm::detail

namespace wm {

WM_INLINE VertexSkeleton build_skeleton(const CleanDrawing& drawing, const StageOptions& options) {
  detail::validate(drawing);
  const detail::ViewJoin join = detail::cheapest_join(drawing);
  std::vector<std::size_t> all_views;
  std::vector<std::pair<std::size_t, detail::CornerFinder>> others;
  for (std::size_t view = 0; view < drawing.views.size(); ++view) {
    all_views.push_back(view);
    if (view != join.views[0] && view != join.views[1])
      others.emplace_back(view, drawing.views[view]);
  }
  const detail::BackProjector from_pair(drawing, {join.views[0], join.views[1]});
  const detail::BackProjector from_all(drawing, all_views);
  const double reach = drawing.tolerance * std::min(1.5 / join.sine, detail::accumulated - 0.5);

  VertexSkeleton skeleton;
  std::vector<ViewVertexId> images(drawing.views.size());
  join.for_each([&](ViewVertexId corner, auto matches) {
    options.budget.check();
    images[join.views[0]] = corner;
    for (const auto& match : matches) {
      images[join.views[1]] = match.second;
      const Vec3 point = from_pair.improve(Vec3::Zero(), images);
      const bool shown = std::ranges::all_of(others, [&](const auto& other) {
        images[other.first] = other.second.find(point, reach);
        return images[other.first].valid();
      });
      if (shown) skeleton.vertices.add({from_all.improve(point, images), images});
    }
  });
  std::ranges::sort(skeleton.vertices, {}, &SkeletonVertex::images);
  detail::cross_reference(skeleton, drawing);
  return skeleton;
}

WM_INLINE VertexSkeleton build_skeleton(const Drawing& drawing, const StageOptions& options) {
  return build_skeleton(detail::clean_up(drawing, options.budget), options);
}

}  // namespace wm
