// A fillet is what a ball sweeps out as it rolls along two faces. Views seldom draw its edges, but
// it continues some other fillet, or shows its radius as an arc. So a ball is put wherever a known
// fillet comes to a tangent edge, and behind each arc, and rolled on for as long as the views draw
// the silhouettes that it leaves.

#include <cmath>
#include <deque>
#include <map>

#include "curved/balls.hpp"
#include "curved/contacts.hpp"
#include "curved/crossings.hpp"
#include "curved/legs.hpp"
#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// In reaches: how nearly a ball must touch a surface.
constexpr double ball_play = 2;
// In radii: the step at which the views are asked for silhouettes.
constexpr double probe_step = 0.2;
// In slacks: how far a drawn silhouette or crease may be from that of the ball.
constexpr double drawn_play = 1.5;
// Any curve stays within the slack of a tangent one for the root of slack times radius. A
// silhouette must be drawn for so many times that.
constexpr double least_shown = 3;
// In a row. Each leg that no view shows multiplies the paths.
constexpr int most_blind_legs = 2;
// So many take about a second. A part has a few hundred, and the nearest to it come first.
constexpr std::size_t most_junctions = 2500;
// A fillet may roll on another, which must be found first.
constexpr int fillet_generations = 2;

// What the views say of a fillet. Each overrules those before it.
enum class Sign {
  none,
  shown,    // It has a silhouette where a spline is drawn that nothing else explains.
  against,  // It has a silhouette where nothing is drawn.
};

// A surface that a ball touches.
struct Touch {
  Index surface = 0;
  double offset = 0;  // Of the centre, in front of it.
  Vec3 side;          // From the centre to the surface.
};

// A line or a circle along which a surface is tangent to another.
struct TangentEdge {
  SpaceCurve curve;
  Index other = 0;
};

class Roller {
public:
  explicit Roller(Proposals& proposals)
      : proposals_(proposals), scale_(proposals.scale()), open_(open_marks_of(proposals)) {}

  void run() {
    const std::vector<Ball> behind_marks = balls_behind_marks(proposals_, open_);
    for (int generation = 0; generation < fillet_generations; ++generation) {
      if (known_ == proposals_.surfaces().size()) break;
      survey();
      put_balls_in_fillets();
      for (const Ball& ball : behind_marks) put(ball);
      seeds_ = junctions_.size();
      for (Index i = 0; i < std::min(junctions_.size(), most_junctions); ++i) roll_from(i);
      add_legs(true);
    }
    add_legs(false);
  }

private:
  [[nodiscard]] const cad::Surface& surface(Index i) const {
    return proposals_.surfaces()[SurfaceId{i}];
  }
  [[nodiscard]] const Carrier& carrier(Index i) const { return proposals_.carriers()[i]; }

  void survey() {
    known_ = proposals_.surfaces().size();
    extents_.clear();
    for (Index i = 0; i < known_; ++i)
      extents_.push_back(inflated(surface(i).extent, 4 * scale_.slack));
    tree_ = BoxTree(extents_);
    edges_.assign(known_, {});
    tracks_.clear();
    junctions_.clear();
    by_place_.clear();
    const std::vector<Vec3> no_seeds;
    for (Index a = 0; a < known_; ++a) {
      proposals_.budget().check();
      if (carrier(a).is_plane()) continue;
      tree_.overlapping(extents_[a], [&](Index b) {
        if (b >= a && !carrier(b).is_plane()) return;
        const Box3 box = extents_[a].intersection(extents_[b]);
        for (const SpaceCurve& curve : contacts(carrier(a), carrier(b), box, scale_, &no_seeds)) {
          if ((!curve.is_line() && !curve.is_circle()) ||
              !are_tangent(carrier(a), carrier(b), curve))
            continue;
          edges_[a].push_back({curve, b});
          edges_[b].push_back({curve, a});
        }
      });
    }
  }

  // The parameters at which a ball that rolls along a spine on a surface comes to a tangent edge.
  [[nodiscard]] std::vector<double> tangent_stops(const SpaceCurve& spine, Index support,
                                                  double offset) const {
    std::vector<double> found;
    for (const auto& [curve, other] : edges_[support]) {
      const SpaceCurve lifted = offset_curve(curve, carrier(support), offset);
      if (lifted.length() <= scale_.reach) continue;
      for (const Crossing& at : crossings(spine, lifted, ball_play * scale_.reach)) {
        const Vec3 contact = curve.at(curve.closest(spine.at(at.s)).t);
        if (at.sine > tangent_angle && extents_[other].contains(contact)) found.push_back(at.s);
      }
    }
    return found;
  }

