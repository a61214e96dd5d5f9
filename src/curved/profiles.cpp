// Surfaces from the ellipses and splines of a view: each is carried along the sight line, or turned
// about an axis that another view confirms. Those that show only where two faces meet give surfaces
// too, which are pruned as ghosts.

#include "curved/axes.hpp"
#include "curved/outline_images.hpp"
#include "curved/proposals.hpp"
#include "curved/smooth_curves.hpp"

namespace wm::detail::curved {
namespace {

constexpr std::array profile_probes{0.04, 0.2, off_centre, 0.62, 0.8, 0.96};
// In slacks. A shorter curve is a leftover of hidden-line removal.
constexpr double shortest_profile = 3;

// The plane of a side view as (u, v), or as (distance from an axis, height along it).
struct Chart2d {
  Vec3 origin = Vec3::Zero();
  Frame frame;

  [[nodiscard]] Vec3 placed_at(const Vec3& point) const {
    return origin + placed(frame, point.head<2>());
  }

  [[nodiscard]] SpaceCurve image_of(const SpaceCurve& curve) const {
    return curve.mapped(map_of_plane(origin, frame.u, frame.v).inverse()).flattened(Vec3::UnitZ());
  }
};

// Curves in one plane, no two of which run together.
class ProfileSet {
public:
  // `exact` are the lines and arcs in that plane, which have their own surfaces.
  ProfileSet(std::vector<SpaceCurve> exact, const Scale& scale)
      : exact_(std::move(exact)), scale_(scale) {}

  // Adds what is new of a curve.
  void add(const SpaceCurve& curve) {
    if (curve.is_closed(scale_.slack)) {
      for (const Range half : divided(curve.range(), {curve.range().at(0.5)}))
        add(curve.part(half));
      return;
    }
    if (is_covered(curve, exact_)) return;
    std::vector<double> cuts;
    for (const SpaceCurve& known : curves_) {
      for (const Vec3& end : {known.start(), known.end()}) {
        const Foot foot = curve.closest(end);
        const double spare = std::min((curve.start() - end).norm(), (curve.end() - end).norm());
        if (foot.distance <= scale_.slack && spare > scale_.slack) cuts.push_back(foot.t);
      }
    }
    std::vector<Range> fresh;
    for (const Range range : divided(curve.range(), cuts)) {
      if (!is_covered(curve.part(range), curves_)) append_range(fresh, range);
    }
    for (const Range range : fresh) {
      const SpaceCurve part = curve.part(range);
      if (part.length() > shortest_profile * scale_.slack)
        curves_.push_back(fitted_at(fitted_at(part, true), false));
    }
  }

  [[nodiscard]] const std::vector<SpaceCurve>& curves() const { return curves_; }

private:
  [[nodiscard]] bool is_covered(const SpaceCurve& curve, const std::vector<SpaceCurve>& by) const {
    return std::ranges::all_of(profile_probes, [&](double share) {
      const Vec3 point = curve.at_share(share);
      return std::ranges::any_of(
          by, [&](const SpaceCurve& other) { return other.touches(point, scale_.slack); });
    });
  }

  // A spline that ends next to another curve is meant to end on it, and if it nearly runs on into
  // that curve, to be tangent.
  [[nodiscard]] SpaceCurve fitted_at(const SpaceCurve& curve, bool first) const {
    if (curve.kind() != SpaceCurve::Kind::spline) return curve;
    const Vec3 end = first ? curve.start() : curve.end();
    Vec3 inward =
        first ? curve.tangent(curve.range().from) : Vec3(-curve.tangent(curve.range().to));
    Vec3 point = end;
    double nearest = scale_.slack;
    double least = least_corner;
    const Vec3 drawn = inward;
    for (const std::vector<SpaceCurve>* curves : {&exact_, &curves_}) {
      for (const SpaceCurve& other : *curves) {
        if (!other.touches(end, scale_.slack)) continue;
        for (const Vec3& corner : {other.start(), other.end()}) {
          if ((corner - end).norm() >= nearest) continue;
          nearest = (corner - end).norm();
          point = corner;
        }
        const Vec3 tangent = other.tangent(other.closest(end).t);
        if (sine(tangent, drawn) >= least) continue;
        least = sine(tangent, drawn);
        inward = std::copysign(1.0, tangent.dot(drawn)) * tangent;
      }
    }
    return with_end(curve, first, point, inward);
  }

