#pragma once
// The parts from which the report of each route is made.

#include <span>
#include <vector>

#include "wm/cad/reconstruct.hpp"
#include "wm/io/report.hpp"

namespace wm::cad::detail {

/// The surface and the edges of a solid; nothing for an empty one.
[[nodiscard]] io::Figure figure_of(const Solid& solid);

/// Adds the triangles and lines of `part` to `whole`.
void append_figure(io::Figure& whole, const io::Figure& part);

/// The part of a surface that lies within its extent.
[[nodiscard]] io::Figure patch_of(const Surface& surface);

[[nodiscard]] std::vector<io::Report::Stage> report_stages(const CurvedStages& stages);
[[nodiscard]] std::vector<io::Report::Stage> report_stages(const TurnedPart& part);

/// The union of some blocks; it may be none.
[[nodiscard]] io::Figure figure_of(const CurvedStages& stages, std::span<const BlockId> blocks);
[[nodiscard]] io::Figure figure_of(const TurnedPart& part, std::span<const BlockId> blocks);

/// Each feature, with the material that it takes from what the earlier ones leave.
[[nodiscard]] std::vector<io::Report::Feature> report_features(const CsgTree& tree);

}  // namespace wm::cad::detail