  // Two equal fillets meet in a crease, which ends where one ball touches all their supports.
  [[nodiscard]] bool is_mitre(const Ball& ball, const Vec3& contact) const {
    if (!is_borne_out(proposals_.views(), contact)) return false;
    std::vector<Vec3> sides;
    for (const Touch& touch : touches_of(ball)) sides.push_back(touch.side);
    return span_space(sides);
  }

  void put_balls_in_fillets() {
    for (Index i = 0; i < known_; ++i) {
      const Carrier& fillet = carrier(i);
      const double radius = fillet.radius();
      if (fillet.kind() == Carrier::Kind::sphere) put({fillet.origin(), radius});
      if (fillet.kind() != Carrier::Kind::cylinder && fillet.kind() != Carrier::Kind::torus)
        continue;
      for (const auto& [rail, support] : edges_[i]) {
        const SpaceCurve spine = offset_curve(rail, fillet, -radius);
        const double offset = carrier(support).distance(spine.at_share(off_centre));
        if (spine.length() <= scale_.reach) continue;
        for (const double t : tangent_stops(spine, support, std::copysign(radius, offset)))
          put({spine.at(t), radius});
        for (const Sketch& view : proposals_.views()) {
          for (const double t : view.ends_along(rail)) {
            if (const Ball ball{spine.at(t), radius}; is_mitre(ball, rail.at(t))) put(ball);
          }
        }
      }
    }
  }

  [[nodiscard]] std::optional<Touch> touch_of(const Ball& ball, Index i) const {
    const double distance = carrier(i).distance(ball.centre);
    if (std::abs(std::abs(distance) - ball.radius) > ball_play * scale_.reach) return std::nullopt;
    const Touch touch{i, std::copysign(ball.radius, distance),
                      -std::copysign(1.0, distance) * carrier(i).normal(ball.centre)};
    const bool fits = offset_shape(surface(i).shape, touch.offset, scale_) &&
                      extents_[i].contains(ball.centre + ball.radius * touch.side);
    return fits ? std::optional(touch) : std::nullopt;
  }

  // The junction at which a ball is. A new one is rolled from in its turn.
  Index put(const Ball& ball, int blind_legs = 0) {
    const double play = same_place * scale_.reach;
    const double key = ball.centre.sum() + ball.radius;
    for (auto at = by_place_.lower_bound(key - 2 * play);
         at != by_place_.end() && at->first <= key + 2 * play; ++at) {
      const Ball& known = junctions_[at->second].ball;
      if ((known.centre - ball.centre).norm() + std::abs(known.radius - ball.radius) <= play)
        return at->second;
    }
    by_place_.emplace(key, junctions_.size());
    junctions_.push_back({ball, blind_legs});
    return junctions_.size() - 1;
  }

  [[nodiscard]] std::vector<Touch> touches_of(const Ball& ball) const {
    std::vector<Touch> touches;
    tree_.overlapping(box_around(ball.centre, ball.centre, ball.radius), [&](Index i) {
      if (const auto touch = touch_of(ball, i)) touches.push_back(*touch);
    });
    std::ranges::sort(touches, {}, &Touch::surface);
    return touches;
  }

  void roll_from(Index junction) {
    proposals_.budget().check();
    const Ball ball = junctions_[junction].ball;  // A copy, since junctions are added on the way.
    const int blind_legs = junctions_[junction].blind_legs;
    const std::vector<Touch> touches = touches_of(ball);
    for (std::size_t i = 0; i < touches.size(); ++i) {
      for (std::size_t j = i + 1; j < touches.size(); ++j) {
        const cad::Fillet::Station start{ball.centre, {}, {touches[i].side, touches[j].side}};
        if (angle_of(start) < fillet_angles.from ||
            sign_of(start, ball.radius, {touches[i].surface, touches[j].surface}) == Sign::against)
          continue;
        Track* track = track_of(ball, touches[i], touches[j]);
        if (track == nullptr) continue;
        for (Leg& leg : track->legs) {
          if (!leg.is_probed &&
              track->roll.spine.part(leg.range).touches(ball.centre, same_place * scale_.reach))
            probe(leg, blind_legs);
        }
      }
    }
  }

  [[nodiscard]] static double angle_of(const cad::Fillet::Station& station) {
    return std::acos(std::clamp(station.sides[0].dot(station.sides[1]), -1.0, 1.0));
  }

