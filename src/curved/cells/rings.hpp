#pragma once
// The faces and edges of a DecisionProblem on cells, as the solid has them and as a view sees them.

#include <unordered_map>

#include "curved/cells/complex.hpp"

namespace wm::detail::curved {

/// Each distinct face and edge is added once, since many edges of cells share a ring of blocks.
class CellRings {
public:
  /// Adds the volumes, and the solid's own faces and edges. The complex must outlive this.
  CellRings(const CellComplex& complex, DecisionProblem& problem);

  /// The edge of the problem that exists when the solid has a crease there; not valid if it never
  /// has.
  [[nodiscard]] EdgeId crease(Index edge) const { return creases_[edge]; }
  /// The edge that exists when a view must draw this one, or with `optional` when it may. Not valid
  /// if it never does.
  [[nodiscard]] EdgeId in_view(Index index, const Sketch& sketch, bool optional);

private:
  struct Ring {
    DecisionProblem::Edge edge;
    std::vector<const CellSpoke*> spokes;
  };

  [[nodiscard]] Ring ring_of(const CellEdge& edge, const Sketch* section);
  FaceId face_between(Index surface, BlockId front, BlockId back, bool cut);
  template <class IsFlat>
  EdgeId add(Ring ring, bool duplicate, const IsFlat& is_flat);

  const CellComplex& complex_;
  DecisionProblem& problem_;
  std::vector<EdgeId> creases_;
  std::unordered_map<std::uint64_t, FaceId> faces_;
  std::unordered_map<std::uint64_t, EdgeId> edges_;
  std::unordered_map<std::uint64_t, bool> silhouettes_;
};

/// The surface of an edge that is the plane by which a section cuts there, if there is one.
[[nodiscard]] Index cutting_surface(const Grid& grid, const CellEdge& edge, const Sketch& sketch);

}  // namespace wm::detail::curved
