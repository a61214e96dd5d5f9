#pragma once
// Filling the gallery, for solids of any kind.

#include <cstddef>
#include <functional>
#include <span>
#include <string>

#include "wm/io/report.hpp"

namespace wm::io::detail {

/// The solution at this position in the list, with its blocks but without its differences.
using SolutionAt = std::function<Report::Solution(std::size_t)>;

/// The figure of the union of some blocks, which are sorted.
using FigureOfBlocks = std::function<Figure(std::span<const BlockId>)>;

/// Replaces Report::solutions with as many of `count` solutions as a page can hold, and marks
/// where they differ. If some are left out, Report::count and Report::status say so.
void fill_gallery(Report& report, std::size_t count, const SolutionAt& solution_at,
                  const FigureOfBlocks& figure_of);

/// The Report::Solution::remark for a solid with these properties.
[[nodiscard]] std::string remark_on(std::size_t pieces, std::size_t cavities, bool touches_itself);

}  // namespace wm::io::detail
