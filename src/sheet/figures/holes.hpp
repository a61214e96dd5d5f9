#pragma once
// What hole notes say and no view shows, drawn into the views as hidden lines.

#include <vector>

#include "sheet/figures/scale.hpp"

namespace wm::io::detail::figures {

/// A hole note, and where it points in a view at true size.
struct PlacedNote {
  const Figure* figure = nullptr;
  std::size_t view = 0;
  Straight span;      ///< A diameter; or a point, for a leader that ends at no circle.
  bool round = true;  ///< Whether that is one of a circle, and not a dimension line.
};

/// Adds the walls and floors of blind holes, counterbores and countersinks to a view that omits its
/// hidden lines, with an assumption for each note. Points within `reach` coincide.
void draw_noted_holes(Reading& reading, const std::vector<PlacedNote>& notes, const Scale& scale,
                      double reach);

}  // namespace wm::io::detail::figures
