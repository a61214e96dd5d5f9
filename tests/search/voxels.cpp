#include "voxels.hpp"

#include <map>
#include <random>
#include <utility>

#include "wm/detail/base/disjoint_sets.hpp"

namespace wm::test {
namespace {

using Cell = Voxels::Cell;

Cell shifted(Cell cell, int axis, int steps) {
  cell[axis] += steps;
  return cell;
}

template <class Visit>
void for_cells(Cell low, Cell high, const Visit& visit) {
  for (int x = low[0]; x < high[0]; ++x) {
    for (int y = low[1]; y < high[1]; ++y) {
      for (int z = low[2]; z < high[2]; ++z) visit(Cell{x, y, z});
    }
  }
}

// A face or an edge is named by the cube at whose least corner it starts, and by its axis.
class Lattice {
public:
  Lattice(const Voxels& voxels, Cell size) : voxels_(voxels), size_(size) {
    problem.volumes.assign(voxels.assignment().block_count(), 1);
    for (int axis = 0; axis < 3; ++axis) {
      for_cells({}, shifted(size, axis, 1), [&](Cell cell) {
        faces_[{cell, axis}] =
            problem.faces.add({voxels.block(shifted(cell, axis, -1)), voxels.block(cell),
                               SurfaceId(3 * cell[axis] + axis), 1});
      });
    }
    for (int axis = 0; axis < 3; ++axis) {
      const Cell end = shifted({size[0] + 1, size[1] + 1, size[2] + 1}, axis, -1);
      for_cells({}, end, [&](Cell cell) { add_edge(cell, axis); });
    }
  }

  void add_view(int sight, bool from_above, double cost) {
    for (const int along : {(sight + 1) % 3, (sight + 2) % 3}) {
      const int across = 3 - sight - along;
      Cell end = shifted(size_, across, 1);
      end[sight] = 1;
      for_cells({}, end, [&](Cell cell) {
        DecisionProblem::Piece piece{.visibility = Visibility::visible};
        if (cost > 0) piece.waiver = problem.waivers.add(cost);
        for (int depth = 0; depth <= size_[sight]; ++depth) {
          cell[sight] = from_above ? size_[sight] - depth : depth;
          auto& candidate = piece.candidates.emplace_back();
          candidate.edge = edges_.at({cell, along});
          const Cell before = shifted(cell, sight, from_above ? 0 : -1);
          for (const Cell& cover : {before, shifted(before, across, -1)}) {
            const BlockId block = voxels_.block(cover);
            if (block != outside_block) candidate.cover.push_back(block);
          }
        }
        piece.blank = !is_seen(piece);
        problem.pieces.push_back(std::move(piece));
      });
    }
  }

  DecisionProblem problem;

private:
  void add_edge(Cell cell, int axis) {
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    const Cell left = shifted(cell, u, -1);
    const Cell below = shifted(cell, v, -1);
    const std::array<std::pair<Cell, int>, 4> walls{{{cell, v}, {cell, u}, {left, v}, {below, u}}};
    const std::array<Cell, 4> cubes{cell, left, shifted(left, v, -1), below};
    DecisionProblem::Edge edge;
    std::array<int, 4> positions{-1, -1, -1, -1};
    for (std::size_t i = 0; i < 4; ++i) {
      const auto face = faces_.find(walls[i]);
      if (face == faces_.end()) continue;
      positions[i] = static_cast<int>(edge.ring.size());
      edge.ring.push_back({face->second, voxels_.block(cubes[i])});
      if (i < 2 || positions[i - 2] < 0) continue;
      edge.flat.push_back(
          {static_cast<std::uint32_t>(positions[i - 2]), static_cast<std::uint32_t>(positions[i])});
    }
    edges_[{cell, axis}] = problem.edges.add(std::move(edge));
  }

