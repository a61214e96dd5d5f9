#pragma once
// Views that are named by the user or by their layers, rather than by where they lie.

#include <vector>

#include "sheet/alignment.hpp"

namespace wm::io::detail {

/// The regions of the views if the layers' names tell at least two apart, as in the sheets that
/// format_dxf() and format_svg() write. Otherwise none.
[[nodiscard]] std::vector<ViewRegion> regions_named_by_layers(const SortedSheet& sheet);

/// The lines in each region. There are two answers if one is called `side`: right, then left.
/// \throws InputError for an unknown or repeated name, or a region without lines.
[[nodiscard]] std::vector<std::vector<NamedView>> views_in_regions(
    const std::vector<ViewRegion>& regions, const Traces& edges, double reach);

}  // namespace wm::io::detail
