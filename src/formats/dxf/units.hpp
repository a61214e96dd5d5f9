#pragma once
// The values of `$INSUNITS`.

#include <string_view>

#include "wm/geometry.hpp"

namespace wm::io::detail {

/// A unit that DXF knows, in terms of the nearest that wm knows.
struct DxfUnit {
  std::string_view name;  ///< In the plural.
  Unit unit = Unit::unknown;
  double factor = 1;  ///< One of it, in `unit`.
};

/// The unit with this number. It is Unit::unknown for 0, and for a number that stands for none.
[[nodiscard]] DxfUnit dxf_unit(int insunits);

/// The number that `$INSUNITS` has for the unit.
[[nodiscard]] int insunits_of(Unit unit);

}  // namespace wm::io::detail