  Track* track_of(const Ball& ball, const Touch& a, const Touch& b) {
    std::deque<Track>& known = tracks_[{a.surface, b.surface}];
    for (Track& track : known) {
      if (std::abs(track.roll.offsets[0] - a.offset) + std::abs(track.roll.offsets[1] - b.offset) <=
              same_place * scale_.reach &&
          track.roll.spine.touches(ball.centre, scale_.slack))
        return &track;
    }
    const double room = (1 + longest_overrun) * ball.radius;
    const Box3 box =
        inflated(extents_[a.surface], room).intersection(inflated(extents_[b.surface], room));
    std::optional<Roll> roll =
        Roll::through(ball.centre, {surface(a.surface).shape, surface(b.surface).shape},
                      {a.offset, b.offset}, box, scale_);
    if (!roll) return nullptr;
    Track& track = known.emplace_back(Track{std::move(*roll)});
    const SpaceCurve& spine = track.roll.spine;
    std::vector<double> cuts = tangent_stops(spine, a.surface, a.offset);
    for (const double t : tangent_stops(spine, b.surface, b.offset)) cuts.push_back(t);
    for (const double t : track.roll.run_outs()) cuts.push_back(t);
    cuts.push_back(spine.closest(ball.centre).t);
    for (const Junction& seed : std::span(junctions_).first(seeds_)) {
      if (std::abs(seed.ball.radius - ball.radius) <= scale_.reach &&
          spine.touches(seed.ball.centre, same_place * scale_.reach))
        cuts.push_back(spine.closest(seed.ball.centre).t);
    }
    std::vector<Range> ranges;
    for (const Range range : divided(spine.range(), cuts)) {
      if (spine.part(range).length() > same_place * scale_.reach) ranges.push_back(range);
    }
    if (ranges.size() == 1 && spine.is_closed(scale_.slack))
      ranges = divided(ranges[0], {ranges[0].at(0.5)});
    for (const Range range : ranges)
      track.legs.push_back(
          {&track.roll, {a.surface, b.surface}, range, spine.part(range).length()});
    return &track;
  }

  // What one view says of a fillet at one of its cross-sections.
  [[nodiscard]] Sign sign_in(const Sketch& view, const cad::Fillet::Station& station, double radius,
                             const std::array<Index, 2>& supports) const {
    const auto marks_at = [&](const Vec3& side) {
      return view.marks_within(station.centre + radius * side.normalized(),
                               drawn_play * scale_.slack);
    };
    const auto& [first, second] = station.sides;
    const Vec2 facing(first.dot(view.sight()), second.dot(view.sight()));
    const double grazing = scale_.parallel + scale_.reach / radius;
    if (facing.cwiseAbs().maxCoeff() <= grazing && marks_at(first + second).empty())
      return Sign::against;
    for (const int i : {0, 1}) {
      const Carrier& support = carrier(supports[i]);
      if (support.is_edge_on(view.sight())
              ? !view.covers(support.nearest(station.centre), scale_.chords)
              : std::abs(facing[i]) <= grazing && marks_at(station.sides[i]).empty())
        return Sign::against;
    }
    if (facing.cwiseAbs().minCoeff() <= grazing || facing.prod() > 0) return Sign::none;
    const std::vector<Index> marks =
        marks_at(std::abs(facing[1]) * first + std::abs(facing[0]) * second);
    const auto is_open = [&](Index mark) { return open_[&view - proposals_.views().data()][mark]; };
    return marks.empty()                         ? Sign::against
           : std::ranges::all_of(marks, is_open) ? Sign::shown
                                                 : Sign::none;
  }

  [[nodiscard]] Sign sign_of(const cad::Fillet::Station& station, double radius,
                             const std::array<Index, 2>& supports) const {
    const auto is_supported = [&](std::size_t i) {
      return extents_[supports[i]].contains(station.centre + radius * station.sides[i]);
    };
    if (!is_supported(0) || !is_supported(1) || angle_of(station) > fillet_angles.to)
      return Sign::against;
    Sign sign = Sign::none;
    for (const Sketch& view : proposals_.views()) {
      if (sign != Sign::against) sign = std::max(sign, sign_in(view, station, radius, supports));
    }
    return sign;
  }

  // Whether every view draws the middle of a cross-section, as it would a crease across the strip.
  [[nodiscard]] bool may_end_at(const Roll& roll, double t) const {
    const auto [centre, heading, sides] = roll.station(t);
    const Vec3 middle = centre + roll.radius() * (sides[0] + sides[1]).normalized();
    return std::ranges::all_of(proposals_.views(), [&](const Sketch& view) {
      return !view.marks_within(middle, drawn_play * scale_.slack).empty();
    });
  }

  // The last share of a leg, from an end, at which every view draws its middle; 0 if there is none.
  [[nodiscard]] double last_crease(const Leg& leg, std::size_t end, double share) const {
    const double step = drawn_play * scale_.slack / leg.length;
    for (int n = static_cast<int>(share / step); n > 1; --n) {
      if (may_end_at(*leg.roll, leg.place(end, n * step))) return n * step;
    }
    return 0;
  }

