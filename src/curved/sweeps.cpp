// A chamfer, fillet or turned profile follows an outline of one view, the *plan*. It shows its true
// shape in a view from the side, wherever that outline runs along the side view's sight line. From
// there it is carried along the outline, through stretches where no view shows its shape.

#include <cmath>
#include <set>

#include "curved/cells/edge_breaks.hpp"
#include "curved/cells/openings.hpp"
#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// The way from one mark on to another.
struct Turn {
  Index mark = 0;
  double sign = 1;  // Negative if the left of the one is the right of the other.
  // At a corner, the side to which a mitre is drawn: positive for the left. Zero if it is smooth.
  double mitre = 0;
  // At a corner without a mitre in a view without hidden lines: the corner, and the step from it
  // that goes a unit to the left of both marks.
  std::optional<std::array<Vec3, 2>> unseen;
};

// The directions in which a mark leaves a point of it, and whether each follows its parameter.
std::vector<std::pair<Vec3, double>> departures(const SpaceCurve& curve, const Vec3& point,
                                                double reach) {
  std::vector<std::pair<Vec3, double>> result;
  const Vec3 tangent = curve.tangent(curve.closest(point).t);
  const bool closed = curve.is_closed(reach);
  if (closed || (point - curve.end()).norm() > reach) result.emplace_back(tangent, 1);
  if (closed || (point - curve.start()).norm() > reach) result.emplace_back(-tangent, -1);
  return result;
}

// Whether a mark leaves the corner between two directions along their bisector; +1 if it does so
// into the angle, -1 if away from it.
std::vector<double> mitres_at(const Sketch& sketch, const Vec3& corner, const Vec3& bisector) {
  std::vector<double> sides;
  for (const Index index : sketch.marks_at(corner, false)) {
    const Mark& mark = sketch.marks()[index];
    for (const auto& departure : departures(mark.curve, corner, sketch.allowance(mark.rough))) {
      const double along = departure.first.dot(bisector);
      if (std::abs(along) > (mark.curve.is_line() ? 0.9999 : 0.98))
        sides.push_back(std::copysign(1.0, along));
    }
  }
  sort_unique(sides);
  return sides;
}

std::vector<std::vector<Turn>> turns_in(const Sketch& sketch) {
  const std::vector<Mark>& marks = sketch.marks();
  std::vector<std::vector<Turn>> turns(marks.size());
  const auto connect = [&](Index i, Index j, const Vec3& point) {
    const double reach = sketch.scale().reach;
    for (const auto& [a, a_sign] : departures(marks[i].curve, point, reach)) {
      for (const auto& [b, b_sign] : departures(marks[j].curve, point, reach)) {
        const double sign = -a_sign * b_sign;
        if (sine(a, b) < tangent_angle) {
          if (a.dot(b) > 0) continue;
          turns[i].push_back({j, sign});
          turns[j].push_back({i, sign});
          continue;
        }
        const std::vector<double> sides = mitres_at(sketch, point, (a + b).normalized());
        if (sides.empty() && sketch.scope().omits_hidden_lines()) {
          const Vec3 step = (a + b) / (a_sign * sketch.sight().cross(a).dot(b));
          turns[i].push_back({j, sign, 0, {{point, step}}});
          turns[j].push_back({i, sign, 0, {{point, sign * step}}});
        }
        for (const double side : sides) {
          const double left = side * a_sign * sketch.sight().cross(a).dot(b);
          turns[i].push_back({j, sign, left});
          turns[j].push_back({i, sign, sign * left});
        }
      }
    }
  };
  for (Index i = 0; i < marks.size(); ++i) {
    if (marks[i].rough) continue;
    for (const Vec3& end : {marks[i].curve.start(), marks[i].curve.end()}) {
      for (const Index j : sketch.marks_at(end, false)) {
        if (j != i && !marks[j].rough) connect(i, j, end);
      }
    }
  }
  return turns;
}

// The points at which a line or an arc runs at right angles to `aside`; one, if it always does.
std::vector<Vec3> extremes_of(const SpaceCurve& curve, const Vec3& aside, const Scale& scale) {
  std::vector<Vec3> points;
  if (curve.is_line() && std::abs((curve.end() - curve.start()).dot(aside)) <= scale.tolerance) {
    points.push_back(curve.start());
  }
  for (const double sign : {-1.0, 1.0}) {
    const Vec3 point = curve.origin() + sign * curve.a().norm() * aside;
    if (curve.is_circle() && curve.touches(point, scale.reach)) points.push_back(point);
  }
  return points;
}

