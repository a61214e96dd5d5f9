#pragma once
// Blocks that are thinner than a rough drawing can show.

#include <optional>

#include "wm/cad/curved_blocks.hpp"
#include "wm/solve.hpp"

namespace wm::detail {

/// Where surfaces graze, each sliver between them may be solid or not, which doubles the count.
/// This finds the best solution that builds and fits, and adds fillings that keep the slivers as
/// they are in it, as far as that leaves every thicker block its choice.
/// \returns that solution, or nothing if there are no such slivers.
/// \throws GeometryError if none of the best few solutions gives a solid that fits.
[[nodiscard]] std::optional<Answer> settle_slivers(cad::CurvedStages& stages,
                                                   const Drawing& drawing,
                                                   const search::Options& options);

}  // namespace wm::detail
