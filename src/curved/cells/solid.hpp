#pragma once
// From a choice of cells to the facets of that one solid.

#include <functional>

#include "curved/arrangement.hpp"
#include "curved/cells/complex.hpp"

namespace wm::detail::curved {

/// How closely a boundary must follow the blocks.
enum class Fidelity {
  exact,  ///< Within the tolerance.
  near,   ///< Where its faces do not close, it may lack the smallest of them.
};

/// Passes to `use` the boundary of the solid blocks: an arrangement whose finite blocks are the
/// connected pieces of the solid. While the facets do not close, or `use` throws GeometryError, the
/// cells are cut again in another way.
/// \throws the first GeometryError if no way will do.
void trace_solid(const CellComplex& complex, const Assignment& assignment, Fidelity fidelity,
                 const Budget& budget, const std::function<void(Arrangement&)>& use);

}  // namespace wm::detail::curved
