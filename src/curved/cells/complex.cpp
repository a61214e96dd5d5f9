#include "curved/cells/complex.hpp"

#include <cmath>

namespace wm::detail::curved {
namespace {

// Where along an edge to look for a point that is clear of other surfaces.
constexpr std::array trial_shares{off_centre, 0.81, 0.13};

// Divides one curve into edges.
class EdgeFinder {
public:
  EdgeFinder(CellComplex& complex, Index curve)
      : complex_(complex),
        grid_(complex.grid),
        index_(curve),
        curve_(complex.curves[curve].curve),
        fewest_surfaces_(complex.curves[curve].silhouette ? 1 : 2),
        on_surface_(grid_.surfaces().size()) {}

  void run() {
    std::vector<double> cuts;
    for (int axis = 0; axis < 3; ++axis) {
      const int near = grid_.wall_near(axis, curve_.at_share(off_centre)[axis]);
      walls_[axis] = near >= 0 && is_on(grid_.walls(axis)[near].surface) ? near : -1;
      for (const Grid::Wall& wall : grid_.walls(axis)) {
        if (walls_[axis] < 0 && wall.at > curve_.box().min()[axis] &&
            wall.at < curve_.box().max()[axis])
          add_passages(curve_, curve_.range(), surface(wall.surface), grid_.scale(), cuts);
      }
    }
    for (const Range range : divided(curve_.range(), std::move(cuts))) divide(range);
  }

private:
  [[nodiscard]] const Carrier& surface(Index index) const { return grid_.surfaces()[index]; }

  bool is_on(Index index) {
    std::optional<bool>& known = on_surface_[index];
    if (!known) known = lies_in(curve_, surface(index), grid_.scale());
    return *known;
  }

  // Within the compartments that touch this part, only their local surfaces can cross it.
  void divide(Range range) {
    const auto grazes = [&](double share) { return is_at_a_wall(curve_.at(range.at(share))); };
    if (std::ranges::all_of(trial_shares, grazes)) return add_sliver(range);
    // One point might be where the curve touches a wall, but a compartment is convex.
    slot_ = grid_.slot_at(
        (curve_.at(range.at(0.2)) + curve_.at(range.at(off_centre)) + curve_.at(range.at(0.8))) /
        3);
    carriers_.clear();
    others_.clear();
    bool is_inside = false;
    for (unsigned corner = 0; corner < 8; ++corner) {
      Grid::Slot slot = slot_;
      bool is_repeat = false;
      for (int axis = 0; axis < 3; ++axis) {
        const int below = static_cast<int>(corner >> axis & 1U);
        if (walls_[axis] >= 0) slot[axis] = walls_[axis] - below;
        is_repeat = is_repeat || (walls_[axis] < 0 && below == 1);
      }
      if (is_repeat || !grid_.has(slot)) continue;
      is_inside = true;
      for (const Index local : grid_.locals(slot))
        (is_on(local) ? carriers_ : others_).push_back(local);
    }
    for (int axis = 0; axis < 3; ++axis) {
      if (walls_[axis] >= 0) carriers_.push_back(grid_.walls(axis)[walls_[axis]].surface);
    }
    sort_unique(carriers_);
    if (!is_inside || carriers_.size() < fewest_surfaces_) return;
    sort_unique(others_);
    std::vector<double> cuts;
    for (const Index other : others_)
      add_passages(curve_, range, surface(other), grid_.scale(), cuts);
    for (const Range part : divided(range, std::move(cuts))) add_edge(part);
  }

  [[nodiscard]] bool is_at_a_wall(const Vec3& point) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (walls_[axis] < 0 && grid_.wall_near(axis, point[axis]) >= 0) return true;
    }
    return false;
  }

