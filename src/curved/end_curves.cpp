// A fillet, chamfer or hole that no view shows in its true shape still ends on some wall. The curve
// in which it ends, moved from a side view on to that wall, gives its profile. CAD programs draw
// such a curve roughly but put its ends in the right place, so the profile is made from the ends
// alone, and the rest of the curve only tests it.

#include <cmath>

#include "curved/crossings.hpp"
#include "curved/marching.hpp"
#include "curved/proposals.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail::curved {
namespace {

using Samples = std::array<Vec3, 7>;  // Along a curve, from end to end.

// The depth at which the sight line through a point meets the wall behind a mark of the plan. A
// round wall has two halves. A rough one serves only if it reaches from one end of the curve to the
// other.
std::optional<double> depth_on(const SpaceCurve& wall, double half, const Vec3& point,
                               const Sketch& side, const Vec3& aside) {
  const Scale& scale = side.scale();
  const double offset = (point - wall.origin()).dot(aside);
  const double base = wall.origin().dot(side.sight());
  if (wall.is_line()) return base + offset * wall.a().dot(side.sight()) / wall.a().dot(aside);
  if (wall.is_circle()) {
    const double gap = wall.a().norm() - std::abs(offset);
    if (gap < -scale.slack) return std::nullopt;
    return gap <= scale.tolerance / 10
               ? base
               : base + half * std::sqrt(gap * (gap + 2 * std::abs(offset)));
  }
  const auto beyond = [&](double t) { return (wall.at(t) - point).dot(aside); };
  Range range = wall.range();
  for (const double t : {range.from, range.to}) {
    if (std::abs(beyond(t)) <= scale.reach) return wall.at(t).dot(side.sight());
  }
  if (beyond(range.from) * beyond(range.to) > 0) return std::nullopt;
  for (int round = 0; round < 20; ++round) {
    const double middle = range.at(0.5);
    (beyond(middle) * beyond(range.from) > 0 ? range.from : range.to) = middle;
  }
  return wall.at(range.from).dot(side.sight());
}

std::optional<Samples> on_wall(const SpaceCurve& mark, const Sketch& side, const SpaceCurve& wall,
                               double half, const Vec3& aside) {
  Samples samples;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Vec3 point = mark.at_share(i / (samples.size() - 1.0));
    const auto depth = depth_on(wall, half, point, side, aside);
    if (!depth) return std::nullopt;
    samples[i] = point + *depth * side.sight();
  }
  return samples;
}

bool span_the_same(const SpaceCurve& a, const SpaceCurve& b, const Vec3& aside, double reach) {
  const auto gap = [&](const Vec3& p, const Vec3& q) { return std::abs((p - q).dot(aside)); };
  return std::min(gap(a.start(), b.start()) + gap(a.end(), b.end()),
                  gap(a.start(), b.end()) + gap(a.end(), b.start())) <= reach;
}

// The point near `point` that lies on both a surface and a wall.
Vec3 settled(Vec3 point, const Carrier& surface, const SpaceCurve& wall, const Vec3& up) {
  constexpr double least_sine = 0.01;  // Where the two touch, a step would fly off.
  for (int round = 0; round < 4; ++round) {
    const double t = wall.closest(across(point, up)).t;
    const Vec3 m = up.cross(wall.tangent(t));
    const Vec3 n = surface.normal(point);
    if (n.cross(m).squaredNorm() < least_sine * least_sine) break;
    point -= offset_from_both(surface.distance(point), n, (point - wall.at(t)).dot(m), m);
  }
  return point;
}

// A point as (offset from a line of the plan, or distance from the centre of an arc; height).
Vec2 in_section(const Vec3& point, const SpaceCurve& path, const Vec3& up) {
  const Vec3 offset = point - path.origin();
  return {path.is_line() ? offset.dot(up.cross(path.a())) : across(offset, up).norm(),
          point.dot(up)};
}

struct Candidate {
  cad::SurfaceShape shape;
  Samples samples;
  SpaceCurve path;
  const Sketch* plan = nullptr;
  double doubt = 0;  // The less, the sooner it is taken. Negative for a quarter of a circle.
};

// A place in space where a mark of a side view may be.
struct Lift {
  Samples samples;
  const SpaceCurve* wall = nullptr;
  bool explained = false;  // Whether a known surface meets the wall there.
};

