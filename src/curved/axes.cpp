#include "curved/axes.hpp"

#include <bitset>
#include <cmath>
#include <limits>

#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// How much of one circle a view draws, however often.
struct DrawnCircle {
  std::ptrdiff_t axis = 0;
  double radius = 0;
  std::bitset<360> degrees;

  void add(const SpaceCurve& arc, const Frame& frame) {
    const double step = full_turn / static_cast<double>(degrees.size());
    const Vec2 middle = frame.project(arc.at_share(0.5) - arc.origin());
    const double from = std::atan2(middle.y(), middle.x()) + full_turn - arc.range().width() / 2;
    for (long i = std::lround(from / step); i < std::lround((from + arc.range().width()) / step);
         ++i)
      degrees.set(i % degrees.size());
  }
};

void add_length(std::vector<double>& lengths, double length, const Scale& scale) {
  const auto place = std::ranges::lower_bound(lengths, length - scale.reach);
  if (place == lengths.end() || *place > length + scale.reach) lengths.insert(place, length);
}

// Whether the innermost circle about an axis is only the end of a slot or of a lug.
bool is_an_end(const Axis& axis, const std::vector<Sketch>& views) {
  const double reach = views[0].scale().reach;
  const Vec3 spoke = axis.rounds.front() * axis.direction.unitOrthogonal();
  return std::ranges::any_of(
             std::array{0.3, 1.9, 3.4, 5.0},
             [&](double turn) {
               return std::ranges::none_of(views, [&](const Sketch& view) {
                 return sine(view.sight(), axis.direction) <= view.scale().parallel &&
                        view.covers(axis.point + Eigen::AngleAxisd(turn, axis.direction) * spoke,
                                    false);
               });
             }) &&
         std::ranges::any_of(views, [&](const Sketch& view) {
           return std::ranges::any_of(view.marks(), [&](const Mark& mark) {
             return mark.curve.is_circle() && (mark.curve.origin() - axis.point).norm() <= reach &&
                    std::abs(mark.curve.a().norm() - axis.rounds.front()) <= reach &&
                    runs_on(mark, view);
           });
         });
}

// How many circles, from the inside, two axes have alike: as large, and in the same views.
std::size_t circles_alike(const Axis& a, const Axis& b, const Scale& scale) {
  std::size_t count = 0;
  while (sine(a.direction, b.direction) <= scale.parallel &&
         count < std::min(a.rounds.size(), b.rounds.size()) &&
         std::abs(a.rounds[count] - b.rounds[count]) <= scale.reach &&
         a.drawn_in[count] == b.drawn_in[count])
    ++count;
  return count;
}

// Sections do not count: one that runs across some of several equal holes need not reach the rest.
std::uint32_t views_with(const Axis& axis, double radius, const std::vector<Sketch>& views) {
  const Vec3 spoke = radius * axis.direction.unitOrthogonal();
  std::uint32_t bits = 0;
  for (const Sketch& view : views) {
    bits *= 4;
    if (sine(view.sight(), axis.direction) > view.scale().parallel ||
        !view.scope().cutting_planes().empty())
      continue;
    int drawn = 0;
    int hidden = 0;
    for (const double turn : {0.3, 1.3, 2.3, 3.3, 4.3, 5.3}) {
      const std::vector<Index> marks =
          view.marks_at(axis.point + Eigen::AngleAxisd(turn, axis.direction) * spoke, false);
      const auto is_hidden = [&](Index i) {
        return view.marks()[i].visibility == Visibility::hidden;
      };
      drawn += marks.empty() ? 0 : 1;
      hidden += !marks.empty() && std::ranges::all_of(marks, is_hidden) ? 1 : 0;
    }
    if (drawn >= 2) bits += hidden == drawn ? 2 : 1;
  }
  return bits;
}

// The meridian of a cone that a section cuts off its axis, so that a mark is a hyperbola.
std::optional<Profile> cone_cut_in(const Mark& mark, const Axis& axis, const Sketch& side) {
  const CuttingPlane* plane = side.scope().cutting_plane_at(mark.curve.start());
  const Scale& scale = side.scale();
  if (plane == nullptr || mark.curve.is_line()) return std::nullopt;
  const auto in_meridian = [&](double share) {
    const Vec3 offset = mark.curve.at_share(share) + plane->depth * side.sight() - axis.point;
    return Vec2(across(offset, axis.direction).norm(), offset.dot(axis.direction));
  };
  const Vec2 from = in_meridian(0);
  const Vec2 to = in_meridian(1);
  const Section line{from, (to - from).normalized()};
  const auto starts_it = [&](double radius) {
    return std::min(std::abs(from.x() - radius), std::abs(to.x() - radius)) <= scale.reach;
  };
  if ((to - from).cwiseAbs().minCoeff() <= scale.slack ||
      std::abs(line.distance(in_meridian(0.5))) > scale.slack / 2 ||
      std::ranges::none_of(axis.rounds, starts_it))
    return std::nullopt;
  return Profile(line, from, (from + to) / 2, to);
}

