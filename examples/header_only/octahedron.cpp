#include "octahedron.hpp"

#include <array>

wm::Drawing octahedron_views() {
  // Each view is a square on its corner, with both diagonals.
  const std::array<wm::Vec2, 4> corners{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  wm::Drawing drawing;
  for (const char* name : {"front", "top", "right"}) {
    wm::View view{.name = name, .frame = *wm::standard_frame(name)};
    for (std::size_t i = 0; i < corners.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) view.lines.push_back({corners[i], corners[k]});
    }
    drawing.views.push_back(view);
  }
  wm::validate(drawing);
  return drawing;
}