  void add_edge(Range range) {
    for (const double share : trial_shares) {
      const Vec3 point = curve_.at(range.at(share));
      const auto is_near = [&](Index other) {
        return std::abs(surface(other).distance(point)) <= grid_.scale().reach;
      };
      if (is_at_a_wall(point) || std::ranges::any_of(others_, is_near)) continue;
      std::vector<CellSpoke> ring = ring_at(point, curve_.tangent(range.at(share)));
      if (ring.size() >= 2) complex_.edges.push_back({index_, range, point, std::move(ring)});
      return;
    }
    add_sliver(range);
  }

  // A mere point, where two surfaces cross the curve together, is not even that.
  void add_sliver(Range range) {
    if (range.width() * curve_.velocity(range.from).norm() > grid_.scale().tolerance)
      complex_.edges.push_back({index_, range, curve_.at(range.at(0.5))});
  }

  // Passing a spoke changes the side of its surface, and of no other.
  std::vector<CellSpoke> ring_at(const Vec3& point, const Vec3& tangent) {
    std::vector<CellSpoke> ring;
    for (const Index carrier : carriers_) {
      if (surface(carrier).is_pole(point)) continue;
      for (const bool forward : {true, false})
        ring.push_back({departure_of(surface(carrier), point, tangent, forward), carrier});
    }
    if (ring.empty()) return ring;
    // Each of two surfaces may be as far as the reach from the curve.
    sort_radially(ring, tangent, 2 * grid_.scale().reach);
    std::vector<bool> behind(carriers_.size());
    const auto place_of = [&](Index index) -> std::size_t {
      return std::ranges::find(carriers_, index) - carriers_.begin();
    };
    const auto is_behind = [&](Index index) -> bool {
      const std::size_t place = place_of(index);
      return place < behind.size() ? behind[place] : surface(index).distance(point) < 0;
    };
    for (const CellSpoke& spoke : ring) behind[place_of(spoke.surface)] = !spoke.forward;
    for (CellSpoke& spoke : ring) {
      behind[place_of(spoke.surface)] = !spoke.forward;
      Grid::Slot slot = slot_;
      for (int axis = 0; axis < 3; ++axis) {
        if (walls_[axis] < 0) continue;
        const Index wall = grid_.walls(axis)[walls_[axis]].surface;
        slot[axis] = walls_[axis] - (is_behind(wall) == (surface(wall).axis()[axis] > 0) ? 1 : 0);
      }
      spoke.cell = complex_.cells.try_emplace(grid_.key(slot, is_behind), complex_.cells.size())
                       .first->second;
    }
    // Outside the grid, the spokes still tell on which side of a cutting plane the others are.
    if (std::ranges::all_of(ring, [](const CellSpoke& spoke) { return spoke.cell == 0; }))
      return {};
    Index before = ring.back().cell;
    std::erase_if(ring, [&](const CellSpoke& spoke) {
      return std::exchange(before, spoke.cell) == spoke.cell && spoke.cell != 0;
    });
    return ring;
  }

  CellComplex& complex_;
  const Grid& grid_;
  Index index_;
  const SpaceCurve& curve_;
  std::size_t fewest_surfaces_;
  std::array<int, 3> walls_{};  // The positions of those that the curve lies in, or -1.
  std::vector<std::optional<bool>> on_surface_;
  // Of the part in hand:
  Grid::Slot slot_{};
  std::vector<Index> carriers_;
  std::vector<Index> others_;
};

void gather_cells(CellComplex& complex, std::span<const Sketch> views) {
  DisjointSets sets(complex.cells.size());
  std::erase_if(complex.edges, [&](const CellEdge& edge) {
    const bool is_beyond = std::ranges::any_of(
        views, [&](const Sketch& sketch) { return sketch.scope().is_beyond_outline(edge.point); });
    for (std::size_t i = 0; i < edge.ring.size(); ++i) {
      const CellSpoke& next = edge.ring[(i + 1) % edge.ring.size()];
      if (is_beyond) sets.join(0, next.cell);
      if (!complex.grid.bears_face(next.surface, edge.point, next.inward))
        sets.join(edge.ring[i].cell, next.cell);
    }
    return is_beyond;
  });
  complex.blocks.resize(complex.cells.size());
  for (const std::vector<Index>& members : sets.sets()) {
    const BlockId block = complex.volumes.add(0);
    for (const Index cell : members) complex.blocks[cell] = block;
  }
}

