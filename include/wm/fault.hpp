#pragma once
/// \file
/// A line of a drawing that is at fault.

#include <cstddef>
#include <string>
#include <vector>

#include "wm/geometry.hpp"

namespace wm {

/// A line that cannot be reconciled with the rest of the drawing.
struct Fault {
  /// What is wrong with it.
  enum class Kind {
    open_outline,     ///< It ends without meeting another line.
    no_counterpart,   ///< Nothing in another view lines up with it.
    must_be_visible,  ///< It is drawn hidden, but no material can lie in front of it.
    must_be_hidden,   ///< It is drawn visible, but material must lie in front of it.
    conflict,         ///< No solid has it together with the other lines that are named.
    unexplained,      ///< No supported surface accounts for it (curved parts).
  };

  Kind kind = Kind::conflict;  ///< What is wrong.
  std::size_t view = 0;        ///< The position in Drawing::views.
  std::vector<Vec2> path;      ///< The line in that view: its two ends, or points along a curve.
  std::string source;          ///< As Line::source.
  std::string message;         ///< A sentence that gives the view, coordinates, source and reason.
};

}  // namespace wm
