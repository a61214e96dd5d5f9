#pragma once
/// \file
/// The forward direction: from a solid to its views, and whether it fits a drawing.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "wm/drawing.hpp"
#include "wm/solid.hpp"

namespace wm {

/// The view of a solid in one frame, with visible and hidden lines.
[[nodiscard]] View project(const Solid& solid, const Frame& frame, std::string name);

/// The drawing of a solid in the named standard views.
/// \throws InputError for a name that standard_frame() does not know.
[[nodiscard]] Drawing project(const Solid& solid,
                              const std::vector<std::string>& views = {"front", "top", "right"});

/// A stretch of line on which a solid and a drawing disagree.
struct Mismatch {
  std::size_t view = 0;                 ///< The position in Drawing::views.
  Vec2 from = Vec2::Zero();             ///< One end.
  Vec2 to = Vec2::Zero();               ///< The other end.
  std::optional<Visibility> drawn;      ///< What the drawing has there, if anything.
  std::optional<Visibility> projected;  ///< What the solid gives there, if anything.
};

/// Every place where the views of `solid` differ from `drawing`. Empty when it is a solution.
/// \throws InputError if validate() does.
[[nodiscard]] std::vector<Mismatch> check(const Solid& solid, const Drawing& drawing);

/// A sentence such as `front view, (0, 5) to (10, 5): drawn hidden, but the solid has no edge`.
[[nodiscard]] std::string describe(const Mismatch& mismatch, const Drawing& drawing);

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/projection.ipp"
#endif