// Sloping lines and arcs of a side view that run smoothly into one another.
struct Moulding {
  std::vector<Profile> profiles;
  std::vector<double> anchors;  // The offsets at which the plan may show a line of it.
  bool is_turned = true;        // Whether all of it is explained as a meridian.
};

std::vector<Moulding> mouldings_in(const Sketch& side, const std::vector<std::vector<Turn>>& turns,
                                   const Vec3& aside, const Vec3& up, const Proposals& proposals) {
  const std::vector<Mark>& marks = side.marks();
  const double tolerance = side.scale().tolerance;
  const auto is_profile = [&](Index i) {
    const Vec3 way = marks[i].curve.end() - marks[i].curve.start();
    return !marks[i].rough &&
           (marks[i].curve.is_circle() ||
            std::min(std::abs(way.dot(aside)), std::abs(way.dot(up))) > tolerance);
  };
  DisjointSets sets(marks.size());
  for (Index i = 0; i < marks.size(); ++i) {
    for (const Turn& turn : turns[i]) {
      if (turn.mitre == 0 && !turn.unseen && is_profile(i) && is_profile(turn.mark))
        sets.join(i, turn.mark);
    }
  }
  std::vector<Moulding> mouldings;
  for (const std::vector<Index>& members : sets.sets()) {
    if (!is_profile(members[0])) continue;
    Moulding& moulding = mouldings.emplace_back();
    for (const Index i : members) {
      const SpaceCurve& curve = marks[i].curve;
      moulding.is_turned =
          moulding.is_turned && proposals.role_of(side, marks[i]) == Role::meridian;
      const Profile& profile = moulding.profiles.emplace_back(curve, Vec3::Zero(), aside, up);
      if (!curve.is_closed(tolerance))
        moulding.anchors.insert(moulding.anchors.end(), {profile.from.x(), profile.to.x()});
      for (const Vec3& point : extremes_of(curve, aside, side.scale()))
        moulding.anchors.push_back(point.dot(aside));
    }
  }
  return mouldings;
}

// A point at which a mark of the plan runs along the side view's sight line.
struct Foothold {
  Index mark = 0;
  double offset = 0;
  double left = 1;  // The sign of the direction in which the mark's left lies.
};

std::vector<Foothold> footholds_in(const Sketch& plan, const Vec3& aside) {
  std::vector<Foothold> footholds;
  for (Index i = 0; i < plan.marks().size(); ++i) {
    if (plan.marks()[i].rough) continue;
    const SpaceCurve& curve = plan.marks()[i].curve;
    for (const Vec3& point : extremes_of(curve, aside, plan.scale())) {
      const Vec3 left = plan.sight().cross(curve.tangent(curve.closest(point).t));
      footholds.push_back({i, point.dot(aside), std::copysign(1.0, left.dot(aside))});
    }
  }
  return footholds;
}

// Proposes the surface of a profile, whose offsets are to the left of a mark of the plan.
void sweep(const Profile& profile, const SpaceCurve& path, const Sketch& plan,
           Proposals& proposals) {
  const Vec3& up = plan.sight();
  const Section& section = profile.section;
  // The face may be wider and longer than the side view shows it: a mitre runs past the corner.
  const double width = std::max(std::abs(profile.box.min().x()), std::abs(profile.box.max().x()));
  const double rise = 4 * profile.box.sizes().y();
  Range heights{profile.box.min().y() - rise, profile.box.max().y() + rise};

  if (section.is_round()) {
    heights = {std::max(heights.from, section.base.y() - section.radius),
               std::min(heights.to, section.base.y() + section.radius)};
    // On cells, nothing would rule out the rest of a fillet's circle.
    const double middle = section.base.y();
    const double reach = plan.scale().reach;
    if (proposals.explains_away() && profile.box.min().y() >= middle - reach)
      heights.from = std::max(heights.from, middle);
    if (proposals.explains_away() && profile.box.max().y() <= middle + reach)
      heights.to = std::min(heights.to, middle);
  }
  const double overrun = path.is_circle() ? 4 * profile.box.sizes().x() + path.length() / 4 : 0;
  const Vec3 margin = (2 * width + overrun) * (Vec3::Ones() - up.cwiseAbs2()).cwiseSqrt();
  const Box3 flat(path.box().min() - margin, path.box().max() + margin);
  // A cone may reappear anywhere, as where it cuts a ring of bosses.
  const bool is_cone = path.is_circle() && !section.is_round() && !proposals.explains_away();
  const Box3 extent = is_cone ? proposals.box() : Proposals::swept(flat, up, heights);

  if (path.is_circle()) {
    const Vec3 left = up.cross(path.tangent(path.range().from));
    const double outward = std::copysign(1.0, left.dot(path.start() - path.origin()));
    const Profile turned = profile.moved(path.a().norm(), outward);
    if (const auto shape = turned_shape(turned, path.origin(), up, plan.scale()))
      proposals.add(*shape, extent);
    return;
  }
  const Box3 evidence =
      Proposals::swept(path.box(), up, {profile.box.min().y(), profile.box.max().y()});
  proposals.add(extruded_shape(section, path, up), extent, evidence);
}

