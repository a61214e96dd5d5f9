#include "curved/cells/recut.hpp"

#include <cmath>

#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// In slacks. A surface whose faces have less edge than this bounds only cells that are too thin.
constexpr double least_edge = 8;
// Enough points to outvote a few that fall into thin cells.
constexpr int most_points_in_a_block = 24;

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
  Scale scale = grid.scale();
  for (double* limit : {&scale.tolerance, &scale.reach}) *limit *= way.coarseness;
  scale.slack = std::max(scale.slack, scale.reach);
  std::vector<Carrier> surfaces;
  std::vector<Box3> extents;
  for (Index i = 0; i < lengths.size(); ++i) {
    if (grid.is_auxiliary(i) || lengths[i] <= least_edge * grid.scale().slack) continue;
    surfaces.push_back(grid.surfaces()[i]);
    extents.push_back(grid.extent(i));
  }
  return {std::move(surfaces), extents, inflated(grid.box(), box_margin * scale.slack), {}, scale};
}

// The point at some distance from an edge, halfway between a spoke and the next.
Vec3 within_wedge(const CellEdge& edge, std::size_t spoke, const Vec3& tangent, double distance) {
  constexpr double widest_cusp = 0.2;  // In radians.
  const Departure& from = edge.ring[spoke];
  const Departure& to = edge.ring[(spoke + 1) % edge.ring.size()];
  const Vec3 onward = tangent.cross(from.inward);
  double angle = std::atan2(to.inward.dot(onward), to.inward.dot(from.inward));
  if (angle < -widest_cusp) angle += full_turn;
  const double bend = angle < widest_cusp ? (from.curl + to.curl) * distance / 4 : 0;
  return edge.point + distance * (Eigen::AngleAxisd(angle / 2 + bend, tangent) * from.inward);
}

}  // namespace

Recut recut(const CellComplex& complex, const Assignment& assignment, Recutting way) {
  CellComplex fresh(grid_of_used(complex, assignment, way), {}, {});
  const Scale& scale = fresh.grid.scale();
  IdVector<BlockId, double> votes(fresh.volumes.size());
  IdVector<BlockId, int> points(fresh.volumes.size());
  // The farther from its edge a point is, the more of the block it speaks for.
  for (double distance = scale.size / 13; distance > scale.reach; distance /= 3) {
    for (const CellEdge& edge : fresh.edges) {
      if (edge.ring.empty()) continue;
      const SpaceCurve& curve = fresh.curves[edge.curve].curve;
      const Vec3 tangent = curve.tangent(curve.closest(edge.point).t);
      for (std::size_t i = 0; i < edge.ring.size(); ++i) {
        const BlockId block = fresh.blocks[edge.ring[i].cell];
        if (block == outside_block || points[block] >= most_points_in_a_block) continue;
        const Vec3 point = within_wedge(edge, i, tangent, distance);
        const std::optional<BlockId> old =
            fresh.block_at(point) == block ? complex.block_at(point) : std::nullopt;
        if (!old) continue;
        ++points[block];
        votes[block] += assignment.is_solid(*old) ? distance : -distance;
      }
    }
  }
  Assignment chosen(votes.size());
  for (const BlockId block : votes.ids()) chosen.set(block, votes[block] > 0);
  return {std::move(fresh), std::move(chosen)};
}

}  // namespace wm::detail::curved
