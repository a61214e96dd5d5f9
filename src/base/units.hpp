#pragma once
// The sizes of the units of length.

#include <array>
#include <cstddef>

#include "wm/geometry.hpp"

namespace wm::io::detail {

/// How many millimetres the unit has. An unknown one is taken for a millimetre.
[[nodiscard]] constexpr double millimetres_in(Unit unit) {
  constexpr std::array<double, 7> sizes{1, 1e-3, 1, 10, 1000, 25.4, 304.8};
  return sizes[static_cast<std::size_t>(unit)];
}

}  // namespace wm::io::detail