// Whether the views show what they must if a profile is swept along a mark:  its shape, wherever
// the mark runs along a sight line. Some of it may be cut away.
bool is_swept_along(const Profile& profile, const SpaceCurve& path, const Sketch& plan,
                    const Proposals& proposals) {
  const Vec3& up = plan.sight();
  const auto place = [&](double t, const Vec2& point) -> Vec3 {
    return path.at(t) + point.x() * up.cross(path.tangent(t)) + point.y() * up;
  };
  const double reach = plan.scale().reach;
  int shown = 0;
  int missing = 0;
  for (const Sketch& side : proposals.views()) {
    if (std::abs(up.dot(side.sight())) > plan.scale().parallel) continue;
    const Vec3 aside = up.cross(side.sight());
    for (const Vec3& point : extremes_of(path, aside, plan.scale())) {
      const double t = path.closest(point).t;
      const bool drawn = std::ranges::any_of(profile.samples, [&](const Vec2& sample) {
        return side.covers(place(t, sample), plan.scale().chords);
      });
      if (drawn || side.scope().without_line(place(t, profile.samples[1])) == Verdict::ruled_out)
        ++(drawn ? shown : missing);
    }
  }
  if (missing > shown || (missing > 0 && missing == shown && !path.is_closed(reach))) return false;
  return std::ranges::any_of(std::array{0.1, 0.5, 0.9}, [&](double share) {
    return proposals.box().contains(place(path.range().at(share), profile.samples[1]));
  });
}

// Whether a view that looks along neither of two marks draws the mitre of a profile between them.
bool is_mitred(const Profile& profile, const SpaceCurve& path, const Turn& turn, const Sketch& plan,
               const Proposals& proposals) {
  const Vec3& corner = turn.unseen->front();
  const Vec3& step = turn.unseen->back();
  return std::ranges::any_of(proposals.views(), [&](const Sketch& side) {
    const auto looks_along = [&](const SpaceCurve& mark) {
      return sine(side.sight(), mark.tangent(mark.closest(corner).t)) < tangent_angle;
    };
    const auto is_drawn = [&](const Vec2& sample) {
      return side.covers(corner + sample.x() * step + sample.y() * plan.sight(), false);
    };
    return sine(side.sight(), plan.sight()) > tangent_angle && !looks_along(path) &&
           !looks_along(plan.marks()[turn.mark].curve) &&
           std::ranges::all_of(profile.samples, is_drawn);
  });
}

