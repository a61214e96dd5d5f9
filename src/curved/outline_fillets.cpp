// Recognising a rolling-ball fillet in a spline surface of the kernel.

#include <Adaptor3d_Surface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <cmath>

#include "curved/outline.hpp"
#include "kernel/kernel.hpp"

namespace wm::detail::curved::forward {
namespace {

// Of the slack. CAD programs keep the spline of a fillet much closer to the pipe than this.
constexpr double widest_fillet_error = 0.05;
constexpr int fewest_stations = 16;

// A spline surface, with u as the way along it whichever coordinate that is.
class Strip {
public:
  Strip(Handle(Geom_BSplineSurface) spline, bool along_u)
      : spline_(std::move(spline)), along_u_(along_u) {
    const TColStd_Array1OfReal& knots = along_u ? spline_->UKnots() : spline_->VKnots();
    const TColStd_Array1OfReal& others = along_u ? spline_->VKnots() : spline_->UKnots();
    across_ = {others.First(), others.Last()};
    const int parts = 1 + (fewest_stations - 1) / (knots.Size() - 1);
    for (int i = knots.Lower(); i < knots.Upper(); ++i) {
      for (int part = 0; part < parts; ++part)
        places_.push_back(std::lerp(knots(i), knots(i + 1), static_cast<double>(part) / parts));
    }
    places_.push_back(knots.Last());
  }

  [[nodiscard]] std::optional<Carrier> pipe(const Scale& scale) const {
    const double allowed = std::max(scale.reach, widest_fillet_error * scale.slack);
    cad::Fillet fillet;
    for (const double u : places_) {
      const std::optional<SpaceCurve> arc = arc_at(u);
      if (!arc) continue;  // The strip narrows to a point.
      if (fillet.stations.empty()) fillet.radius = arc->a().norm();
      if (std::abs(arc->a().norm() - fillet.radius) > scale.slack) return std::nullopt;
      fillet.stations.push_back(station_at(u, *arc, fillet.radius));
    }
    if (!is_usable(fillet) || fillet.radius > scale.size) return std::nullopt;
    const Carrier surface(fillet, scale);
    for (std::size_t i = 1; i < places_.size(); ++i) {
      const double u = (places_[i - 1] + places_[i]) / 2;
      const std::optional<SpaceCurve> arc = arc_at(u);
      for (const double share : {0.2, 0.7}) {
        const double gap = surface.distance(at(u, share));
        // Round a tight bend, the margin of the strip may lie inside the pipe.
        const bool is_inside = gap < 0 && arc && arc->touches(at(u, share), allowed) &&
                               std::abs(arc->a().norm() - fillet.radius) <= allowed;
        if (!(std::abs(gap) <= allowed) && !is_inside) return std::nullopt;
      }
    }
    return surface;
  }

private:
  [[nodiscard]] Vec3 at(double u, double share) const {
    const double v = across_.at(share);
    return cad::detail::to_vec3(along_u_ ? spline_->Value(u, v) : spline_->Value(v, u));
  }

  // The circle through the ends and the middle of a curve across the strip, from that middle.
  [[nodiscard]] std::optional<SpaceCurve> arc_at(double u) const {
    const Vec3 middle = at(u, 0.5);
    const Vec3 a = at(u, 0) - middle;
    const Vec3 b = at(u, 1) - middle;
    const Vec3 normal = a.cross(b);
    if (!(normal.norm() > tangent_angle * a.norm() * b.norm())) return std::nullopt;
    const Vec3 inward = circle_centre(a, Vec3::Zero(), b);
    return SpaceCurve::conic(middle + inward, -inward, inward.cross(normal.normalized()));
  }

  [[nodiscard]] cad::Fillet::Station station_at(double u, const SpaceCurve& arc,
                                                double radius) const {
    const double step = 1e-4 * (places_.back() - places_.front());
    const Vec3 onward =
        at(std::min(u + step, places_.back()), 0.5) - at(std::max(u - step, places_.front()), 0.5);
    const Vec3 heading = arc.a().cross(arc.b()).normalized();
    const Vec3 centre = arc.start() - radius * arc.a().normalized();
    // The middle of the arc tells the sides of a half circle apart.
    const auto side = [&](double share) -> Vec3 {
      return ((at(u, share) - centre).normalized() + tangent_angle * arc.a().normalized())
          .normalized();
    };
    return {centre, std::copysign(1.0, heading.dot(onward)) * heading, {side(0), side(1)}};
  }

  Handle(Geom_BSplineSurface) spline_;
  bool along_u_;
  Range across_;
  std::vector<double> places_;
};

}  // namespace

std::optional<Carrier> pipe_of(const Adaptor3d_Surface& surface, const Scale& scale) {
  if (surface.GetType() != GeomAbs_BSplineSurface) return std::nullopt;
  if (auto pipe = Strip(surface.BSpline(), true).pipe(scale)) return pipe;
  return Strip(surface.BSpline(), false).pipe(scale);
}

}  // namespace wm::detail::curved::forward
