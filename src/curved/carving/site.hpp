#pragma once
// The blocks of a complex as things in space: where each is, and which it borders on.

#include <vector>

#include "curved/cells/demands.hpp"
#include "curved/cells/probes.hpp"
#include "wm/detail/search/formula.hpp"

namespace wm::detail::curved {

using search::detail::Lists;

/// Blocks are plain indices in the carving. The arguments must outlive this.
struct Site {
  /// A face, as seen from one of its blocks.
  struct Wall {
    Index face = 0;
    Index beyond = 0;
    Index surface = 0;
  };

  /// `demands` are as demands_on() gives them with `repair`.
  Site(const CellComplex& cells, const Sketches& drawing, const PlacedProblem& demands);

  [[nodiscard]] Index size() const { return walls.size(); }
  [[nodiscard]] double volume(Index block) const { return complex.volumes[BlockId{block}]; }
  /// The blocks that the sight line through a point passes, nearest first, the outside included.
  [[nodiscard]] std::vector<Index> blocks_along(const Vec3& point, const Vec3& sight) const;

  const CellComplex& complex;
  const Sketches& sketches;
  const PlacedProblem& placed;
  const DecisionProblem& problem;
  IdVector<BlockId, std::vector<Probe>> probes;
  std::vector<Vec3> centres;  ///< A point in each block, or on its edge if it is very thin.
  std::vector<Grid::Slot> slots;
  Lists<Wall> walls;
};

}  // namespace wm::detail::curved
