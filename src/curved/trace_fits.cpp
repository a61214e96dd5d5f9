// Most faces are a line or an arc that is carried along a line, or about one. Each edge across such
// a face shows that profile. So every Trace is tried with the directions and the axes that are near
// it, and the surface is scored by what else agrees with it.

#include <cmath>

#include "curved/traces.hpp"
#include "wm/detail/core/plane_curve.hpp"

namespace wm::detail::curved {
namespace {

// Points: one for each end of the profile that leaves a drawn edge, for each further trace on
// the surface and for its silhouettes, and more for an end that runs on into a known surface, which
// is seldom chance.
constexpr double least_evidence = 2;
constexpr double tangent_evidence = 1.5;
// In slacks: how far along it the edge that an end leaves must be drawn.
constexpr std::array rail_probes{3.0, 7.0, 12.0};
// Each round may lean on the surfaces of the last.
constexpr int fitting_rounds = 2;

// A motion along a line, or about one.
struct Motion {
  Vec3 origin;
  Vec3 axis;
  bool turns = false;
  bool is_drawn = false;  // Whether every view has a silhouette along it.

  [[nodiscard]] Frame frame() const {
    const Vec3 aside = axis.unitOrthogonal();
    return {aside, axis.cross(aside)};
  }
  // In the plane of the profile.
  [[nodiscard]] Vec2 image_of(const Vec3& point) const {
    const Vec3 offset = point - origin;
    return turns ? Vec2(across(offset, axis).norm(), offset.dot(axis)) : frame().project(offset);
  }
  // Of a direction at a point.
  [[nodiscard]] Vec2 image_of(const Vec3& direction, const Vec3& point) const {
    if (!turns) return frame().project(direction);
    return {direction.dot(across(point - origin, axis).normalized()), direction.dot(axis)};
  }
  [[nodiscard]] Vec3 moved(const Vec3& point, double distance) const {
    if (!turns) return point + distance * axis;
    return origin + Eigen::AngleAxisd(distance / image_of(point).x(), axis) * (point - origin);
  }
};

struct Fit {
  cad::SurfaceShape shape;
  std::vector<const Trace*> traces;  // That lie on it, the one that gave it first.
  Box3 extent;
  double error = 0;  // Of the trace, weighted so that the more constrained fit is the better.
  double evidence = 0;
  int tangents = 0;
};

bool is_among(const std::vector<Vec2>& normals, const Vec2& normal) {
  return std::ranges::any_of(normals, [&](const Vec2& known) {
    return std::abs(cross(known, normal)) < tangent_angle / 8;
  });
}

class Fitter {
public:
  explicit Fitter(Proposals& proposals)
      : proposals_(proposals), scale_(proposals.scale()), traces_(traces_in(proposals)) {
    std::vector<Box3> boxes;
    boxes.reserve(traces_.size());
    for (const Trace& trace : traces_) boxes.push_back(trace.box);
    trace_tree_ = BoxTree(boxes);
    boxes.clear();
    for (const cad::Surface& surface : proposals.surfaces())
      boxes.push_back(inflated(surface.extent, scale_.slack));
    surface_tree_ = BoxTree(boxes);
  }

  // So many of the surfaces, at the start, come from other rules. Returns how many of those stay.
  std::size_t run(std::size_t by_other_rules) {
    std::vector<Fit> fits;
    for (const Trace& trace : traces_) {
      proposals_.budget().check();
      const int least_tangents = is_an_edge(trace, proposals_) ? (trace.is_straight ? 1 : 2) : 0;
      for (const Motion& motion : motions_for(trace)) {
        proposals_.spend(Work::trace);
        const std::optional<Fit> fit = fit_of(trace, motion);
        if (fit && fit->tangents >= least_tangents) fits.push_back(*fit);
      }
      if (const auto fit = least_tangents == 0 ? end_face_at(trace) : std::nullopt)
        fits.push_back(*fit);
    }
    std::ranges::stable_sort(fits, {}, [](const Fit& fit) {
      return std::tuple(-fit.tangents, -fit.evidence, fit.error);
    });
    std::vector<int> faces_at(traces_.size());
    std::vector<bool> is_beaten(by_other_rules);
    for (const Fit& fit : fits) {
      // An edge has two faces, of which one is known.
      int& uses = faces_at[fit.traces.front() - traces_.data()];
      if (uses >= (fit.tangents == 2 ? 2 : 1) || !is_new(fit)) continue;
      for (const Trace* trace : fit.traces) ++faces_at[trace - traces_.data()];
      mark_rivals(fit, is_beaten);
      proposals_.add(fit.shape, fit.extent);
    }
    is_beaten.resize(proposals_.surfaces().size());
    proposals_.remove(is_beaten);
    return by_other_rules - std::ranges::count(is_beaten, true);
  }

private:
  [[nodiscard]] const Carrier& carrier(Index i) const { return proposals_.carriers()[i]; }

