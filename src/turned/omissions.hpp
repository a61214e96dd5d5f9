#pragma once
// Putting a name to the lines that are left over (Eliáš's internal islands, section 2.3.4.4.1).

#include <vector>

#include "turned/leftovers.hpp"

namespace wm::cad::turned {

/// Every leftover, in the omission that it belongs to.
[[nodiscard]] std::vector<Omission> name_omissions(const PartDrawing& drawing, const Body& body,
                                                   const Leftovers& leftovers);

}  // namespace wm::cad::turned
