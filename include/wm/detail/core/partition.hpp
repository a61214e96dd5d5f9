#pragma once

#include "wm/detail/core/polygons.hpp"
#include "wm/virtual_blocks.hpp"

namespace wm::detail {

/// The regions into which faces that meet only along their edges divide space.
/// \throws GeometryError if the faces do not fit together.
VirtualBlocks partition_space(const Polygons& polygons, Tolerance tolerance, const Budget& budget);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/virtual_blocks.ipp"
#endif