class EndCurves {
public:
  explicit EndCurves(Proposals& proposals) : proposals_(proposals), scale_(proposals.scale()) {}

  // At first only the curves are tried that cannot be explained otherwise. With more slack, lines
  // and arcs may stand for curves too, and one mark for several.
  void collect(const Sketch& plan, const Sketch& side) {
    for (const Mark& mark : side.marks()) {
      if (!mark.rough && !scale_.chords) continue;
      proposals_.budget().check();
      const std::vector<Lift> lifts = lifts_of(mark.curve, plan, side);
      if (!scale_.chords && std::ranges::any_of(lifts, &Lift::explained)) continue;
      for (const Lift& lift : lifts) {
        try_paths(lift, lift.explained || mark.curve.is_circle(), plan, side);
        if (!lift.explained && !mark.curve.is_line()) try_corners(lift, plan);
      }
    }
  }

  // Curves that are drawn a little differently give surfaces that differ a little. One must do.
  void propose() {
    constexpr double same_axis = 0.01;  // A sine. A short curve gives an axis no better than this.
    std::ranges::stable_sort(candidates_, {}, &Candidate::doubt);
    for (const Candidate& candidate : candidates_) {
      const Carrier carrier(candidate.shape, scale_);
      cad::SurfaceShape shape = candidate.shape;
      bool is_new = true;
      for (const SurfaceId id : proposals_.surfaces().ids()) {
        const Carrier& known = proposals_.carriers()[id.index()];
        if (is_new && known.kind() == carrier.kind() &&
            sine(known.axis(), carrier.axis()) < same_axis &&
            passes_through(known, candidate.samples, scale_.slack)) {
          shape = proposals_.surfaces()[id].shape;
          is_new = false;
        }
      }
      proposals_.add(shape, extent_of(candidate));
      if (const auto* cylinder = std::get_if<cad::Cylinder>(&shape);
          is_new && cylinder != nullptr &&
          std::abs(cylinder->axis.dot(candidate.plan->sight())) <= scale_.parallel) {
        propose_turned_about(*cylinder, *candidate.plan, proposals_);
      }
    }
  }

private:
  [[nodiscard]] bool is_drawn(const Vec3& point) const {
    return is_borne_out(proposals_.views(), point);
  }

  [[nodiscard]] bool passes_through(const Carrier& surface, const Samples& samples,
                                    double at_ends) const {
    const auto gap = [&](const Vec3& point) { return std::abs(surface.distance(point)); };
    return gap(samples.front()) <= at_ends && gap(samples.back()) <= at_ends &&
           std::ranges::all_of(samples, [&](const Vec3& p) { return gap(p) <= 2 * scale_.slack; });
  }

  [[nodiscard]] bool is_explained(const Samples& samples, const Sketch& plan,
                                  const Sketch& side) const {
    return std::ranges::any_of(proposals_.surfaces().ids(), [&](SurfaceId id) {
      const Carrier& known = proposals_.carriers()[id.index()];
      return proposals_.surfaces()[id].extent.exteriorDistance(samples[3]) <= scale_.slack &&
             !known.is_edge_on(plan.sight()) && !known.is_edge_on(side.sight()) &&
             passes_through(known, samples, 2 * scale_.reach);
    });
  }

  [[nodiscard]] std::vector<Lift> lifts_of(const SpaceCurve& mark, const Sketch& plan,
                                           const Sketch& side) const {
    const Vec3& up = plan.sight();
    const Vec3 aside = up.cross(side.sight());
    const Vec3 way = mark.end() - mark.start();
    if (std::min(std::abs(way.dot(up)), std::abs(way.dot(aside))) <= scale_.reach) return {};
    constexpr double least_lean = 0.05;  // A sine. A wall along the sight line gives no depth.
    const double middle = mark.at_share(0.5).dot(aside);
    std::vector<Lift> lifts;
    for (const Mark& wall : plan.marks()) {
      const SpaceCurve& path = wall.curve;
      const Range width = range_along(inflated(path.box(), scale_.slack), Vec3::Zero(), aside);
      if (middle < width.from || middle > width.to ||
          (path.is_line() && std::abs(path.a().dot(aside)) < least_lean) ||
          (wall.rough && !span_the_same(mark, path, aside, scale_.reach))) {
        continue;
      }
      for (const double half : {1.0, -1.0}) {
        const auto samples = on_wall(mark, side, path, half, aside);
        if (samples && path.touches(across((*samples)[3], up), scale_.slack) &&
            is_drawn(samples->front()) && is_drawn(samples->back())) {
          lifts.push_back({*samples, &path, is_explained(*samples, plan, side)});
        }
        if (!path.is_circle()) break;
      }
    }
    return lifts;
  }

