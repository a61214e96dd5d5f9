#pragma once

#include "wm/virtual_blocks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/buckets.hpp"
#include "wm/detail/core/cutting_edges.hpp"
#include "wm/detail/core/face_validation.hpp"
#include "wm/detail/core/invariants.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/detail/core/partition.hpp"
#include "wm/detail/core/sight_lines.hpp"
#include "wm/detail/core/validation.hpp"

namespace wm::detail {

WM_INLINE void assert_topology(const VirtualBlocks& blocks) {
  if (!assertions_enabled) return;
  std::set<FaceSide> sides;
  for (const BlockId id : blocks.blocks.ids()) {
    WM_ASSERT(id == outside_block || blocks.blocks[id].volume > 0, "a finite block has a volume");
    for (const std::vector<FaceSide>& shell : blocks.blocks[id].shells) {
      for (const FaceSide& side : shell) {
        const bool is_new = sides.insert(side).second;
        WM_ASSERT(is_new && blocks.block_at(side) == id, "a side looks into one block");
      }
    }
  }
  WM_ASSERT(sides.size() == 2 * blocks.sides.size(), "every side is in a shell");
  for (const std::vector<FaceSide>& ring : blocks.rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const FaceSide& next = ring[(i + 1) % ring.size()];
      WM_ASSERT(blocks.block_at(ring[i]) == blocks.block_at({next.face, !next.front}),
                "one block lies between neighbouring faces of a ring");
    }
  }
}

inline Index number_of(FaceSide side) {
  return 2 * side.face.index() + (side.front ? 0 : 1);
}

inline FaceSide side_numbered(Index number) {
  return {FaceId{number / 2}, number % 2 == 0};
}

[[noreturn]] inline void refuse_crowding(const Vec3& place) {
  throw GeometryError("faces near " + to_text(place) +
                      " lie too close together to be told apart; try another tolerance");
}

inline IdVector<EdgeId, std::vector<FaceSide>> order_radially(const Polygons& polygons) {
  struct Use {
    Index face;
    const Polygons::Side* side;
  };
  std::vector<std::pair<Index, Use>> all_uses;
  for (Index face = 0; face < polygons.size(); ++face) {
    for (const Polygons::Side& side : polygons.sides(face)) {
      all_uses.push_back({side.half.edge.index(), {face, &side}});
    }
  }
  const Buckets<Use> uses(polygons.edge_count(), all_uses);

  IdVector<EdgeId, std::vector<FaceSide>> rings(polygons.edge_count());
  std::vector<std::pair<double, FaceSide>> spokes;
  for (const EdgeId edge : rings.ids()) {
    if (uses[edge.index()].empty()) continue;
    const Polygons::Side& first = *uses[edge.index()].front().side;
    const Vec3 step = polygons.points()[first.to] - polygons.points()[first.from];
    const Frame frame = frame_of((first.half.reversed ? -1 : 1) * step.normalized());
    spokes.clear();
    for (const auto& [face, side] : uses[edge.index()]) {
      // The side that looks at the next face has its normal a quarter turn ahead of the face.
      const Vec2 ahead =
          (side->half.reversed ? -1 : 1) * frame.project(polygons.plane(face).normal);
      spokes.push_back({std::atan2(ahead.y(), ahead.x()), {FaceId{face}, !side->half.reversed}});
    }
    std::sort(spokes.begin(), spokes.end());
    double previous = spokes.back().first - full_turn;
    rings[edge].reserve(spokes.size());
    for (const auto& [angle, side] : spokes) {
      if (angle - std::exchange(previous, angle) < 1e-12)
        refuse_crowding(polygons.points()[first.from]);
      rings[edge].push_back(side);
    }
  }
  return rings;
}

// Face sides that look into one region, and are joined across edges within it.
struct Shell {
  std::vector<FaceSide> sides;
  double volume = 0;  // Of the region; negative if the region lies outside the shell.
  Index component = 0;
  BlockId block;
};

