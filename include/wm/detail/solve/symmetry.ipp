#pragma once

#include "wm/symmetry.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/box_tree.hpp"
#include "wm/detail/core/face_validation.hpp"
#include "wm/detail/core/validation.hpp"

namespace wm::detail {

using Isometry = Eigen::Isometry3d;
using VertexPair = std::pair<Index, Index>;

// Points, and the segments between them, that can be found by position.
template <class Label>
class Figure {
public:
  Figure(std::vector<Vec3> points, double slack) : points_(std::move(points)), slack_(slack) {
    std::vector<Box3> boxes;
    boxes.reserve(points_.size());
    for (const Vec3& point : points_) boxes.emplace_back(point, point);
    tree_ = BoxTree(boxes);
  }

  void add(Index from, Index to, Label label) { segments_.emplace(std::minmax(from, to), label); }

  // Calls `match(label, label of the image)` for each segment, as long as `move` takes the points
  // onto points of `target`, segments onto its segments, and `match` holds.
  template <class Move, class Match>
  bool maps_onto(const Figure& target, const Move& move, const Match& match) const {
    if (points_.size() != target.points_.size() || segments_.size() != target.segments_.size()) {
      return false;
    }
    std::vector<Index> images;
    std::vector<bool> taken(points_.size());
    for (const Vec3& point : points_) {
      const Index image = target.nearest(move(point));
      if (image == no_index || taken[image]) return false;
      taken[image] = true;
      images.push_back(image);
    }
    return std::ranges::all_of(segments_, [&](const auto& segment) {
      const auto [from, to] = segment.first;
      const auto image = target.segments_.find(std::minmax(images[from], images[to]));
      return image != target.segments_.end() && match(segment.second, image->second);
    });
  }

private:
  [[nodiscard]] Index nearest(const Vec3& point) const {
    Index best = no_index;
    double least = slack_;
    tree_.overlapping(box_around(point, point, slack_), [&](Index i) {
      const double distance = (points_[i] - point).norm();
      if (distance > least) return;
      least = distance;
      best = i;
    });
    return best;
  }

  std::vector<Vec3> points_;
  double slack_;
  BoxTree tree_;
  std::map<VertexPair, Label> segments_;
};

// A symmetry of the drawing is one of the virtual faces, so it keeps the centroid of their vertices
// and is settled, but for a reflection, by where it takes two of those.
class SymmetryFinder {
public:
  explicit SymmetryFinder(const Stages& stages)
      : stages_(stages),
        points_(stages.faces.vertices),
        // Rounding moves the two vertices that fix the isometry, as well as the one that it tests.
        slack_(3 * stages.faces.tolerance),
        wires_(points_, slack_) {
    for (const Vec3& point : points_) centre_ += point / static_cast<double>(points_.size());
    for (const EdgeId id : stages.faces.edges.ids()) {
      wires_.add(stages.faces.edges[id].from.index(), stages.faces.edges[id].to.index(), id);
    }
    for (const FaceId id : stages.faces.faces.ids()) {
      faces_.emplace(outline(id, [](EdgeId edge) { return edge; }), id);
    }
    for (const CleanView& view : stages.drawing.views) add_view(view);
  }

  void add_all_but_identity(std::vector<Symmetry>& symmetries, const Budget& budget) {
    const Vec3 a = farthest([](const Vec3& arm) { return arm.norm(); });
    const Vec3 b = farthest([&](const Vec3& arm) { return arm.cross(a).norm(); });
    radius_ = a.norm();
    const std::vector<Vec3> like_b = arms_as_long_as(b);
    for (const Vec3& a_image : arms_as_long_as(a)) {
      for (const Vec3& b_image : like_b) {
        if (std::abs((a_image - b_image).norm() - (a - b).norm()) > slack_) continue;
        for (const double hand : {1.0, -1.0}) {
          budget.check();
          if (hand > 0 && a_image == a && b_image == b) continue;
          Isometry isometry = Isometry::Identity();
          isometry.linear() = axes(a_image, b_image, hand) * axes(a, b, 1).transpose();
          isometry.translation() = centre_ - isometry.linear() * centre_;
          if (!keeps_views(isometry)) continue;
          if (auto blocks = move_blocks(isometry)) symmetries.push_back({isometry, *blocks});
        }
      }
    }
  }

private:
  void add_view(const CleanView& view) {
    std::vector<Vec3> points;
    points.reserve(view.vertices.size());
    for (const ViewVertex& vertex : view.vertices) points.push_back(lift(vertex.point));
    Figure<Visibility>& figure = views_.emplace_back(std::move(points), slack_);
    for (const ViewEdge& edge : view.edges) {
      figure.add(edge.from.index(), edge.to.index(), edge.visibility);
    }
  }

