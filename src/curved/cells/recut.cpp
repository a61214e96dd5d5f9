#include "curved/cells/recut.hpp"

#include "curved/cells/probes.hpp"
#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// In slacks. A surface whose faces have less edge than this bounds only cells that are too thin.
constexpr double least_edge = 8;
// Enough points to outvote a few that fall into thin cells.
constexpr std::size_t most_points_in_a_block = 24;

// For each surface, the box around the faces that the solid has on it.
std::vector<Box3> boxes_of_faces(const CellComplex& complex, const Assignment& assignment) {
  std::vector<Box3> boxes(complex.grid.surfaces().size());
  for (const CellEdge& edge : complex.edges) {
    const std::vector<const CellSpoke*> spokes = complex.spokes_on(edge, assignment);
    if (spokes.empty()) continue;
    const Box3 box = complex.curves[edge.curve].curve.part(edge.range).box();
    for (const CellSpoke* spoke : spokes) boxes[spoke->surface].extend(box);
  }
  return boxes;
}

}  // namespace

std::vector<double> rim_lengths(const CellComplex& complex, const Assignment& assignment) {
  std::vector<double> lengths(complex.grid.surfaces().size());
  for (const CellEdge& edge : complex.edges) {
    const std::vector<const CellSpoke*> spokes = complex.spokes_on(edge, assignment);
    if (spokes.empty() || (spokes.size() == 2 && spokes[0]->surface == spokes[1]->surface))
      continue;
    const double speed = complex.curves[edge.curve].curve.velocity(edge.range.from).norm();
    for (const CellSpoke* spoke : spokes) lengths[spoke->surface] += speed * edge.range.width();
  }
  return lengths;
}

Recut recut(const CellComplex& complex, const Assignment& assignment, std::vector<double> rims,
            Recutting way, const Budget& budget) {
  const Grid& grid = complex.grid;
  for (int axis = 0; axis < 3 && way.keeps_walls; ++axis) {
    for (const Grid::Wall& wall : grid.walls(axis)) rims[wall.surface] += grid.scale().size;
  }
  const Scale scale(grid.scale().size, way.coarseness * grid.scale().tolerance);
  const std::vector<Box3> boxes = boxes_of_faces(complex, assignment);
  std::vector<Index> origins;
  std::vector<Carrier> surfaces;
  std::vector<Box3> extents;
  for (Index i = 0; i < rims.size(); ++i) {
    if (grid.is_auxiliary(i) || rims[i] <= least_edge * scale.slack) continue;
    origins.push_back(i);
    const Carrier& surface = surfaces.emplace_back(grid.surfaces()[i]);
    // Only a doubly curved face can bulge out of the box around its edges.
    extents.push_back(surface.section().is_round() || boxes[i].isEmpty() ? grid.extent(i)
                                                                         : boxes[i]);
    // Where a face is left out, its neighbours must run on until they meet.
    for (Index other = 0; other < rims.size(); ++other) {
      if (rims[other] == 0 && !boxes[other].isEmpty() && boxes[other].intersects(boxes[i]))
        extents.back().extend(boxes[other]);
    }
  }
  CellComplex fresh(
      {std::move(surfaces), extents, inflated(grid.box(), box_margin * scale.slack), {}, scale}, {},
      budget);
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
  return {std::move(fresh), std::move(chosen), std::move(origins)};
}

}  // namespace wm::detail::curved