  // The face runs along a line or an arc of the plan that is near, or straight into the wall.
  [[nodiscard]] std::vector<SpaceCurve> paths_for(const Lift& lift, const Sketch& plan) const {
    const Vec3& up = plan.sight();
    const SpaceCurve& wall = *lift.wall;
    const double width = (lift.samples.back() - lift.samples.front()).norm();
    std::vector<SpaceCurve> paths;
    for (const Mark& mark : plan.marks()) {
      const auto is_near = [&](const Vec3& end) {
        return mark.curve.is_line() && mark.curve.touches(across(end, up), width);
      };
      if (!mark.rough && (is_near(lift.samples.front()) || is_near(lift.samples.back()) ||
                          !crossings(mark.curve, wall, scale_.slack).empty())) {
        paths.push_back(mark.curve);
      }
    }
    if (wall.is_line())
      paths.push_back(SpaceCurve::line(wall.start(), wall.start() + up.cross(wall.a())));
    return paths;
  }

  void try_paths(const Lift& lift, bool quarters_only, const Sketch& plan, const Sketch& side) {
    const Vec3& up = plan.sight();
    const Samples& samples = lift.samples;
    for (const SpaceCurve& path : paths_for(lift, plan)) {
      if (path.is_line() && std::abs(path.a().dot(side.sight())) > 1 - 1e-9) continue;
      std::array<Vec2, 7> profile;
      std::ranges::transform(samples, profile.begin(),
                             [&](const Vec3& point) { return in_section(point, path, up); });
      const auto is_rim = [&](const Vec3& end) {
        const double offset = in_section(end, path, up).x();
        return std::ranges::any_of(plan.marks_at(end, false), [&](Index i) {
          const SpaceCurve& rim = plan.marks()[i].curve;
          return rim.kind() == path.kind() &&
                 std::ranges::all_of(std::array{0.0, off_centre, 1.0}, [&](double share) {
                   return std::abs(in_section(rim.at_share(share), path, up).x() - offset) <=
                          2 * scale_.reach;
                 });
        });
      };
      const int rims = (is_rim(samples.front()) ? 1 : 0) + (is_rim(samples.back()) ? 1 : 0);
      for (const auto& [section, doubt] : sections_through(profile, rims)) {
        const auto shape = shape_of(section, profile, path, up);
        if (!shape || (quarters_only && doubt >= 0)) continue;
        const Carrier surface(*shape, scale_);
        Samples curve = samples;
        for (Vec3& point : std::span(curve).subspan(1, curve.size() - 2))
          point = settled(point, surface, *lift.wall, up);
        if (std::ranges::all_of(curve, [&](const Vec3& point) { return is_drawn(point); }))
          candidates_.push_back({*shape, curve, path, &plan, doubt});
      }
    }
  }

  // The planes that pass through one end of a curve, but do not hold all of it.
  [[nodiscard]] std::vector<const Carrier*> planes_at(const Vec3& end,
                                                      const Samples& samples) const {
    std::vector<const Carrier*> planes;
    for (const SurfaceId id : proposals_.surfaces().ids()) {
      const Carrier& known = proposals_.carriers()[id.index()];
      if (known.is_plane() && std::abs(known.distance(end)) <= scale_.reach &&
          proposals_.surfaces()[id].extent.exteriorDistance(end) <= scale_.slack &&
          !passes_through(known, samples, scale_.slack))
        planes.push_back(&known);
    }
    return planes;
  }