  template <class Measure>
  [[nodiscard]] Vec3 farthest(const Measure& measure) const {
    return std::ranges::max(points_, {}, [&](const Vec3& p) { return measure(p - centre_); }) -
           centre_;
  }

  [[nodiscard]] std::vector<Vec3> arms_as_long_as(const Vec3& arm) const {
    std::vector<Vec3> arms;
    for (const Vec3& point : points_) {
      const Vec3 other = point - centre_;
      if (std::abs(other.norm() - arm.norm()) <= slack_) arms.push_back(other);
    }
    return arms;
  }

  static Eigen::Matrix3d axes(const Vec3& a, const Vec3& b, double hand) {
    Eigen::Matrix3d result;
    const Vec3 normal = a.cross(b).normalized();
    result.col(0) = a.normalized();
    result.col(1) = normal.cross(a.normalized());
    result.col(2) = hand * normal;
    return result;
  }

  [[nodiscard]] bool takes_view(const Isometry& isometry, std::size_t from, std::size_t to) const {
    const Frame& source = stages_.drawing.views[from].frame;
    const Frame& target = stages_.drawing.views[to].frame;
    const Vec3 sight = isometry.linear() * source.toward_viewer();
    if (sight.cross(target.toward_viewer()).norm() * radius_ > 4 * slack_) return false;
    const bool same_side = sight.dot(target.toward_viewer()) > 0;
    const Vec3 depth = source.toward_viewer() * source.toward_viewer().dot(centre_);
    const auto move = [&](const Vec3& point) {
      const Vec3 in_space = point.x() * source.u + point.y() * source.v + depth;
      return lift(target.project(isometry * in_space));
    };
    return views_[from].maps_onto(views_[to], move, [&](Visibility own, Visibility image) {
      return own == image && (same_side || own == Visibility::unstated);
    });
  }

  [[nodiscard]] bool keeps_views(const Isometry& isometry) const {
    for (std::size_t from = 0; from < views_.size(); ++from) {
      std::size_t to = 0;
      while (to < views_.size() && !takes_view(isometry, from, to)) ++to;
      if (to == views_.size()) return false;
    }
    return true;
  }

  template <class Image>
  [[nodiscard]] std::vector<EdgeId> outline(FaceId face, const Image& image) const {
    std::vector<EdgeId> edges;
    for (const Loop& loop : stages_.faces.faces[face].loops) {
      for (const HalfEdge& side : loop) edges.push_back(image(side.edge));
    }
    std::ranges::sort(edges);
    return edges;
  }

  [[nodiscard]] std::optional<search::BlockPermutation> move_blocks(
      const Isometry& isometry) const {
    const VirtualFaces& faces = stages_.faces;
    IdVector<EdgeId, EdgeId> edges(faces.edges.size());
    const auto move = [&](const Vec3& point) -> Vec3 { return isometry * point; };
    const auto match = [&](EdgeId edge, EdgeId image) {
      edges[edge] = image;
      // With views, what is certain follows from them; without, it is what the input demands.
      return faces.edges[edge].cutting() == faces.edges[image].cutting() &&
             (!views_.empty() || faces.edges[edge].certain == faces.edges[image].certain);
    };
    if (!wires_.maps_onto(wires_, move, match)) return std::nullopt;

    const auto normal = [&](FaceId id) { return faces.graphs[faces.faces[id].graph].plane.normal; };
    search::BlockPermutation blocks(stages_.blocks.blocks.size());
    for (const FaceId face : faces.faces.ids()) {
      const auto image = faces_.find(outline(face, [&](EdgeId edge) { return edges[edge]; }));
      if (image == faces_.end()) return std::nullopt;
      const bool same_side = (isometry.linear() * normal(face)).dot(normal(image->second)) > 0;
      for (const bool front : {true, false}) {
        blocks[stages_.blocks.block_at({face, front})] =
            stages_.blocks.block_at({image->second, front == same_side});
      }
    }
    return blocks;
  }

  const Stages& stages_;
  const std::vector<Vec3>& points_;
  double slack_;
  Figure<EdgeId> wires_;
  std::vector<Figure<Visibility>> views_;
  std::map<std::vector<EdgeId>, FaceId> faces_;
  Vec3 centre_ = Vec3::Zero();
  double radius_ = 0;
};

}  // namespace wm::detail

namespace wm {

WM_INLINE std::vector<Symmetry> find_symmetries(const Stages& stages, const Budget& budget) {
  std::vector<Symmetry> symmetries(1);
  for (const BlockId block : stages.blocks.blocks.ids()) symmetries[0].blocks.push_back(block);
  if (stages.blocks.blocks.size() < 2) return symmetries;
  if (!stages.drawing.views.empty()) detail::validate(stages.drawing);
  detail::validate(stages.faces);
  detail::validate(stages.blocks, stages.faces);
  detail::SymmetryFinder(stages).add_all_but_identity(symmetries, budget);
  return symmetries;
}

}  // namespace wm
