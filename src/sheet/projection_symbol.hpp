#pragma once
// The two views of a truncated cone that say in which angle a sheet is drawn (ISO 5456-2).

#include <optional>

#include "sheet/trace.hpp"
#include "wm/io/read_options.hpp"

namespace wm::io::detail {

struct ProjectionSymbol {
  Angle angle = Angle::third;
  Box2 box;
};

/// The symbol among these lines; nothing if there is none, or if one of each kind is printed.
[[nodiscard]] std::optional<ProjectionSymbol> find_projection_symbol(const Traces& traces,
                                                                     const Tolerances& tolerances);

}  // namespace wm::io::detail
