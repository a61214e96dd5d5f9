#pragma once
// From a choice of cells to the facets of that one solid.

#include <functional>

#include "curved/arrangement.hpp"
#include "curved/cells/complex.hpp"
#include "wm/error.hpp"

namespace wm::detail::curved {

/// How closely a boundary must follow the blocks.
enum class Fidelity {
  exact,  ///< Within the tolerance.
  close,  ///< Where its faces do not close, it may lack the smallest, up to a hundredth of its
          ///< volume.
  near,   ///< The same, up to a seventh.
};

/// The faces of a solid do not close.
class OpenBoundary : public GeometryError {
public:
  struct Gap {
    Vec3 place;
    std::vector<Index> surfaces;  ///< That meet there.
  };

  /// There must be a gap.
  explicit OpenBoundary(std::vector<Gap> gaps);

  [[nodiscard]] const std::vector<Gap>& gaps() const { return gaps_; }

private:
  std::vector<Gap> gaps_;
};

/// Passes to `use` the boundary of the solid blocks: an arrangement whose finite blocks are the
/// connected pieces of the solid. While the facets do not close, or `use` throws GeometryError, the
/// cells are cut again in another way.
/// \throws GeometryError if no way will do: OpenBoundary with the fewest gaps, if faces were open.
void trace_solid(const CellComplex& complex, const Assignment& assignment, Fidelity fidelity,
                 const Budget& budget, const std::function<void(Arrangement&)>& use);

/// The ends of the shortest edges of a solid, and of those between nearly tangent faces. A kernel
/// that refuses a solid does not say where, but it is mostly at one of these.
[[nodiscard]] std::vector<Vec3> frail_places(const CellComplex& complex,
                                             const Assignment& assignment);

}  // namespace wm::detail::curved
