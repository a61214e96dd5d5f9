#pragma once

#include <vector>

#include "removal/cutter.hpp"
#include "removal/probe.hpp"

namespace wm::cad::detail {

/// The solid to be made, and the means to work around it.
struct Job {
  Solid solid;
  Solid stock;
  RayCaster caster;  ///< Aimed at the solid.
  Cutter cutter;
  double nudge = 0;  ///< A step that is sure to leave a face, and too short to reach another.
};

/// Divides waste into what a tool reaches from the frame's viewer (chosen) and what the solid
/// covers. The two meet along curtains that hang from the solid's overhangs.
/// \throws GeometryError if the kernel cannot cut along them.
[[nodiscard]] Division divide_by_shadow(const Job& job, const Pieces& waste, const Frame& frame);

}  // namespace wm::cad::detail
