#pragma once
// Which hatched view belongs to which cutting line, and how it is turned on the sheet.

#include <vector>

#include "sheet/alignment.hpp"
#include "sheet/clusters.hpp"

namespace wm::io::detail {

/// Gives each cutting line its section, which is one of the views or else one of the `loose`
/// clusters, and turns that to look along the arrows. Returns how many sections lie where a view
/// from the opposite side belongs.
std::size_t attach_sections(std::vector<NamedView>& views, const std::vector<const Cluster*>& loose,
                            const SortedSheet& sheet);

}  // namespace wm::io::detail
