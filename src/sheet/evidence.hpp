#pragma once
// What aligned views say about one another, before any solid is built.

#include <cstddef>

#include "wm/drawing.hpp"

namespace wm::io::detail {

/// How many corners lie on the near side of the part's outline in one view, and yet have no visible
/// line in the view from that side. A sheet that is read in the wrong angle has such corners.
[[nodiscard]] std::size_t count_unseen_corners(const Drawing& drawing);

/// Whether a view is seen to leave lines out.
enum class Omits {
  nothing,      ///< As far as the other views tell.
  repetitions,  ///< It lacks the sides of some round feature, but has those of an equal one.
  features,     ///< It lacks the sides of a round feature altogether.
};

/// A circle in one view has lines that end at its two sides in any view that draws every edge.
[[nodiscard]] Omits what_is_omitted(const Drawing& drawing, std::size_t view);

}  // namespace wm::io::detail