class ShellNester {
public:
  ShellNester(const Polygons& polygons, const IdVector<EdgeId, std::vector<FaceSide>>& rings)
      : polygons_(polygons), shell_of_(2 * std::size_t{polygons.size()}) {
    DisjointSets facing(shell_of_.size());
    DisjointSets connected(polygons.size());
    for (const std::vector<FaceSide>& ring : rings) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const FaceSide next = ring[(i + 1) % ring.size()];
        facing.join(number_of(ring[i]), number_of({next.face, !next.front}));
        connected.join(ring[i].face.index(), next.face.index());
      }
    }
    for (const std::vector<Index>& members : facing.sets()) {
      Shell shell{.component = connected.find(members[0] / 2)};
      const Vec3& apex = polygons.points()[polygons.sides(members[0] / 2).front().from];
      shell.sides.reserve(members.size());
      for (const Index member : members) {
        shell.sides.push_back(side_numbered(member));
        shell.volume += (member % 2 == 0 ? -1 : 1) * polygons.cone_volume(member / 2, apex);
        shell_of_[member] = shells_.size();
      }
      shells_.push_back(std::move(shell));
    }
  }

  // Each set of connected faces has one shell, its hull, that looks outward. Each other shell is
  // the outer shell of a block, and a hull belongs to the smallest of those around it.
  void fill(VirtualBlocks& result, Tolerance tolerance, const Budget& budget) && {
    std::map<Index, Shell*> hulls;
    for (Shell& shell : shells_) {
      Shell*& hull = hulls.try_emplace(shell.component, &shell).first->second;
      if (shell.volume < hull->volume) hull = &shell;
    }
    result.blocks.emplace_back();
    for (Shell& shell : shells_) {
      if (hulls[shell.component] == &shell) continue;
      if (!(shell.volume > 0)) refuse_crowding(point_on(shell));
      shell.block = result.blocks.add({{shell.sides}, shell.volume});
    }
    std::optional<SightLines> rays;
    if (hulls.size() > 1) rays.emplace(polygons_, askew(), 1e-6 * tolerance);
    for (const auto& [component, hull] : hulls) {
      budget.check();
      hull->block = rays ? block_around(*hull, *rays) : outside_block;
      VirtualBlock& block = result.blocks[hull->block];
      block.shells.push_back(hull->sides);
      if (hull->block != outside_block) block.volume += hull->volume;
    }
    for (Index face = 0; face < polygons_.size(); ++face) {
      result.sides.add(
          {shells_[shell_of_[2 * face]].block, shells_[shell_of_[2 * face + 1]].block});
    }
  }

private:
  // A direction that no face of a real drawing is parallel to.
  static Frame askew() { return frame_of(Vec3(0.5341776, 0.3176543, 0.7835219).normalized()); }

  // Inside an edge, where no unconnected face can be.
  [[nodiscard]] Vec3 point_on(const Shell& shell) const {
    const Polygons::Side& side = polygons_.sides(shell.sides[0].face.index()).front();
    return 0.4321 * polygons_.points()[side.from] + 0.5679 * polygons_.points()[side.to];
  }

  // A ray from inside a shell crosses it an odd number of times.
  BlockId block_around(const Shell& hull, SightLines& rays) const {
    const Vec3 start = point_on(hull);
    const Frame frame = askew();
    std::map<Index, bool> odd;
    for (const auto& hit :
         rays.cast(frame.project(start), Vec2::UnitX(), start.dot(frame.toward_viewer()))) {
      if (!hit.left) continue;
      for (const Index side : {2 * hit.face, 2 * hit.face + 1}) odd[shell_of_[side]] ^= true;
    }
    const Shell* smallest = nullptr;
    for (const auto& [index, inside] : odd) {
      const Shell& shell = shells_[index];
      if (!inside || shell.component == hull.component || shell.volume <= 0) continue;
      if (smallest == nullptr || shell.volume < smallest->volume) smallest = &shell;
    }
    return smallest == nullptr ? outside_block : smallest->block;
  }

  const Polygons& polygons_;
  std::vector<Shell> shells_;
  std::vector<Index> shell_of_;  // By the number of a face side.
};

WM_INLINE VirtualBlocks partition_space(const Polygons& polygons, Tolerance tolerance,
                                        const Budget& budget) {
  VirtualBlocks result{.rings = order_radially(polygons)};
  budget.check();
  ShellNester(polygons, result.rings).fill(result, tolerance, budget);
  assert_topology(result);
  return result;
}

}  // namespace wm::detail

WM_INLINE wm::VirtualBlocks wm::build_blocks(const VirtualFaces& faces,
                                             const StageOptions& options) {
  detail::validate(faces);
  detail::require_uncut(faces, options.budget);
  return detail::partition_space(detail::Polygons(faces), faces.tolerance, options.budget);
}