  [[nodiscard]] std::vector<Index> surfaces_at(const Vec3& point, double play) const {
    std::vector<Index> found;
    surface_tree_.overlapping(Box3(point), [&](Index i) {
      if (std::abs(carrier(i).distance(point)) <= play) found.push_back(i);
    });
    std::ranges::sort(found);
    return found;
  }

  // Whether another surface keeps close to a fit at its trace, and slopes as that does.
  [[nodiscard]] bool grazes(const Carrier& other, const Carrier& surface,
                            const Trace& trace) const {
    return std::abs(other.distance(trace.middle())) <= most_slack * scale_.slack &&
           trace.gap_to(other) <= trace.gap_to(surface) + trace.play(scale_) &&
           std::ranges::all_of(trace.points, [&](const Vec3& point) {
             return sine(other.normal(point), surface.normal(point)) < 2 * tangent_angle;
           });
  }

  // Whether no surface, of those added since too, is as good at its traces. One that runs on into
  // others at both sides is so well placed that a slight difference counts.
  [[nodiscard]] bool is_new(const Fit& fit) const {
    const Carrier surface(fit.shape, scale_);
    proposals_.spend(Work::rival, proposals_.carriers().size());
    return std::ranges::none_of(proposals_.carriers(), [&](const Carrier& known) {
      const bool is_alike = known.kind() == surface.kind() &&
                            sine(known.axis(), surface.axis()) <= 2 * scale_.parallel;
      return (fit.tangents < 2 || is_alike) &&
             std::ranges::all_of(
                 fit.traces, [&](const Trace* trace) { return grazes(known, surface, *trace); });
    });
  }

  // The sloping cylinders and the cones that other rules gave for the face of a sloping fillet.
  void mark_rivals(const Fit& fit, std::vector<bool>& is_beaten) const {
    const Carrier surface(fit.shape, scale_);
    if (fit.tangents < 2 || surface.kind() != Carrier::Kind::cylinder) return;
    for (std::size_t i = 0; i < is_beaten.size(); ++i) {
      const Carrier& other = carrier(i);
      const double slope = sine(other.axis(), surface.axis());
      if (other.is_turned() && other.section().is_straight() && !is_wall(other, proposals_) &&
          slope < tangent_angle &&
          (slope > 2 * scale_.parallel || other.kind() != surface.kind()) &&
          grazes(other, surface, *fit.traces.front()))
        is_beaten[i] = true;
    }
  }

  [[nodiscard]] std::vector<Motion> motions_for(const Trace& trace) const {
    std::vector<Motion> motions;
    for (const Vec3& way : silhouette_ways(trace, proposals_))
      motions.push_back({.origin = trace.middle(), .axis = way, .is_drawn = true});
    const auto add = [&](const Vec3& origin, const Vec3& axis, bool turns) {
      const auto is_same = [&](const Motion& known) {
        return known.turns == turns && sine(known.axis, axis) <= scale_.parallel &&
               (!turns || across(known.origin - origin, axis).norm() <= scale_.reach);
      };
      const auto looks_along = [&](const Sketch& view) {
        return sine(view.sight(), axis) <= scale_.parallel;
      };
      if (std::ranges::none_of(motions, is_same) &&
          (turns || std::ranges::none_of(proposals_.views(), looks_along)))
        motions.push_back({turns ? origin : trace.middle(), axis, turns});
    };
    for (const Vec3& end : {trace.points.front(), trace.points.back()}) {
      for (const Index i : surfaces_at(end, 2 * scale_.reach)) {
        const Carrier& known = carrier(i);
        if (known.is_plane() && !trace.is_straight && trace.lies_on(known, scale_))
          add(end, known.axis(), false);
        if (!known.is_turned() || known.kind() == Carrier::Kind::sphere || known.is_pole(end))
          continue;
        if (known.kind() == Carrier::Kind::cylinder) add(end, known.axis(), false);
        if (known.kind() == Carrier::Kind::cone)
          add(end, (end - known.origin()).normalized(), false);
      }
      trace_tree_.overlapping(box_around(end, end, 2 * scale_.reach), [&](Index i) {
        const Trace& rail = traces_[i];
        const Vec3 way = (rail.points.back() - rail.points.front()).normalized();
        if (rail.is_straight && across(end - rail.middle(), way).norm() <= 2 * scale_.reach)
          add(end, way, false);
      });
    }
    const double size = trace.box.diagonal().norm();
    surface_tree_.overlapping(trace.box, [&](Index i) {
      const Carrier& known = carrier(i);
      if (known.is_turned() && known.kind() != Carrier::Kind::sphere &&
          std::abs(known.distance(trace.middle())) <= size)
        add(known.origin(), known.axis(), true);
    });
    // A fillet runs along the common line of the planes at its sides.
    for (const Index i : surfaces_at(trace.points.front(), 2 * scale_.reach)) {
      for (const Index j : surfaces_at(trace.points.back(), 2 * scale_.reach)) {
        const Vec3 way = carrier(i).axis().cross(carrier(j).axis());
        if (!trace.is_straight && carrier(i).is_plane() && carrier(j).is_plane() &&
            way.norm() > tangent_angle)
          add(trace.middle(), way.normalized(), false);
      }
    }
    return motions;
  }