void estimate_volumes(CellComplex& complex) {
  // Samples along each side of a compartment with curved cells: at least, and for the whole grid.
  constexpr int fewest_samples = 3;
  constexpr double samples_of_grid = 24;
  const Grid& grid = complex.grid;
  const auto samples_in = [&](const Box3& box) {
    const double share = box.volume() / grid.box().volume();
    return std::max(fewest_samples, static_cast<int>(samples_of_grid * std::cbrt(share)));
  };
  for (const Grid::Slot& slot : grid.slots_in(grid.box())) {
    const Box3 box = grid.compartment(slot);
    const int side = grid.locals(slot).empty() ? 1 : samples_in(box);
    const int count = side * side * side;
    for (int i = 0; i < count; ++i) {
      const Eigen::Array3i place(i % side, i / side % side, i / side / side);
      const Vec3 shares = (place.cast<double>() + off_centre) / side;
      if (const auto block = complex.block_at(box.min() + shares.cwiseProduct(box.sizes())))
        complex.volumes[*block] += box.volume() / count;
    }
  }
  // A block that no sample hits is taken to fill a part of the box around its edges, but less than
  // a sample stands for.
  constexpr double share_of_box = 0.25;
  IdVector<BlockId, Box3> boxes(complex.volumes.size());
  for (const CellEdge& edge : complex.edges) {
    const SpaceCurve& curve = complex.curves[edge.curve].curve;
    Box3 box(edge.point);
    for (const double share : {0.0, 0.75, 1.0}) box.extend(curve.at(edge.range.at(share)));
    for (const CellSpoke& spoke : edge.ring) boxes[complex.blocks[spoke.cell]].extend(box);
  }
  for (const BlockId block : complex.volumes.ids()) {
    double& volume = complex.volumes[block];
    if (volume == 0 && !boxes[block].isEmpty()) {
      const Grid::Slot slot = grid.slot_at(boxes[block].center());
      const Box3 around = grid.has(slot) ? grid.compartment(slot) : boxes[block];
      volume = share_of_box *
               std::min(boxes[block].volume(), around.volume() / std::pow(samples_in(around), 3));
    }
    volume = std::max(volume, std::pow(complex.grid.scale().slack, 3));
  }
  complex.volumes[outside_block] = 0;
}

}  // namespace

CellComplex::CellComplex(Grid surfaces, std::span<const Sketch> views, const Budget& budget)
    : grid(std::move(surfaces)), curves(curves_in(grid, views, budget)), cells{{outer_key, 0}} {
  for (Index curve = 0; curve < curves.size(); ++curve) {
    budget.check();
    EdgeFinder(*this, curve).run();
  }
  gather_cells(*this, views);
  estimate_volumes(*this);
}

std::optional<Index> CellComplex::cell_of(CellKey key) const {
  const auto found = cells.find(key);
  return found == cells.end() ? std::nullopt : std::optional(found->second);
}

std::optional<BlockId> CellComplex::block_at(const Vec3& point) const {
  const std::optional<Index> cell = cell_of(grid.key_at(point));
  return cell ? std::optional(blocks[*cell]) : std::nullopt;
}

std::vector<const CellSpoke*> CellComplex::spokes_on(const CellEdge& edge,
                                                     const Assignment& assignment) const {
  std::vector<const CellSpoke*> on;
  for (std::size_t i = 0; i < edge.ring.size(); ++i) {
    const CellSpoke& next = edge.ring[(i + 1) % edge.ring.size()];
    if (assignment.is_solid(blocks[edge.ring[i].cell]) != assignment.is_solid(blocks[next.cell]))
      on.push_back(&next);
  }
  return on;
}

}  // namespace wm::detail::curved