  // Asks the views about a leg. The ball rolls on from each end that a face could reach.
  void probe(Leg& leg, int blind_legs) {
    leg.is_probed = true;
    const Roll& roll = *leg.roll;
    const double probes =
        std::clamp(std::ceil(leg.length / (probe_step * roll.radius())), 5.0, 60.0);
    std::array<int, 2> shown{};
    for (const std::size_t i : {0, 1}) {
      int passed = 0;
      for (; passed < probes && leg.ends[0].clear < 1; ++passed) {
        const Sign sign = sign_of(roll.station(leg.place(i, (passed + 0.5) / probes)),
                                  roll.radius(), leg.supports);
        if (sign == Sign::against) break;
        shown[i] += sign == Sign::shown ? 1 : 0;
      }
      leg.ends[i].clear = leg.ends[0].clear == 1 ? 1 : passed / probes;
      if (leg.ends[0].clear == 1) shown[i] = shown[0];
    }
    if (leg.ends[0].clear + leg.ends[1].clear == 0) return;
    const std::optional<Index> known = known_surface(roll, leg.range, 2 * scale_.reach);
    for (const std::size_t i : {0, 1}) {
      Leg::End& end = leg.ends[i];
      if (end.clear == 0) continue;
      const cad::Fillet::Station station = roll.station(leg.place(i, 0));
      end.inward = (i == 0 ? 1 : -1) * station.heading;
      end.runs_out = angle_of(station) < fillet_angles.from;
      const double shown_length = shown[i] * leg.length / probes;
      end.is_certain =
          known ? extents_[*known].contains(
                      roll.supports[0].nearest(roll.spine.at(leg.place(i, 0.5 / probes))))
                : shown[i] >= 3 &&
                      shown_length > least_shown * std::sqrt(scale_.slack * roll.radius());
      if (!end.is_certain) {
        const auto is_plain = [](const Carrier& support) {
          return support.kind() <= Carrier::Kind::cylinder;
        };
        if (blind_legs >= most_blind_legs || !(known || roll.simple_shape() || shown[i] > 0 ||
                                               std::ranges::all_of(roll.supports, is_plain)))
          continue;
        end.crease = last_crease(leg, i, std::min(1.0, end.clear + leg.overrun()));
        if (end.clear < 1 && end.crease == 0) continue;
      }
      leg.leaves[i] = true;
      end.ball = put({station.centre, roll.radius()}, end.is_certain ? 0 : blind_legs + 1);
      junctions_[end.ball].legs.emplace_back(&leg, i);
    }
  }

  // A shape that was computed is less exact than a known one through the same points.
  [[nodiscard]] std::optional<Index> known_surface(const Roll& roll, Range range,
                                                   double play) const {
    std::vector<Vec3> points;
    for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      const auto [centre, heading, sides] = roll.station(range.at(share));
      for (const Vec3& side : {sides[0], sides[1], Vec3((sides[0] + sides[1]).normalized())})
        points.emplace_back(centre + roll.radius() * side);
    }
    for (Index i = 0; i < proposals_.surfaces().size(); ++i) {
      const auto is_on = [&](const Vec3& point) {
        return std::abs(carrier(i).distance(point)) <= play;
      };
      if (carrier(i).pipe() == nullptr &&
          std::abs(carrier(i).radius() - roll.radius()) <= scale_.slack &&
          std::ranges::all_of(points, is_on))
        return i;
    }
    return std::nullopt;
  }

  // Either the spheres, cylinders and tori, or the others.
  void add_legs(bool simple) {
    for (const Junction& junction : junctions_) {
      const auto& [centre, radius] = junction.ball;
      if (simple && is_corner(junction))
        proposals_.add(cad::Sphere{centre, radius}, box_around(centre, centre, radius));
    }
    for (const auto& [supports, tracks] : tracks_) {
      for (const Track& track : tracks) {
        const Roll& roll = track.roll;
        for (const Range range : used_parts(track, junctions_, scale_)) {
          const std::optional<Index> known = known_surface(roll, range, 2 * scale_.reach);
          if (const auto shape = known ? surface(*known).shape : roll.simple_shape()) {
            if (simple)
              proposals_.add(*shape, inflated(roll.spine.part(range).box(), roll.radius()));
          } else if (!simple) {
            proposals_.add(roll.fillet(range, scale_));
          }
        }
      }
    }
  }

  Proposals& proposals_;
  Scale scale_;
  OpenMarks open_;
  std::size_t known_ = 0;  // The surfaces that the next three cover.
  std::vector<Box3> extents_;
  BoxTree tree_;
  std::vector<std::vector<TangentEdge>> edges_;
  std::vector<Junction> junctions_;
  std::size_t seeds_ = 0;  // The first so many of them.
  std::multimap<double, Index> by_place_;
  std::map<std::pair<Index, Index>, std::deque<Track>> tracks_;
};

}  // namespace

void propose_fillets(Proposals& proposals) {
  Roller(proposals).run();
}

}  // namespace wm::detail::curved
