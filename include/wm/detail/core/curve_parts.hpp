#pragma once
// Places on a PlaneCurve, and parts of it. A *share* runs from 0 at its start to 1 at its end.

#include <vector>

#include "wm/curve.hpp"

namespace wm::detail {

[[nodiscard]] Vec2 point_on_curve(const PlaneCurve& shape, double share);

/// The part between two shares, of which `from` is the smaller.
[[nodiscard]] PlaneCurve part_of_curve(const PlaneCurve& shape, double from, double to);

/// A corner of a polyline that follows a curve.
struct Station {
  double share = 0;
  Vec2 point;
};

/// From end to end, with chords that stay within `deviation` of the curve.
[[nodiscard]] std::vector<Station> stations_along(const PlaneCurve& shape, double deviation);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/curve_parts.ipp"
#endif
