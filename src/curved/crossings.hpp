#pragma once

#include <vector>

#include "base/effort.hpp"
#include "curved/space_curve.hpp"

namespace wm::detail::curved {

/// A point that two curves share.
struct Crossing {
  double s = 0;     ///< On the first.
  double t = 0;     ///< On the second.
  double sine = 0;  ///< Of the angle between them; the smaller, the less certain the place.
};

/// Where two curves cross or touch, ends included. Stretches that they share give nothing.
[[nodiscard]] std::vector<Crossing> crossings(const SpaceCurve& a, const SpaceCurve& b,
                                              double reach, Effort* effort = nullptr);

}  // namespace wm::detail::curved
