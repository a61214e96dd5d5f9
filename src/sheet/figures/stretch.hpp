#pragma once
// Broken views: a long part is drawn with its middle left out, and only a figure gives its length.

#include <vector>

#include "wm/io/reading.hpp"

namespace wm::io::detail::figures {

/// A measurement whose figure is longer than its line.
struct Shortfall {
  std::size_t measurement = 0;
  std::size_t view = 0;
};

/// Puts back into the views what was left out between their break lines, so far as figures span the
/// gaps; those measurements then agree. Warns of a gap that no figure spans. Points within `reach`
/// coincide.
void restore_breaks(Reading& reading, const std::vector<Shortfall>& shortfalls, double reach);

}  // namespace wm::io::detail::figures
