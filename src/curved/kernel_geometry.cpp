#include "curved/kernel_geometry.hpp"

#include <Geom_BSplineCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>

#include "kernel/kernel.hpp"

namespace wm::detail::curved {
namespace {

using cad::detail::to_dir;
using cad::detail::to_pnt;

gp_Ax2 axes_of(const Vec3& centre, const Vec3& a, const Vec3& b) {
  return {to_pnt(centre), to_dir(a.cross(b)), to_dir(a)};
}

// The spans join with equal velocities, so the points between them need not be poles.
Handle(Geom_Curve) kernel_spline(const std::vector<Span>& spans) {
  const int count = static_cast<int>(spans.size());
  TColgp_Array1OfPnt poles(1, 2 * count + 2);
  TColStd_Array1OfReal knots(1, count + 1);
  TColStd_Array1OfInteger repeats(1, count + 1);
  repeats.Init(2);
  repeats(1) = repeats(count + 1) = 4;
  poles(1) = to_pnt(spans.front().control[0]);
  poles(2 * count + 2) = to_pnt(spans.back().control[3]);
  knots(1) = spans.front().range.from;
  for (int i = 0; i < count; ++i) {
    poles(2 * i + 2) = to_pnt(spans[i].control[1]);
    poles(2 * i + 3) = to_pnt(spans[i].control[2]);
    knots(i + 2) = spans[i].range.to;
  }
  return new Geom_BSplineCurve(poles, knots, repeats, 3);
}

// A whole ellipse may cross the axis, and the kernel cannot then tell the two sheets apart.
Handle(Geom_Surface) turned_about(const gp_Ax1& axis, const SpaceCurve& meridian) {
  const Range range = meridian.range();
  return new Geom_SurfaceOfRevolution(
      meridian.kind() == SpaceCurve::Kind::conic
          ? Handle(Geom_Curve)(
                new Geom_TrimmedCurve(kernel_curve(meridian), range.from, range.to, true, false))
          : kernel_curve(meridian),
      axis);
}

}  // namespace

Handle(Geom_Curve) kernel_curve(const SpaceCurve& curve) {
  if (curve.is_line()) return new Geom_Line(to_pnt(curve.origin()), to_dir(curve.a()));
  if (curve.kind() == SpaceCurve::Kind::spline) return kernel_spline(curve.spans());
  const gp_Ax2 axes = axes_of(curve.origin(), curve.a(), curve.b());
  if (curve.is_circle()) return new Geom_Circle(axes, curve.a().norm());
  return new Geom_Ellipse(axes, curve.a().norm(), curve.b().norm());
}

Handle(Geom_Surface) kernel_surface(const Carrier& surface) {
  const gp_Ax3 axes(to_pnt(surface.origin()), to_dir(surface.axis()), to_dir(surface.x()));
  const Section& meridian = surface.section();
  switch (surface.kind()) {
    case Carrier::Kind::plane:
      return new Geom_Plane(axes);
    case Carrier::Kind::cylinder:
      return new Geom_CylindricalSurface(axes, surface.radius());
    case Carrier::Kind::cone:
      return new Geom_ConicalSurface(axes,
                                     std::atan2(meridian.direction.x(), meridian.direction.y()), 0);
    case Carrier::Kind::sphere:
      return new Geom_SphericalSurface(axes, surface.radius());
    case Carrier::Kind::extrusion:
      return new Geom_SurfaceOfLinearExtrusion(kernel_curve(surface.profile_curve()),
                                               axes.Direction());
    case Carrier::Kind::revolution:
      return turned_about(axes.Axis(), surface.meridian_curve(surface.x(), {}));
    case Carrier::Kind::torus:
      break;
  }
  if (meridian.base.x() >= meridian.radius) {
    return new Geom_ToroidalSurface(axes, meridian.base.x(), meridian.radius);
  }
  // The kernel's torus cannot tell the two sheets apart once its circle crosses the axis.
  const Range v = surface.v_range({});
  const SpaceCurve arc = surface.meridian_curve(surface.x(), v);
  const Handle(Geom_Curve) circle =
      new Geom_Circle(axes_of(arc.origin(), arc.a(), arc.b()), meridian.radius);
  return new Geom_SurfaceOfRevolution(new Geom_TrimmedCurve(circle, v.from, v.to, true, false),
                                      axes.Axis());
}

}  // namespace wm::detail::curved
