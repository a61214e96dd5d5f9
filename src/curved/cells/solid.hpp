#pragma once
// From a choice of cells to the facets of that one solid.

#include "curved/arrangement.hpp"
#include "curved/cells/complex.hpp"

namespace wm::detail::curved {

/// Fills an arrangement whose surfaces are the grid's with the boundary of the solid blocks. Its
/// finite blocks are the connected pieces of the solid.
/// \throws GeometryError if the facets do not close.
void trace_solid(const CellComplex& complex, const Assignment& assignment,
                 Arrangement& arrangement);

}  // namespace wm::detail::curved
