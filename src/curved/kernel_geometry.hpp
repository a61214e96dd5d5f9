#pragma once
// Curves and surfaces in the kernel's form.

#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>

#include "curved/carrier.hpp"

namespace wm::detail::curved {

/// With the same parameter. A conic must be on its axes.
[[nodiscard]] Handle(Geom_Curve) kernel_curve(const SpaceCurve& curve);

/// The surface of one face. It has the coordinates of its carrier, except that a fillet's follow
/// the sides of its strip if the face keeps within them. CAD programs take the bounds of a spline
/// face from the box of its coordinates, and would find the part too large otherwise.
class KernelSurface {
public:
  /// `rim` has the edges of the face. The carrier must outlive this.
  KernelSurface(const Carrier& carrier, const std::vector<const SpaceCurve*>& rim);

  [[nodiscard]] const Handle(Geom_Surface) & handle() const { return handle_; }
  /// From those of the carrier.
  [[nodiscard]] Vec2 coordinates(const Vec2& uv) const;

private:
  const Pipe* strip_ = nullptr;
  Handle(Geom_Surface) handle_;
};

}  // namespace wm::detail::curved