  // A fillet between two planes, at any slope, ends equally far from their common line on both.
  void try_corners(const Lift& lift, const Sketch& plan) {
    const Samples& samples = lift.samples;
    const std::vector<const Carrier*> last_planes = planes_at(samples.back(), samples);
    for (const Carrier* first : planes_at(samples.front(), samples)) {
      for (const Carrier* last : last_planes) {
        if (sine(first->axis(), last->axis()) < tangent_angle) continue;
        const Vec3 axis = first->axis().cross(last->axis()).normalized();
        const Vec3 chord = across(samples.back() - samples.front(), axis);
        const double rise = chord.dot(first->axis());
        if (std::abs(rise) <= scale_.slack ||
            std::abs(std::abs(rise) - std::abs(chord.dot(last->axis()))) > scale_.reach)
          continue;
        const double radius = chord.squaredNorm() / (2 * rise);
        const cad::Cylinder fillet{samples.front() + radius * first->axis(), axis,
                                   std::abs(radius)};
        const Carrier surface(fillet, scale_);
        if (sine(surface.normal(samples.back()), last->axis()) < tangent_angle &&
            passes_through(surface, samples, scale_.reach))
          candidates_.push_back({fillet, samples, *lift.wall, &plan, -1});
      }
    }
  }

  // A chamfer has two edges, which the plan draws as `rims`. A round profile is level or upright
  // at an end, where a fillet runs out or a hole has its silhouette.
  [[nodiscard]] std::vector<std::pair<Section, double>> sections_through(
      const std::array<Vec2, 7>& profile, int rims) const {
    const Vec2 chord = profile.back() - profile.front();
    if (chord.cwiseAbs().minCoeff() <= 2 * scale_.reach) return {};
    const auto error_of = [&](const Section& section) {
      double worst = 0;
      for (const Vec2& point : profile) worst = std::max(worst, std::abs(section.distance(point)));
      return worst;
    };
    const Section straight{profile.front(), chord.normalized()};
    const double sag = error_of(straight);
    if (sag <= std::min(scale_.slack, chord.norm() / 50) && rims == 2) return {{straight, sag}};
    if (sag <= 10 * scale_.reach) return {};
    // A quarter of a circle is level at one end and upright at the other, which is good evidence.
    const bool quarter = std::abs(std::abs(chord.x()) - std::abs(chord.y())) <= 2 * scale_.reach;
    const double allowed = quarter ? sag / 2 : sag / 10;
    std::vector<std::pair<Section, double>> sections;
    for (const auto& [end, way] : {std::pair(profile.front(), chord), {profile.back(), -chord}}) {
      for (const int axis : {0, 1}) {
        const double radius = way.squaredNorm() / (2 * way[axis]);
        const Section round{.base = end + radius * Vec2::Unit(axis), .radius = std::abs(radius)};
        if (const double error = error_of(round);
            error <= allowed && round.radius > 2 * scale_.slack && round.radius < scale_.size)
          sections.emplace_back(round, quarter ? -1 : error / sag);
      }
    }
    return sections;
  }

  [[nodiscard]] std::optional<cad::SurfaceShape> shape_of(const Section& section,
                                                          const std::array<Vec2, 7>& points,
                                                          const SpaceCurve& path,
                                                          const Vec3& up) const {
    if (path.is_circle()) {
      return turned_shape(Profile(section, points.front(), points[3], points.back()), path.origin(),
                          up, scale_);
    }
    return extruded_shape(section, path, up);
  }

  [[nodiscard]] Box3 extent_of(const Candidate& candidate) const {
    if (const auto* cylinder = std::get_if<cad::Cylinder>(&candidate.shape))
      return proposals_.around(*cylinder);
    Box3 curve;
    for (const Vec3& point : candidate.samples) curve.extend(point);
    const Vec3& up = candidate.plan->sight();
    const SpaceCurve& path = candidate.path;
    const Box3 flat = path.is_circle() ? path.part({0, full_turn}).box() : path.box();
    const Box3 along = Proposals::swept(flat, up, range_along(curve, Vec3::Zero(), up));
    return inflated(along.merged(curve), curve.diagonal().norm());
  }

  Proposals& proposals_;
  Scale scale_;
  std::vector<Candidate> candidates_;
};

}  // namespace

void propose_from_end_curves(Proposals& proposals) {
  EndCurves curves(proposals);
  for (const Sketch& plan : proposals.views()) {
    for (const Sketch& side : proposals.views()) {
      if (std::abs(plan.sight().dot(side.sight())) <= plan.scale().parallel)
        curves.collect(plan, side);
    }
  }
  curves.propose();
}

}  // namespace wm::detail::curved