  std::vector<SpaceCurve> exact_;
  std::vector<SpaceCurve> curves_;
  Scale scale_;
};

// The rough marks of a view, as smooth curves in its plane, the longest first.
std::vector<SpaceCurve> free_curves_in(const Sketch& view) {
  const Eigen::Affine3d to_space = map_of_plane(Vec3::Zero(), view.frame().u, view.frame().v);
  std::vector<SpaceCurve> curves;
  for (const Mark& mark : view.marks()) {
    if (!mark.rough || mark.curve.is_line() || mark.curve.is_circle()) continue;
    if (!mark.spline) {
      curves.push_back(mark.curve);
      continue;
    }
    for (const SpaceCurve& curve : smooth_curves(*mark.spline, view.scale()))
      curves.push_back(curve.mapped(to_space));
  }
  return curves;
}

std::vector<SpaceCurve> exact_curves_in(const Sketch& view, const Chart2d& chart) {
  std::vector<SpaceCurve> curves;
  for (const Mark& mark : view.marks()) {
    if (!mark.rough) curves.push_back(chart.image_of(mark.curve));
  }
  return curves;
}

// The meridians about one axis.
struct Lathe {
  Axis axis;
  std::optional<ProfileSet> profiles;
};

// Adds a curve of a side view as a meridian, if a view from another side shows it as one too.
bool turn_curve(const SpaceCurve& curve, const Sketch& side, Lathe& lathe,
                const std::vector<Sketch>& views) {
  const Scale& scale = side.scale();
  const Vec3& up = lathe.axis.direction;
  if (std::abs(up.dot(side.sight())) > scale.parallel) return false;
  const Vec3 aside = up.cross(side.sight());
  const auto offset = [&](double t) { return (curve.at(t) - lathe.axis.point).dot(aside); };
  bool turned = false;
  for (const Range range : divided(curve.range(), zeros_along(curve, 1, offset))) {
    const double sign = std::copysign(1.0, offset(range.at(0.5)));
    const Chart2d chart{lathe.axis.point, {sign * aside, up}};
    const SpaceCurve meridian = chart.image_of(curve.part(range));
    const auto confirms = [&](const Sketch& view) {
      const auto is_drawn_at = [&](double other_sign) {
        const Chart2d there{lathe.axis.point, {other_sign * up.cross(view.sight()), up}};
        return std::ranges::all_of(profile_probes, [&](double share) {
          return view.covers(there.placed_at(meridian.at_share(share)), true);
        });
      };
      return std::abs(up.dot(view.sight())) <= scale.parallel &&
             sine(view.sight(), side.sight()) > scale.parallel &&
             (is_drawn_at(1) || is_drawn_at(-1));
    };
    if (meridian.box().max().x() <= scale.slack || std::ranges::none_of(views, confirms)) continue;
    if (!lathe.profiles) {
      std::vector<SpaceCurve> exact = exact_curves_in(side, chart);
      exact.push_back(SpaceCurve::line({0, meridian.box().min().y() - scale.size, 0},
                                       {0, meridian.box().max().y() + scale.size, 0}));
      lathe.profiles.emplace(std::move(exact), scale);
    }
    lathe.profiles->add(meridian);
    turned = true;
  }
  return turned;
}

CurveShape profile_shape(const SpaceCurve& curve) {
  return std::get<CurveShape>(forward::plane_curve_of(curve));
}

void propose_turned(const Lathe& lathe, Proposals& proposals) {
  const Vec3& up = lathe.axis.direction;
  const Vec3& origin = lathe.axis.point;
  for (const SpaceCurve& curve : lathe.profiles->curves()) {
    const Box3& box = curve.box();
    const Vec3 spread = box.max().x() * (Vec3::Ones() - up.cwiseAbs2()).cwiseSqrt();
    proposals.add(
        {cad::Sweep::Path::round, origin, {up.unitOrthogonal(), up}, profile_shape(curve)},
        cad::Cylinder{origin, up, box.center().x()},
        Proposals::swept({origin - spread, origin + spread}, up, {box.min().y(), box.max().y()}));
  }
}

void propose_carried(const std::vector<SpaceCurve>& curves, const Sketch& view,
                     Proposals& proposals) {
  const Chart2d chart{.frame = view.frame()};
  ProfileSet profiles(exact_curves_in(view, chart), view.scale());
  for (const SpaceCurve& curve : curves) profiles.add(chart.image_of(curve));
  for (const SpaceCurve& curve : profiles.curves()) {
    Box3 flat;
    for (const Span& span : curve.spans()) {
      for (const Vec3& point : span.control) flat.extend(chart.placed_at(point));
    }
    const Vec3 normal =
        chart.placed_at(curve.end() - curve.start()).cross(view.sight()).normalized();
    proposals.add({cad::Sweep::Path::straight, Vec3::Zero(), view.frame(), profile_shape(curve)},
                  Plane{normal, normal.dot(chart.placed_at(curve.start()))},
                  proposals.behind(flat, view.sight()));
  }
}

}  // namespace

void propose_profiles(Proposals& proposals) {
  const std::vector<Sketch>& views = proposals.views();
  std::vector<Lathe> lathes;
  for (Axis& axis : axes_in(views)) lathes.push_back({std::move(axis)});
  for (const Sketch& view : views) {
    std::vector<SpaceCurve> curves = free_curves_in(view);
    std::erase_if(curves, [&](const SpaceCurve& curve) {
      proposals.budget().check();
      return std::ranges::count_if(
                 lathes, [&](Lathe& lathe) { return turn_curve(curve, view, lathe, views); }) > 0;
    });
    propose_carried(curves, view, proposals);
  }
  for (const Lathe& lathe : lathes) {
    if (lathe.profiles) propose_turned(lathe, proposals);
  }
}

}  // namespace wm::detail::curved
