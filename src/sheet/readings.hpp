#pragma once
// The readings of a sheet whose views are named: what each view shows, and within what tolerance.

#include <vector>

#include "sheet/naming.hpp"

namespace wm::io::detail {

/// The readings worth trying, the likeliest first.
[[nodiscard]] std::vector<Reading> readings_of(const std::vector<Proposal>& proposals,
                                               const SortedSheet& sheet, const ReadOptions& options,
                                               Unit unit);

}  // namespace wm::io::detail