  [[nodiscard]] bool is_seen(const DecisionProblem::Piece& piece) const {
    for (const auto& candidate : piece.candidates) {
      for (const BlockId block : candidate.cover) {
        if (voxels_.assignment().is_solid(block)) return false;
      }
      if (search::exists(problem, voxels_.assignment(), candidate.edge)) return true;
    }
    return false;
  }

  const Voxels& voxels_;
  Cell size_;
  std::map<std::pair<Cell, int>, FaceId> faces_;
  std::map<std::pair<Cell, int>, EdgeId> edges_;
};

}  // namespace

Voxels::Voxels(Cell size) : size_(size), solid_(1 + size[0] * size[1] * size[2]) {
  for_cells({}, size, [&](Cell cell) { solid_.set(block(cell)); });
}

Voxels Voxels::machined(unsigned seed, Cell size, int features) {
  std::mt19937 random(seed);
  const auto below = [&](int bound) { return static_cast<int>(random() % std::max(bound, 1)); };
  Voxels voxels(size);
  for (int i = 0; i < features; ++i) {
    enum Kind { step, pocket, hole, counterbore };
    const int kind = below(4);
    const int axis = below(3);
    Cell low{};
    Cell high{};
    for (int a = 0; a < 3; ++a) {
      const int width = (kind == counterbore ? 3 : 1) + below(size[a] / 4);
      low[a] = 1 + below(size[a] - width - 1);
      high[a] = low[a] + width;
    }
    low[axis] = size[axis] - 1 - below(size[axis] / 2);
    high[axis] = size[axis];
    if (kind == hole) low[axis] = 0;
    if (kind == step) low[(axis + 1) % 3] = 0;
    if (kind == step && below(2) == 0) high[(axis + 2) % 3] = size[(axis + 2) % 3];
    voxels.cut(low, high);
    if (kind != counterbore) continue;
    low = {low[0] + 1, low[1] + 1, low[2] + 1};
    high = {high[0] - 1, high[1] - 1, high[2] - 1};
    low[axis] = 0;
    voxels.cut(low, high);
  }
  return voxels;
}

void Voxels::cut(Cell low, Cell high) {
  for_cells(low, high, [&](Cell cell) { solid_.set(block(cell), false); });
}

BlockId Voxels::block(Cell cell) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (cell[axis] < 0 || cell[axis] >= size_[axis]) return outside_block;
  }
  return BlockId(1 + (cell[0] * size_[1] + cell[1]) * size_[2] + cell[2]);
}

DecisionProblem Voxels::problem(int views, double cost) const {
  Lattice lattice(*this, size_);
  for (int view = 0; view < views; ++view) lattice.add_view(2 - view % 3, view < 3, cost);
  return std::move(lattice.problem);
}

std::size_t count_faces(const DecisionProblem& problem, const Assignment& solid) {
  const auto side = [&](FaceId face) {
    const bool on = !problem.faces[face].cut && search::is_on(problem, solid, face);
    return on ? (solid.is_solid(problem.faces[face].front) ? 1 : -1) : 0;
  };
  std::size_t count = 0;
  for (const FaceId face : problem.faces.ids()) count += side(face) != 0 ? 1 : 0;
  detail::DisjointSets groups(problem.faces.size());
  for (const auto& edge : problem.edges) {
    for (const auto& [i, j] : edge.flat) {
      const FaceId a = edge.ring[i].face;
      const FaceId b = edge.ring[j].face;
      if (side(a) != 0 && side(a) == side(b) && groups.join(a.index(), b.index())) --count;
    }
  }
  return count;
}

std::size_t count_cavities(const DecisionProblem& problem, const Assignment& solid) {
  detail::DisjointSets groups(problem.block_count());
  std::size_t count = problem.block_count() - solid.solid_blocks().size() - 1;
  for (const auto& face : problem.faces) {
    if (face.cut || solid.is_solid(face.front) || solid.is_solid(face.back)) continue;
    if (groups.join(face.front.index(), face.back.index())) --count;
  }
  return count;
}

}  // namespace wm::test
