#pragma once
// Recognises the parts that a repeated feature gives, so that only one of them is counted.

#include <cstddef>
#include <vector>

#include "wm/detail/search/parts.hpp"

namespace wm::search::detail {

/// For each part, the first whose clauses are the same but for the names and signs of the
/// variables; it may be the part itself. A copy can be missed, but never claimed wrongly.
[[nodiscard]] std::vector<std::size_t> find_originals(const Formula& formula,
                                                      const std::vector<Part>& parts, Meter& meter);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/copies.ipp"
#endif
