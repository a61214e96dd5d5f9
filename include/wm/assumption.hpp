#pragma once
/// \file
/// What a solid has that no view shows.

#include <string>
#include <vector>

#include "wm/geometry.hpp"

namespace wm {

/// Something that was taken for granted, since the drawing leaves it open.
struct Assumption {
  std::string message;                   ///< `4 holes of 5 mm are taken to go through.`
  std::vector<std::vector<Vec3>> paths;  ///< Lines on the solid that mark the place, if it has one.
};

}  // namespace wm