// The lines and arcs of a side view that are mirrored in the image of an axis, or that a section
// shows to end on it. Each is the meridian of a surface that no circle need show.
std::vector<Profile> meridians_about(const Axis& axis, const Sketch& side,
                                     const Proposals& proposals) {
  const Vec3 aside = axis.direction.cross(side.sight());
  const Scale& scale = side.scale();
  std::vector<Profile> meridians;
  for (const Mark& mark : side.marks()) {
    if (const auto cone = cone_cut_in(mark, axis, side)) meridians.push_back(*cone);
    if (mark.rough || proposals.role_of(side, mark) == Role::prism) continue;
    Profile profile(mark.curve, axis.point, aside, axis.direction);
    const double sign = std::copysign(1.0, profile.samples[1].x());
    if (sign < 0) profile = profile.moved(0, -1);
    const auto is_mirrored = [&](const Vec2& sample) {
      return side.covers(axis.point - sign * sample.x() * aside + sample.y() * axis.direction,
                         false);
    };
    const auto is_on_a_circle = [&](const Vec2& end) {
      return std::ranges::any_of(
          axis.rounds, [&](double radius) { return std::abs(end.x() - radius) <= scale.reach; });
    };
    if (std::ranges::count_if(profile.samples, is_mirrored) >= 2 || is_on_a_circle(profile.from) ||
        is_on_a_circle(profile.to))
      meridians.push_back(profile);
  }
  return meridians;
}

// How far from an axis a surface turned about it is believed without a circle of its own: up to the
// next circle, or for a hidden counterbore or groove, this many times the widest one.
constexpr double widest_hidden_ring = 2.5;

void propose_meridians(const Axis& shown, const Sketch& side, const std::vector<Axis>& targets,
                       Proposals& proposals) {
  const Scale& scale = proposals.scale();
  const Vec3& up = shown.direction;
  for (const Profile& profile : meridians_about(shown, side, proposals)) {
    const double radius = profile.box.max().x();
    if (radius > widest_hidden_ring * shown.rounds.back() &&
        profile.box.min().x() > shown.rounds.back() + scale.reach)
      continue;
    for (const Axis& axis : targets) {
      const auto shape = turned_shape(profile, axis.point, up, scale);
      if (!shape) continue;
      const Vec3 spread = radius * (Vec3::Ones() - up.cwiseAbs2()).cwiseSqrt();
      const Box3 extent = Proposals::swept({axis.point - spread, axis.point + spread}, up,
                                           {profile.box.min().y(), profile.box.max().y()});
      const auto fits = [&](const Vec2& sample) {
        const Vec3 centre = axis.point + sample.y() * up;
        const auto is_inside = [&](double turn) {
          const Vec3 point = centre + sample.x() * (Eigen::AngleAxisd(turn, up) * side.sight());
          return proposals.box().contains(point) &&
                 std::ranges::none_of(proposals.views(), [&](const Sketch& view) {
                   return view.scope().is_beyond_outline(point);
                 });
        };
        return std::ranges::count_if(std::array{0.0, 0.8, 1.6, 2.4, 3.1, 3.9, 4.7, 5.5},
                                     is_inside) >= 4;
      };
      if (std::ranges::any_of(profile.samples, fits)) proposals.add(*shape, extent);
    }
  }
}

}  // namespace

bool runs_on(const Mark& arc, const Sketch& view) {
  return std::ranges::all_of(std::array{0.0, 1.0}, [&](double share) {
    const Vec3 end = arc.curve.at_share(share);
    const Vec3 tangent = arc.curve.tangent(arc.curve.range().at(share));
    return std::ranges::any_of(view.marks_at(end, false), [&](Index i) {
      const SpaceCurve& other = view.marks()[i].curve;
      return &other != &arc.curve &&
             sine(other.tangent(other.closest(end).t), tangent) < tangent_angle;
    });
  });
}

std::vector<Axis> axes_in(const std::vector<Sketch>& views) {
  std::vector<Axis> axes;
  for (const Sketch& view : views) {
    const Scale& scale = view.scale();
    std::vector<DrawnCircle> circles;
    for (const Mark& mark : view.marks()) {
      if (mark.rough || !mark.curve.is_circle()) continue;
      auto axis = std::ranges::find_if(axes, [&](const Axis& known) {
        return sine(known.direction, view.sight()) <= scale.parallel &&
               (known.point - mark.curve.origin()).norm() <= scale.reach;
      });
      if (axis == axes.end()) axis = axes.insert(axis, {mark.curve.origin(), view.sight()});
      const double radius = mark.curve.a().norm();
      add_length(axis->radii, radius, scale);
      const std::ptrdiff_t number = axis - axes.begin();
      auto circle = std::ranges::find_if(circles, [&](const DrawnCircle& known) {
        return known.axis == number && std::abs(known.radius - radius) <= scale.reach;
      });
      if (circle == circles.end()) circle = circles.insert(circle, {number, radius});
      circle->add(mark.curve, view.frame());
      if (3 * circle->degrees.count() > circle->degrees.size())
        add_length(axis->rounds, radius, scale);
    }
  }
  for (Axis& axis : axes) {
    for (const double radius : axis.rounds)
      axis.drawn_in.push_back(views_with(axis, radius, views));
  }
  return axes;
}

