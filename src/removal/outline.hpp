#pragma once

#include <vector>

#include "wm/cad/csg.hpp"

namespace wm::cad::detail {

/// The borders of the parts of a solid's surface that face the frame's viewer, as they appear in
/// the frame. Points closer than `resolution` are taken as one.
[[nodiscard]] std::vector<Contour> outline_of(const Solid& solid, const Frame& frame,
                                              double resolution, const Budget& budget);

/// The area within a contour; negative if it runs clockwise.
[[nodiscard]] double enclosed_area(const Contour& contour);

}  // namespace wm::cad::detail
