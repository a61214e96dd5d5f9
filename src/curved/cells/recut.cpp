#include "curved/cells/recut.hpp"

#include "curved/cells/probes.hpp"
#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// In slacks. A surface whose faces have less edge than this bounds only cells that are too thin.
constexpr double least_edge = 8;
// Enough points to outvote a few that fall into thin cells.
constexpr std::size_t most_points_in_a_block = 24;

Grid grid_of_used(const CellComplex& complex, const Assignment& assignment, Recutting way) {
  const Grid& grid = complex.grid;
  std::vector<double> lengths(grid.surfaces().size());
  for (const CellEdge& edge : complex.edges) {
    const double speed = complex.curves[edge.curve].curve.velocity(edge.range.from).norm();
    for (const CellSpoke* spoke : complex.spokes_on(edge, assignment))
      lengths[spoke->surface] += speed * edge.range.width();
  }
  for (int axis = 0; axis < 3 && way.keeps_walls; ++axis) {
    for (const Grid::Wall& wall : grid.walls(axis)) lengths[wall.surface] += grid.scale().size;
  }
  const Scale scale(grid.scale().size, way.coarseness * grid.scale().tolerance);
  std::vector<Carrier> surfaces;
  std::vector<Box3> extents;
  for (Index i = 0; i < lengths.size(); ++i) {
    if (grid.is_auxiliary(i) || lengths[i] <= least_edge * grid.scale().slack) continue;
    surfaces.push_back(grid.surfaces()[i]);
    extents.push_back(grid.extent(i));
  }
  return {std::move(surfaces), extents, inflated(grid.box(), box_margin * scale.slack), {}, scale};
}

}  // namespace

Recut recut(const CellComplex& complex, const Assignment& assignment, Recutting way,
            const Budget& budget) {
  CellComplex fresh(grid_of_used(complex, assignment, way), {}, budget);
  const auto probes = probes_in(fresh, most_points_in_a_block);
  Assignment chosen(probes.size());
  for (const BlockId block : probes.ids()) {
    double votes = 0;
    for (const auto& [point, clearance] : probes[block]) {
      if (const auto old = complex.block_at(point))
        votes += assignment.is_solid(*old) ? clearance : -clearance;
    }
    chosen.set(block, votes > 0);
  }
  return {std::move(fresh), std::move(chosen)};
}

}  // namespace wm::detail::curved
