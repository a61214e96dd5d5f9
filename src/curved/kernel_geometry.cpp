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
#include <cmath>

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

// STEP keeps only whole ellipses, and a reader picks its own half of one that crosses the axis. So
// the meridian is a spline with the same parameter, within 1e-8 of its size.
Handle(Geom_Surface) turned_about(const gp_Ax1& axis, const SpaceCurve& meridian) {
  if (meridian.kind() != SpaceCurve::Kind::conic)
    return new Geom_SurfaceOfRevolution(kernel_curve(meridian), axis);
  constexpr double widest_span = 0.04;
  const Range range = meridian.range();
  const double count = std::ceil(range.width() / widest_span);
  std::vector<Span> spans;
  for (int i = 0; i < count; ++i) {
    const Range span{range.at(i / count), range.at((i + 1) / count)};
    spans.emplace_back(span, meridian.at(span.from), meridian.velocity(span.from),
                       meridian.at(span.to), meridian.velocity(span.to));
  }
  return new Geom_SurfaceOfRevolution(kernel_spline(spans), axis);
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
