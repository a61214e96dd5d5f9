#include "curved/carving/moves.hpp"

#include <cmath>
#include <limits>
#include <map>

#include "curved/cells/openings.hpp"

namespace wm::detail::curved {
namespace {

// A sweep that has lost this much may recover only by going all the way; and not even then, if it
// has lost the second for volume and daylight alone.
constexpr double hopeless_loss = 20;
constexpr double hopeless_bulk_loss = 12;
constexpr double any_volume = std::numeric_limits<double>::infinity();
// More blocks than this are no corner.
constexpr std::size_t most_blocks_in_a_corner = 400;

// The coordinate axis along a direction, or -1.
int coordinate_axis(const Vec3& direction) {
  int axis = 0;
  return direction.cwiseAbs().maxCoeff(&axis) > 1 - tangent_angle * tangent_angle ? axis : -1;
}

int wall_axis(const Carrier& surface) {
  return surface.is_plane() ? coordinate_axis(surface.axis()) : -1;
}

}  // namespace

Moves::Moves(const Site& site, Ledger& ledger)
    : site_(site), ledger_(ledger), flooded_(site.size()) {
  for (const Sketch& view : site.sketches.views) {
    const int axis = coordinate_axis(view.sight());
    if (axis < 0) continue;
    add_columns(view, axis, false);
    if (!view.scope().omits_hidden_lines()) add_columns(view, axis, true);
  }
  const Grid& grid = site.complex.grid;
  for (Index i = 0; i < grid.surfaces().size(); ++i) {
    const Carrier& surface = grid.surfaces()[i];
    if (!surface.is_turned() || grid.is_auxiliary(i) || coordinate_axis(surface.axis()) < 0)
      continue;
    std::vector<Index> inside;
    for (Index block = 1; block < site.size(); ++block) {
      if (grid.extent(i).contains(site.centres[block]) && surface.distance(site.centres[block]) < 0)
        inside.push_back(block);
    }
    if (!inside.empty())
      holes_.push_back(column_of(std::move(inside), coordinate_axis(surface.axis())));
  }
  columns_.insert(columns_.end(), holes_.begin(), holes_.end());
  sort_unique(columns_);
  for (const FaceId id : site.problem.faces.ids()) {
    const DecisionProblem::Face& face = site.problem.faces[id];
    if (!face.cut && wall_axis(grid.surfaces()[face.surface.index()]) < 0)
      slanting_.push_back(id.index());
  }
}

Moves::Column Moves::column_of(std::vector<Index> blocks, int axis) const {
  std::ranges::sort(blocks, {},
                    [&](Index block) { return std::pair(site_.slots[block][axis], block); });
  return {axis, std::move(blocks)};
}

// A block that is thinner than the ink is in the region of the blocks behind it.
void Moves::add_columns(const Sketch& view, int axis, bool with_hidden_lines) {
  constexpr int most_steps = 3;
  const Openings raster(view, 0, with_hidden_lines);
  std::vector<Index> regions(site_.size(), no_index);
  for (Index block = 1; block < site_.size(); ++block) {
    for (const Probe& probe : site_.probes[BlockId{block}]) {
      if (regions[block] == no_index) regions[block] = raster.region_at(probe.point);
    }
  }
  for (int step = 0; step < most_steps; ++step) {
    for (Index block = 1; block < site_.size(); ++block) {
      for (const Site::Wall& wall : site_.walls[block]) {
        if (regions[block] == no_index &&
            !site_.complex.grid.surfaces()[wall.surface].is_edge_on(view.sight()))
          regions[block] = regions[wall.beyond];
      }
    }
  }
  std::map<Index, std::vector<Index>> members;
  for (Index block = 1; block < site_.size(); ++block) members[regions[block]].push_back(block);
  members.erase(no_index);
  for (auto& entry : members) columns_.push_back(column_of(std::move(entry.second), axis));
}

// Adds the blocks that can be reached through walls for which `may_pass` holds. It may also give
// nothing, to say that the flood has leaked; this then returns false.
template <class MayPass>
bool Moves::flood(std::vector<Index>& blocks, const MayPass& may_pass) {
  for (const Index block : blocks) flooded_[block] = 1;
  bool is_tight = true;
  for (std::size_t next = 0; next < blocks.size() && is_tight; ++next) {
    for (const Site::Wall& wall : site_.walls[blocks[next]]) {
      if (wall.beyond == 0 || flooded_[wall.beyond] != 0) continue;
      const std::optional<bool> passes = may_pass(wall);
      is_tight = is_tight && passes.has_value();
      if (!passes.value_or(false)) continue;
      flooded_[wall.beyond] = 1;
      blocks.push_back(wall.beyond);
    }
  }
  for (const Index block : blocks) flooded_[block] = 0;
  return is_tight;
}

// Whether some blocks all lie in the farther half, so that a move of the nearer one changes them.
template <class Blocks>
bool Moves::is_an_image(const Blocks& blocks) const {
  return std::ranges::any_of(mirrors_, [&](const Prices::Mirror& mirror) {
    const std::vector<Index>& images = mirror.images;
    return std::ranges::all_of(blocks, [&](Index block) {
      return images[block] != block && images[block] != 0 &&
             (site_.centres[block] - site_.centres[images[block]]).dot(mirror.normal) > 0;
    });
  });
}

// With its images, on trial.
void Moves::set(Index block, bool solid, std::vector<Index>& flipped) {
  for (unsigned choice = 0; choice < 1U << mirrors_.size(); ++choice) {
    Index image = block;
    for (std::size_t i = 0; i < mirrors_.size(); ++i)
      image = (choice >> i & 1U) != 0 ? mirrors_[i].images[image] : image;
    if (image == 0 || ledger_.is_solid(image) == solid) continue;
    ledger_.flip(image);
    flipped.push_back(image);
  }
}

// Along an axis it may stop only between compartments.
template <class Blocks>
void Moves::sweep(const Blocks& blocks, bool solid, int axis, double most_volume, Move& best) {
  const double before = ledger_.cost();
  std::vector<Index> done;
  std::size_t judged = 0;
  std::size_t kept = 0;
  double volume = 0;
  bool is_costly = false;
  for (auto at = blocks.begin(); at != blocks.end(); ++at) {
    if (ledger_.is_solid(*at) != solid) {
      volume += site_.volume(*at);
      if (volume > most_volume) break;
      set(*at, solid, done);
    }
    if (ledger_.bulk_loss() > hopeless_bulk_loss) break;
    const bool goes_on =
        at + 1 != blocks.end() &&
        (is_costly || (axis >= 0 && site_.slots[*at][axis] == site_.slots[at[1]][axis]));
    if (goes_on || std::exchange(judged, done.size()) == done.size()) continue;
    const double gain = before - ledger_.cost();
    is_costly = gain < -hopeless_loss;
    if (gain <= best.gain + least_gain) continue;
    best.gain = gain;
    kept = done.size();
  }
  ledger_.undo();
  if (kept > 0) best.blocks.assign(done.begin(), done.begin() + kept);
}

bool Moves::make(const Move& move) {
  for (const Index block : move.blocks) ledger_.flip(block);
  ledger_.keep();
  return !move.blocks.empty();
}

bool Moves::keep_if_cheaper_than(double cost) {
  const bool is_better = ledger_.cost() < cost - least_gain;
  is_better ? ledger_.keep() : ledger_.undo();
  return is_better;
}

// The smallest first.
std::vector<Moves::Face> Moves::faces() const {
  const DecisionProblem& problem = site_.problem;
  DisjointSets merged(problem.faces.size());
  std::vector<std::array<Index, 2>> borders;  // A face, and the surface of one that it meets.
  std::vector<FaceId> on;
  for (const DecisionProblem::Edge& edge : problem.edges) {
    if (edge.duplicate) continue;
    on.clear();
    bool before = ledger_.is_solid(edge.ring.back().block.index());
    for (const DecisionProblem::Spoke& spoke : edge.ring) {
      const bool after = ledger_.is_solid(spoke.block.index());
      if (std::exchange(before, after) != after) on.push_back(spoke.face);
    }
    if (on.size() == 2 && problem.faces[on[0]].surface == problem.faces[on[1]].surface) {
      merged.join(on[0].index(), on[1].index());
      continue;
    }
    for (const FaceId own : on) {
      for (const FaceId other : on)
        borders.push_back({own.index(), problem.faces[other].surface.index()});
    }
  }
  std::map<Index, Face> found;
  for (const FaceId id : problem.faces.ids()) {
    const DecisionProblem::Face& wall = problem.faces[id];
    std::array sides{wall.front.index(), wall.back.index()};
    if (wall.cut || ledger_.is_solid(sides[0]) == ledger_.is_solid(sides[1])) continue;
    if (ledger_.is_solid(sides[0])) std::swap(sides[0], sides[1]);
    Face& face = found[merged.find(id.index())];
    face.surface = wall.surface.index();
    face.walls.push_back(sides);
  }
  for (const auto& [face, surface] : borders)
    found[merged.find(face)].neighbours.push_back(surface);
  std::vector<Face> all;
  all.reserve(found.size());
  for (auto& entry : found) {
    entry.second.neighbours.push_back(entry.second.surface);
    sort_unique(entry.second.neighbours);
    all.push_back(std::move(entry.second));
  }
  std::ranges::stable_sort(all, {}, [](const Face& face) { return face.walls.size(); });
  return all;
}

Moves::Move Moves::best_push(const Face& face, double most_volume) {
  const auto is_gone = [&](const std::array<Index, 2>& wall) {
    return ledger_.is_solid(wall[0]) || !ledger_.is_solid(wall[1]);
  };
  Move best;
  if (std::ranges::any_of(face.walls, is_gone)) return best;
  const Carrier& surface = site_.complex.grid.surfaces()[face.surface];
  for (const bool inward : {true, false}) {
    std::vector<Index> blocks;
    blocks.reserve(face.walls.size());
    for (const auto& wall : face.walls) blocks.push_back(wall[inward ? 1 : 0]);
    sort_unique(blocks);
    std::erase(blocks, 0);
    if (is_an_image(blocks)) continue;
    flood(blocks, [&](const Site::Wall& wall) {
      return ledger_.is_solid(wall.beyond) == inward &&
             !std::ranges::binary_search(face.neighbours, wall.surface);
    });
    std::vector<std::pair<double, Index>> order;
    order.reserve(blocks.size());
    for (const Index block : blocks)
      order.emplace_back(std::abs(surface.distance(site_.centres[block])), block);
    std::ranges::sort(order);
    std::ranges::transform(order, blocks.begin(), [](const auto& entry) { return entry.second; });
    sweep(blocks, !inward, wall_axis(surface), most_volume, best);
  }
  return best;
}

bool Moves::push_faces(double most_volume) {
  bool any = false;
  for (const Face& face : faces()) any = make(best_push(face, most_volume)) || any;
  return any;
}

// A sweep starts where the column passes from air to material, or the reverse, or at an end.
Moves::Move Moves::best_in(const Column& column) {
  const std::vector<Index>& blocks = column.blocks;
  std::vector<std::ptrdiff_t> starts;
  std::vector<double> fullness;
  for (std::size_t i = 0; i < blocks.size();) {
    starts.push_back(i);
    double whole = 0;
    double solid = 0;
    const int layer = site_.slots[blocks[i]][column.axis];
    for (; i < blocks.size() && site_.slots[blocks[i]][column.axis] == layer; ++i) {
      whole += site_.volume(blocks[i]);
      solid += ledger_.is_solid(blocks[i]) ? site_.volume(blocks[i]) : 0;
    }
    fullness.push_back(solid / whole);
  }
  starts.push_back(blocks.size());
  Move best;
  for (std::size_t i = 0; i < fullness.size(); ++i) {
    const bool fills = fullness[i] < 0.5;
    const auto differs = [&](std::size_t other) {
      return other >= fullness.size() || std::abs(fullness[other] - fullness[i]) > 0.5;
    };
    if (differs(i - 1))
      sweep(std::span(blocks).subspan(starts[i]), fills, column.axis, any_volume, best);
    if (differs(i + 1)) {
      sweep(std::vector(blocks.rend() - starts[i + 1], blocks.rend()), fills, column.axis,
            any_volume, best);
    }
  }
  return best;
}

// The best come first, since each spoils others.
bool Moves::drill(const std::vector<Column>& columns) {
  std::vector<std::pair<double, const Column*>> promising;
  for (const Column& column : columns) {
    if (is_an_image(column.blocks)) continue;
    const Move move = best_in(column);
    if (!move.blocks.empty()) promising.emplace_back(-move.gain, &column);
  }
  std::ranges::sort(promising);
  for (const auto& entry : promising) make(best_in(*entry.second));
  return !promising.empty();
}

bool Moves::cut_corners() {
  const DecisionProblem& problem = site_.problem;
  std::vector<std::uint8_t> tried(2 * problem.faces.size());
  const auto side_of = [&](Index face, Index block) -> std::uint8_t& {
    return tried[2 * face + (problem.faces[FaceId{face}].front.index() == block ? 0 : 1)];
  };
  bool any = false;
  for (const Index index : slanting_) {
    const DecisionProblem::Face& face = problem.faces[FaceId{index}];
    const Box3& extent = site_.complex.grid.extent(face.surface.index());
    for (const Index seed : {face.front.index(), face.back.index()}) {
      const bool solid = ledger_.is_solid(face.front.index());
      if (seed == 0 || solid != ledger_.is_solid(face.back.index()) || side_of(index, seed) != 0)
        continue;
      std::vector<Index> blocks{seed};
      const bool is_tight = flood(blocks, [&](const Site::Wall& wall) -> std::optional<bool> {
        if (wall.surface == face.surface.index() || ledger_.is_solid(wall.beyond) != solid)
          return false;
        if (blocks.size() > most_blocks_in_a_corner || !extent.contains(site_.centres[wall.beyond]))
          return std::nullopt;
        return true;
      });
      for (const Index block : blocks) {
        for (const Site::Wall& wall : site_.walls[block]) {
          if (wall.surface == face.surface.index()) side_of(wall.face, block) = 1;
        }
      }
      if (!is_tight || is_an_image(blocks)) continue;
      const double before = ledger_.cost();
      std::vector<Index> flipped;
      for (const Index block : blocks) set(block, !solid, flipped);
      any = keep_if_cheaper_than(before) || any;
    }
  }
  return any;
}

bool Moves::fuse(const BlockStates& other) {
  std::vector<std::uint8_t> differs(other.size());
  for (Index block = 1; block < other.size(); ++block)
    differs[block] = other[block] ^ ledger_.state()[block];
  std::vector<std::vector<Index>> parts;
  for (Index block = 1; block < other.size(); ++block) {
    if (differs[block] == 0) continue;
    flood(parts.emplace_back(1, block),
          [&](const Site::Wall& wall) { return differs[wall.beyond] != 0; });
    for (const Index member : parts.back()) differs[member] = 0;
  }
  const std::size_t count = parts.size();
  const auto helps = [&](const std::vector<Index>& part) {
    const double before = ledger_.cost();
    for (const Index block : part) ledger_.flip(block);
    return keep_if_cheaper_than(before);
  };
  for (int round = 0; round < 2; ++round) std::erase_if(parts, helps);
  return parts.size() < count;
}

}  // namespace wm::detail::curved
