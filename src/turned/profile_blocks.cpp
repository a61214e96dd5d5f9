#include "turned/profile_blocks.hpp"

#include <algorithm>
#include <cmath>

#include "wm/detail/base/disjoint_sets.hpp"

namespace wm::cad::turned {
namespace {

// A face as it leaves a node.
struct Ray {
  DecisionProblem::Spoke spoke;
  Vec2 direction;
};

class BlockBuilder {
public:
  BlockBuilder(ProfileBlocks& result, Tolerance tolerance)
      : result_(result),
        profile_(result.profile),
        problem_(result.problem),
        tolerance_(tolerance) {}

  void build() {
    add_blocks();
    run_faces_.resize(profile_.runs.size());
    result_.silhouettes.resize(profile_.runs.size());
    for (std::size_t i = 1; i < profile_.runs.size(); ++i) {
      const FaceId face = run_faces_[i] =
          add_face(profile_.runs[i].stroke, i, profile_.runs[i].above);
      if (!face.valid()) continue;
      const DecisionProblem::Face& sides = problem_.faces[face];
      result_.silhouettes[i] = problem_.edges.add(
          {.ring = {{face, sides.front}, {face, sides.back}}, .duplicate = true});
    }
    for (const auto& nodes : profile_.stations) add_station(nodes);
  }

private:
  void add_blocks() {
    wm::detail::DisjointSets sets(profile_.runs.size());
    for (const auto& nodes : profile_.stations) {
      for (const HalfProfile::Node& node : nodes) {
        if (!node.wall) sets.join(node.left_cell, node.right_cell);
      }
    }
    result_.blocks.resize(profile_.runs.size());
    for (const auto& cells : sets.sets()) {
      const BlockId block = problem_.volumes.add(0);
      for (const std::size_t cell : cells) {
        result_.blocks[cell] = block;
        if (cell == HalfProfile::outside) continue;
        // Ranking needs no more than this estimate, by Pappus's theorem.
        const Stroke& top = profile_.runs[cell].stroke;
        const Vec2 centre = profile_.inside(cell);
        const double area = 2 * (top.height(centre.x()) - centre.y()) * (top.to.x() - top.from.x());
        problem_.volumes[block] += full_turn * centre.y() * area;
      }
    }
  }

  FaceId add_face(const Stroke& stroke, std::size_t front, std::size_t back) {
    if (result_.blocks[front] == result_.blocks[back]) return {};
    const auto known = std::ranges::find_if(
        surfaces_, [&](const Stroke& other) { return same_carrier(stroke, other, tolerance_); });
    const SurfaceId surface(known - surfaces_.begin());
    if (known == surfaces_.end()) surfaces_.push_back(stroke);
    return problem_.faces.add({result_.blocks[front], result_.blocks[back], surface,
                               full_turn * stroke.middle().y() * stroke.length()});
  }

  void add_station(const std::vector<HalfProfile::Node>& nodes) {
    auto& circles = result_.circles.emplace_back();
    FaceId below;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const HalfProfile::Node& node = nodes[i];
      const FaceId above = node.wall ? add_face({.from = node.point, .to = nodes[i + 1].point},
                                                node.left_cell, node.right_cell)
                                     : FaceId{};
      std::vector<Ray> rays;  // Counter-clockwise, from straight down.
      const auto add = [&](FaceId face, std::size_t next_cell, const Vec2& direction) {
        if (face.valid()) rays.push_back({{face, result_.blocks[next_cell]}, direction});
      };
      if (i > 0) add(below, nodes[i - 1].right_cell, -Vec2::UnitY());
      for (const std::size_t run : node.right) {
        add(run_faces_[run], profile_.runs[run].above,
            profile_.runs[run].stroke.direction(node.point));
      }
      add(above, node.left_cell, Vec2::UnitY());
      for (auto run = node.left.rbegin(); run != node.left.rend(); ++run) {
        add(run_faces_[*run], *run, -profile_.runs[*run].stroke.direction(node.point));
      }
      circles.emplace_back();
      if (i == 0) add_apex(rays);
      if (i > 0 && !rays.empty()) circles.back() = add_circle(rays);
      below = above;
    }
  }

  // On the axis a circle shrinks to a point, where two cones may touch.
  void add_apex(const std::vector<Ray>& rays) {
    if (rays.size() < 2) return;
    DecisionProblem::Vertex apex;
    for (const Ray& ray : rays) apex.corners.push_back({.face = ray.spoke.face});
    problem_.vertices.add(std::move(apex));
  }

  ProfileBlocks::Circle add_circle(const std::vector<Ray>& rays) {
    DecisionProblem::Edge edge;
    DecisionProblem::Edge corner{.duplicate = true};
    for (std::uint32_t i = 0; i < rays.size(); ++i) {
      edge.ring.push_back(rays[i].spoke);
      const SurfaceId surface = problem_.faces[rays[i].spoke.face].surface;
      const bool turns_back =
          surfaces_[surface.index()].is_arc() && rays[i].direction.cwiseAbs().minCoeff() < 0.01;
      for (std::uint32_t j = 0; j < i; ++j) {
        if (!is_smooth(rays[i].direction, -rays[j].direction)) continue;
        corner.flat.push_back({j, i});
        if (surface == problem_.faces[rays[j].spoke.face].surface && !turns_back)
          edge.flat.push_back({j, i});
      }
    }
    corner.ring = edge.ring;
    return {problem_.edges.add(std::move(edge)), problem_.edges.add(std::move(corner))};
  }

  ProfileBlocks& result_;
  const HalfProfile& profile_;
  DecisionProblem& problem_;
  Tolerance tolerance_;
  std::vector<FaceId> run_faces_;
  Strokes surfaces_;
};

}  // namespace

Cells ProfileBlocks::cells_of(const Assignment& assignment) const {
  Cells cells;
  for (const BlockId block : blocks) cells.push_back(assignment.is_solid(block));
  return cells;
}

ProfileBlocks build_profile_blocks(HalfProfile profile, Tolerance tolerance) {
  ProfileBlocks result{.profile = std::move(profile)};
  BlockBuilder(result, tolerance).build();
  return result;
}

}  // namespace wm::cad::turned