bool lays_open(const Sketch& view, const Axis& axis) {
  const Scale& scale = view.scale();
  if (std::abs(view.sight().dot(axis.direction)) > scale.parallel) return false;
  const Scope& scope = view.scope();
  return !scope.omits_hidden_lines() ||
         std::ranges::any_of(scope.cutting_planes(), [&](const CuttingPlane& plane) {
           return std::abs(axis.point.dot(view.sight()) - plane.depth) <= scale.slack;
         });
}

std::vector<TwinAxes> twin_axes(const std::vector<Sketch>& views) {
  const std::vector<Axis> all = axes_in(views);
  std::vector<Axis> axes = all;
  std::erase_if(axes,
                [&](const Axis& axis) { return axis.rounds.empty() || is_an_end(axis, views); });
  std::vector<TwinAxes> twins;
  // Hidden lines do not tell apart axes that lie behind one another.
  const auto stands_out = [&](const Axis& axis) {
    return std::ranges::any_of(views, [&](const Sketch& view) {
      const auto is_behind = [&](const Axis& other) {
        return circles_alike(axis, other, view.scale()) > 0 &&
               across(other.point - axis.point, view.sight()).norm() <= view.scale().reach &&
               (other.point - axis.point).dot(view.sight()) > view.scale().reach;
      };
      return lays_open(view, axis) &&
             (view.scope().omits_hidden_lines() || std::ranges::none_of(all, is_behind));
    });
  };
  for (auto twin = std::ranges::stable_partition(axes, stands_out).begin(); twin != axes.end();
       ++twin) {
    const auto likeness = [&](const Axis& axis) {
      return circles_alike(axis, *twin, views[0].scale());
    };
    const auto shown = std::ranges::max_element(axes.begin(), twin, {}, likeness);
    if (shown == twin || likeness(*shown) == 0) continue;
    const std::size_t count = likeness(*shown);
    const bool is_all = count == shown->rounds.size() && count == twin->rounds.size();
    twins.push_back({*shown, *twin,
                     is_all ? std::numeric_limits<double>::infinity() : twin->rounds[count - 1]});
  }
  return twins;
}

void propose_about_axes(Proposals& proposals) {
  const std::vector<TwinAxes> twins = twin_axes(proposals.views());
  for (const Axis& axis : axes_in(proposals.views())) {
    if (axis.rounds.empty()) continue;
    std::vector<Axis> targets{axis};
    for (const auto& [shown, twin, radius] : twins) {
      if (shown.point == axis.point && shown.direction == axis.direction) targets.push_back(twin);
    }
    for (const Sketch& side : proposals.views()) {
      if (std::abs(side.sight().dot(axis.direction)) > proposals.scale().parallel) continue;
      propose_meridians(axis, side, lays_open(side, axis) ? targets : std::vector{axis}, proposals);
    }
  }
}

void propose_unshown_chamfers(Proposals& proposals) {
  constexpr double widest_for_radius = 0.2;
  const Scale& scale = proposals.scale();
  for (const Axis& axis : axes_in(proposals.views())) {
    const auto lays_it_open = [&](const Sketch& view) { return lays_open(view, axis); };
    if (std::ranges::any_of(proposals.views(), lays_it_open)) continue;
    for (const Sketch& view : proposals.views()) {
      const Vec3& up = view.sight();
      if (sine(up, axis.direction) > scale.parallel) continue;
      const double top = range_along(proposals.box(), axis.point, up).to - box_margin * scale.slack;
      const auto is_drawn = [&](double radius) {
        return view.covers(axis.point + radius * up.unitOrthogonal(), false);
      };
      for (std::size_t i = 1; i < axis.rounds.size(); ++i) {
        const Range radii{axis.rounds[i - 1], axis.rounds[i]};
        if (radii.width() > widest_for_radius * radii.to || !is_drawn(radii.from) ||
            !is_drawn(radii.to))
          continue;
        const Vec3 spread = radii.to * (Vec3::Ones() - up.cwiseAbs2()).cwiseSqrt();
        const Box3 extent = Proposals::swept({axis.point - spread, axis.point + spread}, up,
                                             {top - radii.width(), top});
        // At the mouth of a hole, and at the end of a boss.
        proposals.add(cad::Cone{axis.point + (top - radii.to) * up, up, full_turn / 8}, extent);
        proposals.add(cad::Cone{axis.point + (top + radii.from) * up, -up, full_turn / 8}, extent);
      }
    }
  }
}

}  // namespace wm::detail::curved
