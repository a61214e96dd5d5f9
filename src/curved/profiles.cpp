// Surfaces from the ellipses and splines of a view: each is carried along the sight line, or turned
// about an axis that another view confirms. A curve in which two simple surfaces meet gives none.

#include "curved/axes.hpp"
#include "curved/explained.hpp"
#include "curved/outline_images.hpp"
#include "curved/proposals.hpp"
#include "curved/smooth_curves.hpp"

namespace wm::detail::curved {
namespace {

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
    if (is_covered(curve, exact_, scale_)) return;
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
      if (!is_covered(curve.part(range), curves_, scale_)) append_range(fresh, range);
    }
    for (const Range range : fresh) {
      const SpaceCurve part = curve.part(range);
      if (part.length() > shortest_profile * scale_.slack)
        curves_.push_back(fitted_at(fitted_at(part, true), false));
    }
  }

  [[nodiscard]] const std::vector<SpaceCurve>& curves() const { return curves_; }

private:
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
    return with_end(curve, first, point, inward, scale_);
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
void turn_curve(const SpaceCurve& curve, const Sketch& side, Lathe& lathe,
                const std::vector<Sketch>& views) {
  const Scale& scale = side.scale();
  const Vec3& up = lathe.axis.direction;
  if (std::abs(up.dot(side.sight())) > scale.parallel) return;
  const Vec3 aside = up.cross(side.sight());
  const auto offset = [&](double t) { return (curve.at(t) - lathe.axis.point).dot(aside); };
  for (const Range range : divided(curve.range(), zeros_along(curve, 1, offset))) {
    const double sign = std::copysign(1.0, offset(range.at(0.5)));
    const Chart2d chart{lathe.axis.point, {sign * aside, up}};
    const SpaceCurve meridian = chart.image_of(curve.part(range));
    const auto confirms = [&](const Sketch& view) {
      const auto is_drawn_at = [&](double other_sign) {
        const Chart2d there{lathe.axis.point, {other_sign * up.cross(view.sight()), up}};
        return std::ranges::all_of(curve_probes, [&](double share) {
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
  }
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

void propose_carried(const ProfileSet& profiles, const Chart2d& chart, Proposals& proposals) {
  const Vec3 way = chart.frame.toward_viewer();
  for (const SpaceCurve& curve : profiles.curves()) {
    Box3 flat;
    for (const Span& span : curve.spans()) {
      for (const Vec3& point : span.control) flat.extend(chart.placed_at(point));
    }
    const Vec3 normal = chart.placed_at(curve.end() - curve.start()).cross(way).normalized();
    proposals.add({cad::Sweep::Path::straight, Vec3::Zero(), chart.frame, profile_shape(curve)},
                  Plane{normal, normal.dot(chart.placed_at(curve.start()))},
                  proposals.behind(flat, way));
  }
}

// Profiles that are carried along a direction which slopes in one view. The other views show them
// where they end on a flat wall.
class SlopingProfiles {
public:
  explicit SlopingProfiles(Proposals& proposals)
      : proposals_(proposals), scale_(proposals.scale()) {}

  void collect(const std::vector<SpaceCurve>& curves, const Sketch& side, const Sketch& plan) {
    for (const Mark& wall : plan.marks()) {
      if (wall.rough || !wall.curve.is_line()) continue;
      proposals_.budget().check();
      const Vec3 normal = plan.sight().cross(wall.curve.a());
      const double facing = normal.dot(side.sight());
      if (std::abs(facing) < least_corner) continue;
      Eigen::Affine3d on_to_wall = Eigen::Affine3d::Identity();
      on_to_wall.linear() -= side.sight() * normal.transpose() / facing;
      on_to_wall.translation() = side.sight() * normal.dot(wall.curve.start()) / facing;
      for (const SpaceCurve& curve : curves) {
        const auto is_drawn = [&](double share) {
          const Vec3 point = on_to_wall * curve.at_share(share);
          return wall.curve.touches(across(point, plan.sight()), scale_.slack) &&
                 is_borne_out(proposals_.views(), point);
        };
        if (std::ranges::all_of(curve_probes, is_drawn))
          add(curve.mapped(on_to_wall), normal, plan);
      }
    }
  }

  void propose() {
    for (const Direction& direction : directions_)
      propose_carried(direction.profiles, direction.chart, proposals_);
  }

private:
  struct Direction {
    Chart2d chart;
    ProfileSet profiles;
  };

  // It runs straight into its wall, or along a line that leaves one of its ends.
  void add(const SpaceCurve& curve, const Vec3& normal, const Sketch& plan) {
    std::vector<Vec3> ways{normal};
    for (const Vec3& end : {curve.start(), curve.end()}) {
      for (const Index index : plan.marks_at(end, false)) {
        const SpaceCurve& line = plan.marks()[index].curve;
        if (line.is_line() && std::abs(line.a().dot(normal)) > least_corner)
          ways.push_back(line.a());
      }
    }
    for (const Vec3& way : ways) {
      const auto looks_along = [&](const Sketch& view) {
        return sine(view.sight(), way) < tangent_angle;
      };
      if (std::ranges::any_of(proposals_.views(), looks_along)) continue;
      Direction& direction = direction_of(way, plan);
      const SpaceCurve image = direction.chart.image_of(curve);
      direction.profiles.add(image.kind() == SpaceCurve::Kind::conic ? on_its_axes(image) : image);
    }
  }

  Direction& direction_of(const Vec3& way, const Sketch& plan) {
    for (Direction& known : directions_) {
      if (sine(known.chart.frame.toward_viewer(), way) <= scale_.parallel) return known;
    }
    const Chart2d chart{.frame = {plan.sight().cross(way), plan.sight()}};
    std::vector<SpaceCurve> exact;
    for (const SurfaceId id : proposals_.surfaces().ids()) {
      const Carrier& known = proposals_.carriers()[id.index()];
      if (known.is_swept() || !known.is_edge_on(way)) continue;
      const Vec3 along = known.axis().cross(way);
      const Range range = range_along(proposals_.surfaces()[id].extent, known.origin(), along);
      exact.push_back(chart.image_of(
          known.is_plane() ? SpaceCurve::line(known.origin() + (range.from - scale_.size) * along,
                                              known.origin() + (range.to + scale_.size) * along)
                           : known.parallel_curve(known.section().base)));
    }
    return directions_.emplace_back(Direction{chart, ProfileSet(std::move(exact), scale_)});
  }

  Proposals& proposals_;
  Scale scale_;
  std::vector<Direction> directions_;
};

}  // namespace

void propose_profiles(Proposals& proposals) {
  const std::vector<Sketch>& views = proposals.views();
  SlopingProfiles slopes(proposals);
  std::vector<Lathe> lathes;
  for (Axis& axis : axes_in(views)) lathes.push_back({std::move(axis)});
  for (const Sketch& view : views) {
    std::vector<SpaceCurve> curves = free_curves_in(view);
    const Explainer explainer(view, proposals);
    std::erase_if(curves, [&](const SpaceCurve& curve) {
      proposals.budget().check();
      return explainer.explains(curve);
    });
    // A profile that is turned may be carried too, as from the end of a slot.
    for (const SpaceCurve& curve : curves) {
      for (Lathe& lathe : lathes) turn_curve(curve, view, lathe, views);
    }
    const Chart2d chart{.frame = view.frame()};
    ProfileSet profiles(exact_curves_in(view, chart), view.scale());
    for (const SpaceCurve& curve : curves) profiles.add(chart.image_of(curve));
    propose_carried(profiles, chart, proposals);
    for (const Sketch& plan : views) {
      if (std::abs(plan.sight().dot(view.sight())) <= view.scale().parallel)
        slopes.collect(curves, view, plan);
    }
  }
  slopes.propose();
  for (const Lathe& lathe : lathes) {
    if (lathe.profiles) propose_turned(lathe, proposals);
  }
}

}  // namespace wm::detail::curved
