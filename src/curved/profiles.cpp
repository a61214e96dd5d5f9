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
    for (const Range whole : fresh) {
      for (const Range range : divided(whole, fillets_on(curve.part(whole)))) {
        const SpaceCurve part = curve.part(range);
        if (part.length() > shortest_profile * scale_.slack)
          curves_.push_back(fitted_at(fitted_at(part, true), false));
      }
    }
  }

  [[nodiscard]] const std::vector<SpaceCurve>& curves() const { return curves_; }

private:
  // Where a line or an arc runs into the middle of a spline. It must pass through that very point.
  [[nodiscard]] std::vector<double> fillets_on(const SpaceCurve& curve) const {
    std::vector<double> places;
    for (const SpaceCurve& other : exact_) {
      for (const double end : {other.range().from, other.range().to}) {
        const Vec3 point = other.at(end);
        if (curve.kind() != SpaceCurve::Kind::spline || !curve.touches(point, scale_.slack / 4))
          continue;
        const double t = curve.closest(point).t;
        const double spare = std::min((curve.start() - point).norm(), (curve.end() - point).norm());
        if (spare > 2 * shortest_profile * scale_.slack &&
            sine(curve.tangent(t), other.tangent(end)) < tangent_angle &&
            !curve.touches(other.at_share(0.5), 2 * scale_.slack))
          places.push_back(t);
      }
    }
    return places;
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

bool run_into_one_another(const SpaceCurve& a, const SpaceCurve& b, const Scale& scale) {
  for (const auto& [s, out_of_a] : {std::pair(a.range().from, -1), {a.range().to, 1}}) {
    for (const auto& [t, into_b] : {std::pair(b.range().from, 1), {b.range().to, -1}}) {
      if ((a.at(s) - b.at(t)).norm() <= scale.slack &&
          (out_of_a * a.tangent(s) - into_b * b.tangent(t)).norm() < least_corner)
        return true;
    }
  }
  return false;
}

// Those that no proposed surface explains. A short one may be explained by chance, so it counts too
// if it runs on into one of them.
std::vector<SpaceCurve> open_curves_in(const Sketch& view, const Proposals& proposals) {
  constexpr double longest_by_chance = 0.2;  // Of the size.
  const std::vector<SpaceCurve> all = free_curves_in(view);
  const Explainer explainer(view, proposals);
  std::vector<SpaceCurve> open;
  std::vector<const SpaceCurve*> doubtful;
  for (const SpaceCurve& curve : all) {
    proposals.budget().check();
    if (!explainer.explains(curve)) {
      open.push_back(curve);
    } else if (curve.length() < longest_by_chance * view.scale().size) {
      doubtful.push_back(&curve);
    }
  }
  std::erase_if(doubtful, [&](const SpaceCurve* curve) {
    return std::ranges::none_of(open, [&](const SpaceCurve& other) {
      return run_into_one_another(*curve, other, view.scale());
    });
  });
  for (const SpaceCurve* curve : doubtful) open.push_back(*curve);
  return open;
}

std::vector<SpaceCurve> exact_curves_in(const Sketch& view, const Chart2d& chart) {
  std::vector<SpaceCurve> curves;
  for (const Mark& mark : view.marks()) {
    if (!mark.rough) curves.push_back(chart.image_of(mark.curve));
  }
  return curves;
}

// A part of a curve of a side view, as it would be turned about an axis.
struct Meridian {
  SpaceCurve curve;
  const Sketch* side = nullptr;
  Chart2d chart;
  bool runs_on = false;  // Whether it is also carried straight on from where it is drawn.
};

// Whether a view from another side shows it too.
bool is_confirmed(const Meridian& meridian, const std::vector<Sketch>& views) {
  const Vec3& up = meridian.chart.frame.v;
  return std::ranges::any_of(views, [&](const Sketch& view) {
    const auto is_drawn_at = [&](double sign) {
      const Chart2d there{meridian.chart.origin, {sign * up.cross(view.sight()), up}};
      const auto lacks = [&](double share) {
        return !view.covers(there.placed_at(meridian.curve.at_share(share)), true);
      };
      // Towards one end, the face may be cut away on that side.
      const auto inner = std::span(curve_probes).subspan(1, curve_probes.size() - 2);
      return std::ranges::none_of(inner, lacks) &&
             !(lacks(curve_probes.front()) && lacks(curve_probes.back()));
    };
    return std::abs(up.dot(view.sight())) <= view.scale().parallel &&
           sine(view.sight(), meridian.side->sight()) > view.scale().parallel &&
           (is_drawn_at(1) || is_drawn_at(-1));
  });
}

// Whether the view along an axis has a line that runs into an arc about it, at this point.
bool runs_round(const Vec3& point, const Axis& axis, const Vec3& way,
                const std::vector<Sketch>& views) {
  return std::ranges::any_of(views, [&](const Sketch& plan) {
    if (sine(plan.sight(), axis.direction) > plan.scale().parallel) return false;
    bool has_line = false;
    bool has_arc = false;
    for (const Index i : plan.marks_at(point, true)) {
      const SpaceCurve& curve = plan.marks()[i].curve;
      has_line = has_line || (curve.is_line() && sine(curve.a(), way) <= plan.scale().parallel);
      has_arc = has_arc ||
                (curve.is_circle() &&
                 across(curve.origin() - axis.point, axis.direction).norm() <= plan.scale().reach);
    }
    return has_line && has_arc;
  });
}

void add_meridians(const SpaceCurve& curve, const Sketch& side, const Axis& axis,
                   const std::vector<Sketch>& views, std::vector<Meridian>& meridians) {
  const Vec3& up = axis.direction;
  if (std::abs(up.dot(side.sight())) > side.scale().parallel) return;
  const Vec3 aside = up.cross(side.sight());
  const auto offset = [&](double t) { return (curve.at(t) - axis.point).dot(aside); };
  for (const Range range : divided(curve.range(), zeros_along(curve, 1, offset))) {
    const Chart2d chart{axis.point, {std::copysign(1.0, offset(range.at(0.5))) * aside, up}};
    Meridian meridian{chart.image_of(curve.part(range)), &side, chart};
    for (const Vec3& end : {meridian.curve.start(), meridian.curve.end()})
      meridian.runs_on =
          meridian.runs_on || runs_round(chart.placed_at(end), axis, side.sight(), views);
    if (meridian.curve.box().max().x() > side.scale().slack &&
        (meridian.runs_on || is_confirmed(meridian, views)))
      meridians.push_back(std::move(meridian));
  }
}

CurveShape profile_shape(const SpaceCurve& curve) {
  return std::get<CurveShape>(forward::plane_curve_of(curve));
}

// Two faces join only if they are made from the same curve, so those that run on come first.
void propose_turned(std::vector<Meridian> meridians, Proposals& proposals) {
  if (meridians.empty()) return;
  std::ranges::stable_sort(meridians, std::greater{}, [&](const Meridian& each) {
    return std::pair(each.runs_on, std::round(each.curve.length() /
                                              (shortest_profile * proposals.scale().slack)));
  });
  const Meridian& first = meridians.front();
  const Scale& scale = proposals.scale();
  std::vector<SpaceCurve> exact = exact_curves_in(*first.side, first.chart);
  exact.push_back(SpaceCurve::line({0, first.curve.box().min().y() - scale.size, 0},
                                   {0, first.curve.box().max().y() + scale.size, 0}));
  ProfileSet profiles(std::move(exact), scale);
  for (const Meridian& meridian : meridians) profiles.add(meridian.curve);
  const Vec3& up = first.chart.frame.v;
  const Vec3& origin = first.chart.origin;
  for (const SpaceCurve& curve : profiles.curves()) {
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
          return is_borne_out(proposals_.views(), on_to_wall * curve.at_share(share));
        };
        const auto is_on_wall = [&](double share) {
          return wall.curve.touches(across(on_to_wall * curve.at_share(share), plan.sight()),
                                    scale_.slack);
        };
        if (std::ranges::any_of(curve_probes, is_on_wall) &&
            std::ranges::all_of(curve_probes, is_drawn))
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
  const std::vector<Axis> axes = axes_in(views);
  std::vector<std::vector<Meridian>> meridians(axes.size());
  for (const Sketch& view : views) {
    const std::vector<SpaceCurve> curves = open_curves_in(view, proposals);
    // A profile that is turned may be carried too, as from the end of a slot.
    for (const SpaceCurve& curve : curves) {
      for (std::size_t i = 0; i < axes.size(); ++i)
        add_meridians(curve, view, axes[i], views, meridians[i]);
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
  for (std::vector<Meridian>& each : meridians) propose_turned(std::move(each), proposals);
}

}  // namespace wm::detail::curved
