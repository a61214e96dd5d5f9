#pragma once

#include <vector>

#include "removal/shadow.hpp"

namespace wm::cad::detail {

/// Whether the solid lies just beneath some of this face of a piece that is open from `up`.
[[nodiscard]] bool is_floor(const Job& job, const TopoDS_Face& face, const Vec3& up);

/// Cuts waste that is open from the frame's viewer at the foot of each of its floors, and orders
/// the layers from the top down. Each entry is one layer, or several that cover one another.
[[nodiscard]] std::vector<Pieces> cut_into_layers(const Job& job, Pieces open, const Frame& frame);

}  // namespace wm::cad::detail
