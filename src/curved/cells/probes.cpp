#include "curved/cells/probes.hpp"

#include <cmath>
#include <limits>

namespace wm::detail::curved {
namespace {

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

IdVector<BlockId, std::vector<Probe>> probes_in(const CellComplex& complex, std::size_t most) {
  const Scale& scale = complex.grid.scale();
  IdVector<BlockId, std::vector<Probe>> probes(complex.volumes.size());
  for (double distance = scale.size / 13; distance > scale.reach; distance /= 3) {
    for (const CellEdge& edge : complex.edges) {
      std::optional<Vec3> tangent;
      for (std::size_t i = 0; i < edge.ring.size(); ++i) {
        const BlockId block = complex.blocks[edge.ring[i].cell];
        if (block == outside_block || probes[block].size() >= most) continue;
        const SpaceCurve& curve = complex.curves[edge.curve].curve;
        if (!tangent) tangent = curve.tangent(curve.closest(edge.point).t);
        const Vec3 point = within_wedge(edge, i, *tangent, distance);
        if (complex.block_at(point) == block) probes[block].push_back({point, distance});
      }
    }
  }
  return probes;
}

bool is_exposed(const CellComplex& complex, const Assignment& assignment, const Sketch& view,
                const Vec3& point) {
  const Scope& scope = view.scope();
  if (!scope.frames(point)) return false;
  if (!scope.omits_hidden_lines() && scope.speaks_of(point)) return true;
  const CuttingPlane* plane = scope.cutting_plane_at(point);
  const double own = point.dot(view.sight());
  const double viewer = plane != nullptr ? plane->depth : std::numeric_limits<double>::max();
  const auto is_solid = [&](const Grid::Entry& entry) {
    const std::optional<Index> cell = complex.cell_of(entry.cell);
    return cell && assignment.is_solid(complex.blocks[*cell]);
  };
  return std::ranges::none_of(
      complex.grid.along(point, view.sight(), {std::min(own, viewer), std::max(own, viewer)}),
      is_solid);
}

}  // namespace wm::detail::curved
