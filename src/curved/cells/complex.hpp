#pragma once
// The blocks for views that do not show every edge. No edge can be pruned for want of a line, so
// every cell of the surfaces is a block. Only edges are computed: each knows the cells around it
// from the order of its surfaces, and no face is traced until a solid has been chosen.

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "curved/cells/curves.hpp"
#include "curved/radial_order.hpp"
#include "wm/search/assignment.hpp"
#include "wm/search/decision_problem.hpp"

namespace wm::detail::curved {

/// A surface where it leaves an edge, and the cell between it and the next.
struct CellSpoke : Departure {
  Index surface = 0;
  Index cell = 0;
};

/// A part of a curve that no surface crosses.
struct CellEdge {
  Index curve = 0;
  Range range;
  Vec3 point;  ///< Where the ring was found.
  /// In radial order. Empty for a *sliver*: a part so close to another surface that the tolerance
  /// cannot tell on which side it lies. Slivers bear no demands.
  std::vector<CellSpoke> ring;
};

struct CellComplex {
  /// Cell 0 is everything outside the grid.
  CellComplex(Grid surfaces, std::span<const Sketch> views, const Budget& budget);

  /// Nothing for a cell so thin that it has no edge.
  [[nodiscard]] std::optional<Index> cell_of(CellKey key) const;
  [[nodiscard]] std::optional<BlockId> block_at(const Vec3& point) const;
  /// The spokes of an edge that bound a solid.
  [[nodiscard]] std::vector<const CellSpoke*> spokes_on(const CellEdge& edge,
                                                        const Assignment& assignment) const;

  Grid grid;
  std::vector<GridCurve> curves;
  std::vector<CellEdge> edges;  ///< Curve by curve, in order along each.
  std::unordered_map<CellKey, Index> cells;
  /// Cells that only auxiliary surfaces divide are one block. So are all those beyond an outline.
  std::vector<BlockId> blocks;
  IdVector<BlockId, double> volumes;  ///< Rough.
};

}  // namespace wm::detail::curved
