#include "curved/carving/site.hpp"

#include <limits>

namespace wm::detail::curved {

Site::Site(const CellComplex& cells, const Sketches& drawing, const PlacedProblem& demands)
    : complex(cells),
      sketches(drawing),
      placed(demands),
      problem(demands.problem),
      probes(probes_in(cells, 3)),
      centres(probes.size(), Vec3::Zero()) {
  for (const CellEdge& edge : complex.edges) {
    for (const CellSpoke& spoke : edge.ring) {
      const BlockId block = complex.blocks[spoke.cell];
      centres[block.index()] = probes[block].empty() ? edge.point : probes[block][0].point;
    }
  }
  for (const Vec3& centre : centres) slots.push_back(complex.grid.slot_at(centre));
  walls = Lists<Wall>::gather(centres.size(), [&](const auto& put) {
    for (const FaceId id : problem.faces.ids()) {
      const DecisionProblem::Face& face = problem.faces[id];
      if (face.cut) continue;
      put(face.front.index(), Wall{id.index(), face.back.index(), face.surface.index()});
      put(face.back.index(), Wall{id.index(), face.front.index(), face.surface.index()});
    }
  });
}

std::vector<Index> Site::blocks_along(const Vec3& point, const Vec3& sight) const {
  constexpr double far = std::numeric_limits<double>::max();
  std::vector<Index> blocks{0};
  for (const Grid::Entry& entry : complex.grid.along(point, sight, {-far, far})) {
    const std::optional<Index> cell = complex.cell_of(entry.cell);
    if (cell && complex.blocks[*cell].index() != blocks.back())
      blocks.push_back(complex.blocks[*cell].index());
  }
  if (blocks.back() != 0) blocks.push_back(0);
  return blocks;
}

}  // namespace wm::detail::curved
