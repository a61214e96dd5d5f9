#pragma once

#include "core/polygons.hpp"

namespace wm::detail {

/// The regions into which faces that meet only along their edges divide space.
/// \throws GeometryError if the faces do not fit together.
VirtualBlocks partition_space(const Polygons& polygons, Tolerance tolerance, const Budget& budget);

}  // namespace wm::detail