  // The normals at an end, in the plane of the profile, of the known surfaces that the motion
  // takes into themselves.
  [[nodiscard]] std::vector<Vec2> normals_at(const Vec3& end, const Trace& trace,
                                             const Motion& motion) const {
    const Vec3 ahead = motion.moved(end, rail_probes.back() * scale_.slack);
    const Vec3 behind = motion.moved(end, -trace.box.diagonal().norm());
    std::vector<Vec2> normals;
    for (const Index i : surfaces_at(end, 2 * scale_.reach)) {
      if (std::max(std::abs(carrier(i).distance(ahead)), std::abs(carrier(i).distance(behind))) <=
              2 * scale_.reach &&
          trace.gap_to(carrier(i)) > (trace.is_straight ? 2 * scale_.reach : 2 * scale_.slack))
        normals.push_back(motion.image_of(carrier(i).normal(end), end).normalized());
    }
    return normals;
  }

  [[nodiscard]] bool leaves_an_edge(const Vec3& end, const Motion& motion) const {
    return std::ranges::any_of(std::array{-1.0, 1.0}, [&](double sense) {
      return std::ranges::all_of(rail_probes, [&](double distance) {
        return is_borne_out(proposals_.views(), motion.moved(end, sense * distance * scale_.slack));
      });
    });
  }

  // The line, or else the best arc, through both ends of a profile; with its weighted error.
  [[nodiscard]] std::optional<std::pair<Section, double>> section_of(
      std::span<const Vec2> profile, const std::array<std::vector<Vec2>, 2>& normals,
      double play) const {
    constexpr double free_penalty = 5;  // For an arc that only its middle point fixes.
    const auto error_of = [&](const Section& section) {
      double worst = 0;
      for (const Vec2& point : profile) worst = std::max(worst, std::abs(section.distance(point)));
      return worst;
    };
    const Vec2 chord = profile.back() - profile.front();
    const Section straight{profile.front(), chord.normalized()};
    const double sag = error_of(straight);
    if (sag <= std::min(play, chord.norm() / 100)) return std::pair(straight, sag);
    const double leeway = std::min(arc_error * sag, most_slack * scale_.slack);
    std::optional<std::pair<Section, double>> best;
    const auto offer = [&](const Vec2& centre, double penalty, double allowed) {
      const Section round{.base = centre, .radius = (centre - profile.front()).norm()};
      const double error = error_of(round);
      const double weighted = penalty * (error + scale_.reach);
      if (error <= std::min(allowed, sag / 4) && round.radius < 5 * scale_.size &&
          (!best || weighted < best->second))
        best = {round, weighted};
    };
    for (const std::size_t i : {0, 1}) {
      const Vec2 way = i == 0 ? chord : Vec2(-chord);
      for (const Vec2& normal : normals[i]) {
        const Vec2 spoke = normal * way.squaredNorm() / (2 * way.dot(normal));
        const bool touches_both = is_among(normals[1 - i], (spoke - way).normalized());
        offer((i == 0 ? profile.front() : profile.back()) + spoke, touches_both ? 1 : 2,
              std::max(play, touches_both ? leeway : 0));
      }
    }
    offer(circle_centre(lift(profile.front()), lift(profile[profile.size() / 2]),
                        lift(profile.back()))
              .head<2>(),
          free_penalty, play);
    return best;
  }

  [[nodiscard]] std::optional<cad::SurfaceShape> shape_of(const Section& section,
                                                          std::span<const Vec2> profile,
                                                          const Motion& motion) const {
    if (motion.turns) {
      return turned_shape({section, profile.front(), profile[profile.size() / 2], profile.back()},
                          motion.origin, motion.axis, scale_);
    }
    const Vec3 base = motion.origin + placed(motion.frame(), section.base);
    if (section.is_round()) return cad::Cylinder{base, motion.axis, section.radius};
    const Vec3 normal = placed(motion.frame(), left_of(section.direction));
    return Plane{normal, normal.dot(base)};
  }

