#pragma once
// What lies between the viewer and the edges on one line of a view.

#include "curved/cells/complex.hpp"

namespace wm::detail::curved {

/// Runs just beside a line of the view, since on the line it would run along faces. One side is
/// enough: material that touches it from the other has an edge of its own there, and a nearer one.
class SightLine {
public:
  /// Passes `point`, where the line has this tangent, and ends at the depth `farthest`.
  SightLine(const CellComplex& complex, const Sketch& sketch, const Vec3& point,
            const Vec3& tangent, double farthest);

  /// The blocks in front of a point of an edge that no earlier call gave. Call it nearest first.
  [[nodiscard]] std::vector<BlockId> advance_to(const CellEdge& edge, const Vec3& point);

private:
  [[nodiscard]] bool has_arrived(const Grid::Entry& entry, const CellEdge& edge,
                                 double depth) const;

  const CellComplex& complex_;
  Vec3 sight_;
  Vec3 foot_;
  double offset_;
  std::vector<Grid::Entry> entries_;
  std::size_t next_ = 0;
  std::vector<BlockId> passed_{outside_block};
};

}  // namespace wm::detail::curved