// Sweeps a moulding along every mark that can be reached from a foothold.
void carry(const Moulding& moulding, const Foothold& foothold, const Sketch& plan,
           const std::vector<std::vector<Turn>>& turns, std::set<std::pair<Index, double>>& done,
           Proposals& proposals) {
  Box2 box;
  for (const Profile& profile : moulding.profiles) box.extend(profile.box);
  std::vector<std::pair<Index, double>> pending{{foothold.mark, foothold.left}};
  while (!pending.empty()) {
    const auto [mark, left] = pending.back();
    pending.pop_back();
    if (!done.insert({mark, left}).second ||
        proposals.role_of(plan, plan.marks()[mark]) == Role::meridian)
      continue;
    const SpaceCurve& path = plan.marks()[mark].curve;
    bool swept = false;
    for (const Profile& profile : moulding.profiles) {
      const Profile placed = profile.moved(-left * foothold.offset, left);
      if (!is_swept_along(placed, path, plan, proposals)) continue;
      sweep(placed, path, plan, proposals);
      swept = true;
    }
    if (!swept) continue;
    const double side = left * (box.center().x() - foothold.offset);
    for (const Turn& turn : turns[mark]) {
      if (turn.unseen ? is_mitred(moulding.profiles[0].moved(-left * foothold.offset, left), path,
                                  turn, plan, proposals)
                      : turn.mitre * side >= 0)
        pending.emplace_back(turn.mark, left * turn.sign);
    }
  }
}

// The centres of the arcs of a plan, each once.
std::vector<Vec3> centres_in(const Sketch& plan) {
  std::vector<Vec3> centres;
  for (const Mark& mark : plan.marks()) {
    const auto same = [&](const Vec3& known) {
      return (known - mark.curve.origin()).norm() <= plan.scale().reach;
    };
    if (!mark.rough && mark.curve.is_circle() && std::ranges::none_of(centres, same))
      centres.push_back(mark.curve.origin());
  }
  return centres;
}

// The points of the plan about which two side views each mirror an arc, as high and as far out.
std::vector<Vec3> unmarked_centres(const Sketch& plan, const std::vector<Sketch>& views) {
  struct Pair {
    Vec3 middle;
    Vec3 shape;  // The radius, the height, and the distance between the two.
    const Sketch* side = nullptr;
  };
  const Vec3& up = plan.sight();
  const double reach = plan.scale().reach;
  std::vector<Pair> pairs;
  for (const Sketch& side : views) {
    if (std::abs(up.dot(side.sight())) > plan.scale().parallel) continue;
    for (const Mark& a : side.marks()) {
      if (a.rough || !a.curve.is_circle() || a.curve.is_closed(reach)) continue;
      for (const Mark& b : side.marks()) {
        const Vec3 apart = b.curve.origin() - a.curve.origin();
        const Vec3 middle = across(a.curve.origin() + apart / 2, up);
        const Vec3 point = a.curve.at_share(off_centre);
        if (&a < &b && b.curve.is_circle() && std::abs(apart.dot(up)) <= reach &&
            b.curve.touches(point - 2 * (across(point, up) - middle), reach))
          pairs.push_back(
              {middle, {a.curve.a().norm(), a.curve.origin().dot(up), apart.norm()}, &side});
      }
    }
  }
  std::vector<Vec3> centres;
  for (const Pair& a : pairs) {
    for (const Pair& b : pairs) {
      const auto is_same = [&](const Vec3& known) {
        return (known - a.middle - b.middle).norm() <= reach;
      };
      if (std::abs(a.side->sight().dot(b.side->sight())) <= plan.scale().parallel &&
          (a.shape - b.shape).norm() <= reach && std::ranges::none_of(centres, is_same))
        centres.emplace_back(a.middle + b.middle);
    }
  }
  return centres;
}

// A turned profile that runs smoothly into flat faces leaves no circle of its own in the plan. It
// is mirrored, though, in its axis.
void turn_mirrored(const Moulding& moulding, const Vec3& aside, const Sketch& plan,
                   const std::vector<Vec3>& centres, Proposals& proposals) {
  const Vec3& up = plan.sight();
  for (const Vec3& centre : centres) {
    for (const Profile& profile : moulding.profiles) {
      Profile turned = profile.moved(-centre.dot(aside), 1);
      if (turned.samples[1].x() < 0) turned = turned.moved(0, -1);
      std::vector<Vec3> shown;  // The directions from the axis in which it is drawn.
      for (const Sketch& side : proposals.views()) {
        if (std::abs(up.dot(side.sight())) > plan.scale().parallel) continue;
        for (const double sign : {-1.0, 1.0}) {
          const Vec3 outward = sign * up.cross(side.sight());
          const auto is_drawn = [&](const Vec2& p) {
            return side.covers(centre + p.x() * outward + p.y() * up, false);
          };
          const auto is_same = [&](const Vec3& known) {
            return (known - outward).norm() < tangent_angle;
          };
          if (std::ranges::all_of(turned.samples, is_drawn) && std::ranges::none_of(shown, is_same))
            shown.push_back(outward);
        }
      }
      if (shown.size() < std::min<std::size_t>(3, proposals.views().size()) ||
          turned.samples[1].x() <= plan.scale().slack)
        continue;
      const Vec3 spoke = turned.samples[1].x() * aside;
      sweep(turned.moved(spoke.norm(), -1), SpaceCurve::conic(centre, spoke, up.cross(spoke)), plan,
            proposals);
    }
  }
}