  // Around all that the motion takes a trace to, with room for a face that is wider elsewhere.
  [[nodiscard]] Box3 extent_of(const Trace& trace, const Motion& motion, const Section& section,
                               double width) const {
    if (!motion.turns) {
      return Proposals::swept(inflated(trace.box, width), motion.axis,
                              range_along(proposals_.box(), trace.middle(), motion.axis));
    }
    const Vec2 middle = motion.image_of(trace.middle());
    const Vec3 centre = motion.origin + middle.y() * motion.axis;
    const Vec3 spread =
        middle.x() * (Vec3::Ones() - motion.axis.cwiseAbs2()).cwiseAbs().cwiseSqrt();
    return inflated({centre - spread, centre + spread},
                    std::max(4 * width, std::min(2 * section.radius, 10 * width)));
  }

  // The other traces that run across the face, between the paths of this one's ends.
  void add_traces_on(const Carrier& surface, const Motion& motion, double width, Fit& fit) const {
    const Trace& own = *fit.traces.front();
    const SpaceCurve path = SpaceCurve::polyline(own.points);
    std::size_t tried = 0;
    trace_tree_.overlapping(fit.extent, [&](Index i) {
      ++tried;
      const Trace& other = traces_[i];
      const Vec2 span =
          motion.image_of(other.points.back()) - motion.image_of(other.points.front());
      if (&other != &own && span.norm() > width / 8 &&
          (motion.image_of(other.middle()) - motion.image_of(own.middle())).norm() < 2 * width &&
          other.lies_on(surface, scale_) &&
          !path.touches(other.middle(), scale_.slack + width / 20))
        fit.traces.push_back(&other);
    });
    proposals_.spend(Work::rival, tried);
  }

  [[nodiscard]] std::optional<Fit> fit_of(const Trace& trace, const Motion& motion) const {
    std::array<Vec2, std::tuple_size_v<decltype(trace.points)>> profile;
    std::ranges::transform(trace.points, profile.begin(),
                           [&](const Vec3& point) { return motion.image_of(point); });
    const double width = (profile.back() - profile.front()).norm();
    if (width <= 2 * scale_.slack ||
        (motion.turns && std::min(profile.front().x(), profile.back().x()) <= scale_.slack))
      return std::nullopt;
    const std::array ends{trace.points.front(), trace.points.back()};
    const std::array normals{normals_at(ends[0], trace, motion),
                             normals_at(ends[1], trace, motion)};
    const auto section = section_of(profile, normals, trace.play(scale_));
    const auto shape = section ? shape_of(section->first, profile, motion) : std::nullopt;
    if (!shape) return std::nullopt;
    const Carrier surface(*shape, scale_);
    Fit fit{*shape, {&trace}, extent_of(trace, motion, section->first, width), section->second};
    for (const std::size_t i : {0, 1}) {
      const bool runs_on = is_among(normals[i], section->first.normal(motion.image_of(ends[i])));
      fit.tangents += runs_on ? 1 : 0;
      fit.evidence += runs_on ? tangent_evidence : (leaves_an_edge(ends[i], motion) ? 1 : 0);
    }
    add_traces_on(surface, motion, width, fit);
    fit.evidence += static_cast<double>(fit.traces.size() - 1) + (motion.is_drawn ? 1 : 0);
    return fit.evidence >= least_evidence && is_new(fit) ? std::optional(fit) : std::nullopt;
  }

  // The plane across a known axis, if the trace goes round that.
  [[nodiscard]] std::optional<Fit> end_face_at(const Trace& trace) const {
    for (const Index i : surfaces_at(trace.middle(), scale_.slack)) {
      const Carrier& known = carrier(i);
      if (known.kind() != Carrier::Kind::cylinder || !trace.lies_on(known, scale_)) continue;
      const Plane plane{known.axis(), known.axis().dot(trace.points.front())};
      const Carrier surface(plane, scale_);
      const Fit fit{plane, {&trace}, inflated(trace.box, 2 * known.radius()), 0, least_evidence};
      if (trace.box.diagonal().norm() > known.radius() && !is_wall(surface, proposals_) &&
          trace.lies_on(surface, scale_))
        return fit;
    }
    return std::nullopt;
  }

  Proposals& proposals_;
  Scale scale_;
  std::vector<Trace> traces_;
  BoxTree trace_tree_;
  BoxTree surface_tree_;
};

}  // namespace

void propose_from_traces(Proposals& proposals) {
  std::size_t by_other_rules = proposals.surfaces().size();
  std::size_t known = 0;
  for (int round = 0; round < fitting_rounds && known != proposals.surfaces().size(); ++round) {
    known = proposals.surfaces().size();
    by_other_rules = Fitter(proposals).run(by_other_rules);
  }
}

}  // namespace wm::detail::curved
