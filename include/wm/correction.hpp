#pragma once
/// \file
/// What must change in a drawing for a closest solid to fit it.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "wm/geometry.hpp"

namespace wm {

/// One change to a drawing. It concerns one line, or several that hang together.
struct Correction {
  /// What is wrong with the drawing.
  enum class Kind {
    missing,           ///< The solid has a line that is not drawn, or not to its end.
    stray,             ///< A line is drawn that the solid does not have.
    wrong_visibility,  ///< A hidden line is drawn visible, or the other way round.
    moved,             ///< A line is drawn a little off its place, or with another radius.
    hatching,          ///< The hatching beside a line differs from the cut.
  };

  Kind kind = Kind::stray;                   ///< What is wrong.
  std::size_t view = 0;                      ///< The position in Drawing::views.
  std::vector<std::vector<Vec2>> drawn;      ///< Polylines to take out of that view.
  std::vector<std::vector<Vec2>> corrected;  ///< Polylines to put in.
  std::optional<Vec2> on_sheet;              ///< A point of it on the sheet, if there is one.
  std::string source;                        ///< The Line::source of what is drawn, if any.
  std::string message;  ///< `top view: the hidden line from (0, 5) to (9, 5) is missing`.
};

}  // namespace wm
