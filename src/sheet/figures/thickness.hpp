#pragma once
// A flat part that has one view.

#include "wm/io/reading.hpp"

namespace wm::io::detail::figures {

/// Adds two views from the side to a reading with one view, as those of a plate that is cut square
/// along every line of it. Their lines do not say what is hidden.
void add_edge_views(Reading& reading, double thickness);

}  // namespace wm::io::detail::figures
