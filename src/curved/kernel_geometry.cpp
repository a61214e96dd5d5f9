#include "curved/kernel_geometry.hpp"

#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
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

// The knots and their repeats for cubics that join with equal velocities.
std::pair<TColStd_Array1OfReal, TColStd_Array1OfInteger> cubic_knots(
    const std::vector<double>& values) {
  const int count = static_cast<int>(values.size());
  TColStd_Array1OfReal knots(1, count);
  TColStd_Array1OfInteger repeats(1, count);
  for (int i = 0; i < count; ++i) knots(i + 1) = values[i];
  repeats.Init(2);
  repeats(1) = repeats(count) = 4;
  return {knots, repeats};
}

// For each pole of such cubics: its knot, and how far along the tangent there it lies.
std::vector<std::pair<double, double>> cubic_poles(const std::vector<double>& knots) {
  std::vector<std::pair<double, double>> poles;
  for (std::size_t i = 0; i < knots.size(); ++i) {
    for (const std::size_t next : {i == 0 ? i : i - 1, std::min(i + 1, knots.size() - 1)})
      poles.emplace_back(knots[i], (knots[next] - knots[i]) / 3);
  }
  return poles;
}

// STEP has no pipes, so this is a bicubic spline.
Handle(Geom_Surface) kernel_pipe(const Pipe& pipe, bool follows_strip) {
  constexpr double widest_step = 0.2;  // In radians; a cubic then strays by 4e-6 of the radius.
  const std::vector<double> along = pipe.spine().knots();
  std::vector<double> around;
  const double steps = std::ceil(pipe.angles().width() / widest_step);
  for (int i = 0; i <= steps; ++i) around.push_back(pipe.angles().at(i / steps));
  const auto rows = cubic_poles(along);
  const auto columns = cubic_poles(around);
  TColgp_Array2OfPnt poles(1, static_cast<int>(rows.size()), 1, static_cast<int>(columns.size()));
  const Range whole = pipe.spine().range();
  for (int i = 0; i < std::ssize(rows); ++i) {
    const auto [u, ahead] = rows[i];
    const double step = 1e-6 * whole.width();
    const Range near{std::max(whole.from, u - step), std::min(whole.to, u + step)};
    const auto section_at = [&](double place) {
      return std::pair(pipe.cross_section(place), follows_strip ? pipe.width_share(place) : 1.0);
    };
    const std::array sections{section_at(near.from), section_at(u), section_at(near.to)};
    for (int j = 0; j < std::ssize(columns); ++j) {
      const auto pole_of = [&](const std::pair<SpaceCurve, double>& section) -> Vec3 {
        const auto& [arc, share] = section;
        const double v = share * columns[j].first;
        return arc.at(v) + share * columns[j].second * arc.velocity(v);
      };
      poles(i + 1, j + 1) =
          to_pnt(pole_of(sections[1]) +
                 ahead * (pole_of(sections[2]) - pole_of(sections[0])) / near.width());
    }
  }
  const auto [u_knots, u_repeats] = cubic_knots(along);
  const auto [v_knots, v_repeats] = cubic_knots(around);
  return new Geom_BSplineSurface(poles, u_knots, v_knots, u_repeats, v_repeats, 3, 3);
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
    case Carrier::Kind::pipe:
      return kernel_pipe(*surface.pipe(), false);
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

bool keeps_to_strip(const Pipe& pipe, const SpaceCurve& edge) {
  constexpr int samples = 16;
  for (int i = 0; i <= samples; ++i) {
    const Vec2 uv = pipe.uv(edge.at_share(static_cast<double>(i) / samples));
    if (std::abs(uv.y()) >= pipe.width_share(uv.x()) * pipe.angles().to) return false;
  }
  return true;
}

}  // namespace

Handle(Geom_Curve) kernel_curve(const SpaceCurve& curve) {
  if (curve.is_line()) return new Geom_Line(to_pnt(curve.origin()), to_dir(curve.a()));
  if (curve.kind() == SpaceCurve::Kind::spline) return kernel_spline(curve.spans());
  const gp_Ax2 axes = axes_of(curve.origin(), curve.a(), curve.b());
  if (curve.is_circle()) return new Geom_Circle(axes, curve.a().norm());
  return new Geom_Ellipse(axes, curve.a().norm(), curve.b().norm());
}

KernelSurface::KernelSurface(const Carrier& carrier, const std::vector<const SpaceCurve*>& rim) {
  const Pipe* pipe = carrier.pipe();
  const auto is_within = [&](const SpaceCurve* edge) { return keeps_to_strip(*pipe, *edge); };
  if (pipe != nullptr && std::ranges::all_of(rim, is_within)) strip_ = pipe;
  handle_ = strip_ != nullptr ? kernel_pipe(*strip_, true) : kernel_surface(carrier);
}

Vec2 KernelSurface::coordinates(const Vec2& uv) const {
  return strip_ == nullptr ? uv : Vec2(uv.x(), uv.y() / strip_->width_share(uv.x()));
}

}  // namespace wm::detail::curved
