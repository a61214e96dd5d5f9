#pragma once
/// \file
/// A place where a solid and a drawing disagree.

#include <cstddef>
#include <optional>

#include "wm/curve.hpp"
#include "wm/visibility.hpp"

namespace wm {

/// A stretch of line on which a solid and a drawing disagree. With `drawn` alone the line is stray,
/// with `projected` alone it is missing, and with both it is of the wrong type.
struct Mismatch {
  std::size_t view = 0;                 ///< The position in Drawing::views.
  Vec2 from = Vec2::Zero();             ///< One end.
  Vec2 to = Vec2::Zero();               ///< The other end.
  std::optional<Visibility> drawn;      ///< What the drawing has there, if anything.
  std::optional<Visibility> projected;  ///< What the solid gives there, if anything.
  PlaneCurve shape;                     ///< The stretch itself, from `from` to `to`.
  /// Whether it is the region beside the stretch that disagrees: that is hatched but not cut if
  /// `drawn` is set, and cut but not hatched if `projected` is.
  bool hatching = false;
};

}  // namespace wm