// Whether a mark has another beside it at this distance to its left, and air to its right.
bool is_broken_edge(const SpaceCurve& path, double left, const Sketch& plan,
                    const Openings& openings) {
  return std::ranges::all_of(std::array{0.2, 0.8}, [&](double share) {
    const double t = path.range().at(share);
    const Vec3 step = left * plan.sight().cross(path.tangent(t));
    return plan.covers(path.at(t) + step, false) &&
           openings.at(path.at(t) - step) == Outlook::opening;
  });
}

// Equal features are drawn once. Without hidden lines, no view shows the profile at the rim of an
// opening; but a second line beside it, as far off as another edge is broken, says that it is the
// same.
void repeat_at_openings(const Moulding& moulding, const Sketch& plan, const Openings& openings,
                        Proposals& proposals) {
  const Profile& profile = moulding.profiles[0];
  const auto [wall, top] = std::minmax(profile.from, profile.to,
                                       [](const Vec2& a, const Vec2& b) { return a.y() < b.y(); });
  const double width = top.x() - wall.x();
  if (moulding.profiles.size() > 1 || std::abs(width) > widest_edge_break * plan.scale().size ||
      std::abs(width) <= plan.scale().slack ||
      top.y() < range_along(proposals.box(), Vec3::Zero(), plan.sight()).at(0.5))
    return;
  for (const Mark& mark : plan.marks()) {
    for (const double sign : {-1.0, 1.0}) {
      if (!mark.rough && is_broken_edge(mark.curve, sign * width, plan, openings))
        sweep(profile.moved(-sign * wall.x(), sign), mark.curve, plan, proposals);
    }
  }
}

}  // namespace

void propose_sweeps(Proposals& proposals, bool about_unmarked_axes) {
  const std::vector<Sketch>& views = proposals.views();
  std::vector<std::vector<std::vector<Turn>>> turns;
  turns.reserve(views.size());
  for (const Sketch& sketch : views) turns.push_back(turns_in(sketch));
  for (std::size_t plan = 0; plan < views.size(); ++plan) {
    std::optional<Openings> openings;
    if (std::ranges::all_of(views,
                            [](const Sketch& view) { return view.scope().omits_hidden_lines(); }))
      openings.emplace(views[plan], 0);
    std::vector<Vec3> centres = centres_in(views[plan]);
    if (about_unmarked_axes) {
      for (const Vec3& centre : unmarked_centres(views[plan], views)) centres.push_back(centre);
    }
    for (std::size_t side = 0; side < views.size(); ++side) {
      const Vec3& up = views[plan].sight();
      if (std::abs(up.dot(views[side].sight())) > proposals.scale().parallel) continue;
      const Vec3 aside = up.cross(views[side].sight());
      std::vector<Foothold> footholds = footholds_in(views[plan], aside);
      std::ranges::stable_sort(footholds, {}, &Foothold::offset);
      const double reach = proposals.scale().reach;
      for (const Moulding& moulding :
           mouldings_in(views[side], turns[side], aside, up, proposals)) {
        std::set<std::pair<Index, double>> done;
        double offset = 0;
        turn_mirrored(moulding, aside, views[plan], centres, proposals);
        if (openings) repeat_at_openings(moulding, views[plan], *openings, proposals);
        for (const Foothold& foothold : footholds) {
          const auto is_here = [&](double anchor) {
            return std::abs(anchor - foothold.offset) <= reach;
          };
          if (std::ranges::none_of(moulding.anchors, is_here) ||
              (moulding.is_turned && !views[plan].marks()[foothold.mark].curve.is_circle()))
            continue;
          if (!is_here(offset)) done.clear();
          offset = foothold.offset;
          carry(moulding, foothold, views[plan], turns[plan], done, proposals);
        }
      }
    }
  }
}

}  // namespace wm::detail::curved
