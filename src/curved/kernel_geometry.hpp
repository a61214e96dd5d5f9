#pragma once
// Curves and surfaces in the kernel's form, with the same parameters.

#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>

#include "curved/carrier.hpp"

namespace wm::detail::curved {

/// A conic must be on its axes.
[[nodiscard]] Handle(Geom_Curve) kernel_curve(const SpaceCurve& curve);

[[nodiscard]] Handle(Geom_Surface) kernel_surface(const Carrier& surface);

}  // namespace wm::detail::curved
