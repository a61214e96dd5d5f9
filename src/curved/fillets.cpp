// A fillet is what a ball sweeps out as it rolls along two faces. Views seldom draw its edges, but
// it continues some other fillet, or shows its radius as an arc. So a ball is put wherever a known
// fillet comes to a tangent edge, and behind each arc, and rolled on for as long as the views draw
// the silhouettes that it leaves.

#include <cmath>
#include <deque>
#include <map>

#include "curved/fillet_signs.hpp"
#include "curved/legs.hpp"
#include "curved/proposals.hpp"
#include "curved/rolled_surfaces.hpp"

namespace wm::detail::curved {
namespace {

// In reaches: how nearly a ball must touch a surface.
constexpr double ball_play = 2;
// In radii: the step at which the views are asked for silhouettes.
constexpr double probe_step = 0.2;
// Any curve stays within the slack of a tangent one for the root of slack times radius. A
// silhouette must be drawn for so many times that.
constexpr double least_shown = 3;
// In a row. Each leg that no view shows multiplies the paths.
constexpr int most_blind_legs = 2;
// So many take about a second. A part has a few hundred, and the nearest to it come first.
constexpr std::size_t most_junctions = 2500;
// Likewise for the spans of all paths that have to be traced.
constexpr std::size_t most_spans = 100'000;
// A fillet may roll on another, which must be found first.
constexpr int fillet_generations = 2;

// What is known before any ball rolls.
struct Seeds {
  std::size_t surfaces = 0;  // How many other rules gave.
  OpenMarks open;
  std::vector<Ball> behind_marks;
  std::vector<ShownBall> shown;
};

// One generation of fillets: those that rest on the surfaces that are known when it starts.
class Roller {
public:
  Roller(Proposals& proposals, const Seeds& seeds)
      : proposals_(proposals),
        given_(seeds),
        scale_(proposals.scale()),
        supports_(proposals),
        signs_(proposals, supports_, seeds.open) {
    supports_.survey(proposals);
  }

  void run() {
    for (const ShownBall& shown : given_.shown) put(shown.ball);
    put_balls_in_fillets();
    for (const Ball& ball : given_.behind_marks) put(ball);
    seeds_ = junctions_.size();
    for (Index i = 0; i < std::min(junctions_.size(), most_junctions) && spans_ < most_spans; ++i)
      roll_from(i);
    add_legs();
  }

private:
  [[nodiscard]] const Carrier& carrier(Index i) const { return supports_.carrier(i); }

  // Two equal fillets meet in a crease, which ends where one ball touches all their supports.
  [[nodiscard]] bool is_mitre(const Ball& ball, const Vec3& contact) const {
    if (!is_borne_out(proposals_.views(), contact)) return false;
    std::vector<Vec3> sides;
    for (const Touch& touch : touches_of(ball)) sides.push_back(touch.side);
    return span_space(sides);
  }

  void put_balls_in_fillets() {
    for (Index i = 0; i < given_.surfaces; ++i) {
      const Carrier& fillet = carrier(i);
      const double radius = fillet.radius();
      if (fillet.kind() == Carrier::Kind::sphere) put({fillet.origin(), radius});
      if (fillet.kind() != Carrier::Kind::cylinder && fillet.kind() != Carrier::Kind::torus)
        continue;
      for (const auto& [rail, support] : supports_.thresholds(i)) {
        if (supports_.is_edge(support) || !(rail.is_line() || rail.is_circle())) continue;
        const SpaceCurve spine = offset_curve(rail, fillet, -radius, scale_);
        const double offset = carrier(support).distance(spine.at_share(off_centre));
        if (spine.length() <= scale_.reach) continue;
        for (const double t : supports_.stops_along(spine, support, std::copysign(radius, offset)))
          put({spine.at(t), radius});
        for (const Sketch& view : proposals_.views()) {
          for (const double t : view.ends_along(rail)) {
            if (const Ball ball{spine.at(t), radius}; is_mitre(ball, rail.at(t))) put(ball);
          }
        }
      }
    }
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

  // Whether a ball touches an edge where it also touches a face, as it does when it rolls off that.
  [[nodiscard]] static bool is_at_cliff(const Touch& edge, const std::vector<Touch>& touches) {
    return std::ranges::any_of(
        touches, [&](const Touch& face) { return (face.side - edge.side).norm() < tangent_angle; });
  }

  [[nodiscard]] std::vector<Touch> touches_of(const Ball& ball) const {
    std::vector<Touch> touches;
    for (const Index i : supports_.near(box_around(ball.centre, ball.centre, ball.radius))) {
      const auto touch = supports_.touch_of(ball, i, ball_play * scale_.reach);
      if (touch && (!supports_.is_edge(i) || is_at_cliff(*touch, touches)))
        touches.push_back(*touch);
    }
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
        if (angle_across(start) < fillet_angles.from || supports_.is_edge(touches[i].support) ||
            signs_.sign_of(start, ball.radius, {touches[i].support, touches[j].support}) >=
                Sign::overhung)
          continue;
        Track* track = track_of(ball, touches[i], touches[j]);
        if (track == nullptr) continue;
        for (Leg& leg : track->legs) {
          if (!leg.is_probed &&
              track->roll.spine.part(leg.range).touches(ball.centre, same_place * scale_.reach))
            probe_on(leg, *track, blind_legs);
        }
      }
    }
  }

  Track* track_of(const Ball& ball, const Touch& a, const Touch& b) {
    std::deque<Track>& known = tracks_[{a.support, b.support}];
    for (Track& track : known) {
      if (std::abs(track.roll.offsets[0] - a.offset) + std::abs(track.roll.offsets[1] - b.offset) <=
              same_place * scale_.reach &&
          track.roll.spine.touches(ball.centre, scale_.slack))
        return &track;
    }
    const double room = (1 + longest_overrun) * ball.radius;
    const Box3 box = inflated(supports_.extent(a.support), room)
                         .intersection(inflated(supports_.extent(b.support), room));
    std::optional<Roll> roll =
        Roll::through(ball.centre, {&supports_.surface(a.support), &supports_.surface(b.support)},
                      {a.offset, b.offset}, box, scale_);
    if (!roll) return nullptr;
    spans_ += roll->spine.spans().size();
    proposals_.spend(Work::rolled_span, roll->spine.spans().size() * (carrier(a.support).cost() +
                                                                      carrier(b.support).cost()));
    Track& track = known.emplace_back(Track{std::move(*roll)});
    const SpaceCurve& spine = track.roll.spine;
    std::vector<double> cuts = supports_.stops_along(spine, a.support, a.offset);
    for (const double t : supports_.stops_along(spine, b.support, b.offset)) cuts.push_back(t);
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
          {&track.roll, {a.support, b.support}, range, spine.part(range).length()});
    return &track;
  }

  // The last share of a leg, from an end, at which every view draws its middle; 0 if there is none.
  [[nodiscard]] double last_crease(const Leg& leg, std::size_t end, double share) const {
    const double step = signs_.crease_step() / leg.length;
    for (int n = static_cast<int>(share / step); n > 1; --n) {
      if (signs_.may_end_at(*leg.roll, leg.place(end, n * step))) return n * step;
    }
    return 0;
  }

  // Any two fillets that touch in a cross-section are alike for a short way.
  [[nodiscard]] bool is_the_fillet(Index known, const Roll& roll) const {
    return roll.spine.is_line() || roll.spine.is_circle() ||
           std::ranges::all_of(std::array{0.1, 0.9}, [&](double share) {
             return std::abs(carrier(known).distance(roll.spine.at_share(share)) + roll.radius()) <=
                    scale_.slack;
           });
  }

  // Whether it rests on an edge, or on a fillet that has been rolled.
  [[nodiscard]] bool is_exotic(const Leg& leg) const {
    return std::ranges::any_of(leg.supports, [&](Index i) { return i >= given_.surfaces; });
  }

  [[nodiscard]] bool is_shown(const Leg& leg) const {
    const SpaceCurve path = leg.roll->spine.part(leg.range);
    return std::ranges::any_of(given_.shown, [&](const ShownBall& shown) {
      return std::minmax(shown.supports[0], shown.supports[1]) ==
                 std::minmax(leg.supports[0], leg.supports[1]) &&
             std::abs(shown.ball.radius - leg.roll->radius()) <= same_place * scale_.reach &&
             path.touches(shown.ball.centre, scale_.slack);
    });
  }

  [[nodiscard]] static double probes_along(const Leg& leg) {
    return std::clamp(std::ceil(leg.length / (probe_step * leg.roll->radius())), 5.0, 60.0);
  }

  // The share of a leg, from one end, before a sign as bad as `stop`; and how often it is shown.
  [[nodiscard]] std::pair<double, int> survey(const Leg& leg, std::size_t end, Sign stop) const {
    const double probes = probes_along(leg);
    int passed = 0;
    int shown = 0;
    for (; passed < probes; ++passed) {
      const Sign sign = signs_.sign_of(leg.roll->station(leg.place(end, (passed + 0.5) / probes)),
                                       leg.roll->radius(), leg.supports);
      if (sign >= stop) break;
      shown += sign == Sign::shown ? 1 : 0;
    }
    proposals_.spend(Work::probe, passed + 1);
    return {passed / probes, shown};
  }

  // The paths multiply only where the ball changes its supports, so the legs that follow on the
  // same track are no blinder than the first.
  void probe_on(Leg& first, Track& track, int blind_legs) {
    probe(first, blind_legs);
    for (const std::ptrdiff_t step : {-1, 1}) {
      for (std::ptrdiff_t i = &first - track.legs.data() + step;
           i >= 0 && i < std::ssize(track.legs); i += step) {
        const Leg& last = track.legs[i - step];
        if (!last.leaves[0] || last.ends[0].clear < 1 || last.ends[0].is_certain ||
            track.legs[i].is_probed)
          break;
        probe(track.legs[i], blind_legs);
      }
    }
  }

  // Asks the views about a leg. The ball rolls on from each end that a face could reach.
  void probe(Leg& leg, int blind_legs) {
    leg.is_probed = true;
    const Roll& roll = *leg.roll;
    const double probes = probes_along(leg);
    std::array<int, 2> shown{};
    for (const std::size_t i : {0, 1}) {
      std::tie(leg.ends[i].clear, shown[i]) =
          leg.ends[0].clear == 1 ? std::pair(1.0, shown[0]) : survey(leg, i, Sign::overhung);
    }
    if (leg.ends[0].clear + leg.ends[1].clear == 0) return;
    const std::optional<Index> known = known_surface(proposals_, roll, leg.range, 2 * scale_.reach);
    for (const std::size_t i : {0, 1}) {
      Leg::End& end = leg.ends[i];
      if (end.clear == 0) continue;
      const cad::Fillet::Station station = roll.station(leg.place(i, 0));
      end.inward = (i == 0 ? 1 : -1) * station.heading;
      end.runs_out = angle_across(station) < fillet_angles.from;
      const double shown_length = shown[i] * leg.length / probes;
      const Vec3 contact = roll.supports[0].nearest(roll.spine.at(leg.place(i, 0.5 / probes)));
      end.is_certain =
          known && *known < given_.surfaces
              ? supports_.reaches(*known, contact) && is_the_fillet(*known, roll)
              : (shown[i] >= 3 &&
                 shown_length > least_shown * std::sqrt(scale_.slack * roll.radius())) ||
                    is_shown(leg);
      if (!end.is_certain) {
        const auto is_plain = [](const Carrier& support) {
          return support.kind() <= Carrier::Kind::cylinder;
        };
        if (blind_legs >= most_blind_legs ||
            !(known || roll.simple_shape() || shown[i] > 0 || (blind_legs == 0 && end.clear == 1) ||
              std::ranges::all_of(roll.supports, is_plain)))
          continue;
        // Edges and ghosts abound, so a ball rolls over one only on its way between two fillets.
        if (is_exotic(leg) && (blind_legs > 0 || end.clear < 1)) continue;
        if (!is_exotic(leg))
          end.crease = last_crease(leg, i, std::min(leg.room(i), end.clear + leg.overrun()));
        if (end.clear < 1 && end.crease == 0) continue;
      }
      leg.leaves[i] = true;
      end.ball = put({station.centre, roll.radius()},
                     end.is_certain ? 0 : blind_legs + (is_exotic(leg) ? most_blind_legs : 1));
      junctions_[end.ball].legs.emplace_back(&leg, i);
    }
  }

  // A fillet that is certain does not stop short. Unless another takes over, it stays on its track
  // for as long as the views allow.
  void carry_on(Track& track, std::size_t entry) {
    const Leg::End* passed = nullptr;  // The far end of the last leg, if a face gets there.
    for (std::size_t k = 0; k < track.legs.size(); ++k) {
      Leg& leg = track.legs[entry == 0 ? k : track.legs.size() - 1 - k];
      Leg::End& start = leg.ends[entry];
      if (passed != nullptr && (leg.leaves[entry] || !goes_on(*passed, junctions_)))
        leg.leaves[entry] = start.is_certain = true;
      if (start.is_certain && start.clear < 1)
        start.clear = survey(leg, entry, Sign::against).first;
      const Leg::End& end = leg.ends[1 - entry];
      passed = start.is_certain && start.clear == 1 && !end.runs_out ? &end : nullptr;
    }
  }

  void add_legs() {
    drop_dead_ends(junctions_);
    for (auto& [supports, tracks] : tracks_) {
      for (Track& track : tracks) {
        if (track.roll.simple_shape()) continue;
        for (const std::size_t entry : {0, 1}) carry_on(track, entry);
      }
    }
    for (const Junction& junction : junctions_) {
      const auto& [centre, radius] = junction.ball;
      if (junction.is_corner)
        proposals_.add(cad::Sphere{centre, radius}, box_around(centre, centre, radius));
    }
    std::vector<std::pair<const Track*, Range>> parts;
    for (const auto& [supports, tracks] : tracks_) {
      for (const Track& track : tracks) {
        for (const Range range : used_parts(track, junctions_, scale_))
          parts.emplace_back(&track, range);
      }
    }
    std::ranges::stable_partition(parts, [](const auto& part) {
      return std::ranges::any_of(part.first->legs, [&](const Leg& leg) {
        return leg.range.to > part.second.from && leg.range.from < part.second.to &&
               (leg.ends[0].is_certain || leg.ends[1].is_certain);
      });
    });
    for (const auto& [track, range] : parts) {
      add_rolled(
          {track->roll, joints_on(*track, junctions_, scale_), is_exotic(track->legs.front())},
          range, given_.surfaces, proposals_);
    }
  }

  Proposals& proposals_;
  const Seeds& given_;
  Scale scale_;
  Supports supports_;
  FilletSigns signs_;
  std::vector<Junction> junctions_;
  std::size_t seeds_ = 0;  // The first so many of them.
  std::size_t spans_ = 0;
  std::multimap<double, Index> by_place_;
  std::map<std::pair<Index, Index>, std::deque<Track>> tracks_;
};

}  // namespace

void propose_fillets(Proposals& proposals) {
  Seeds seeds{proposals.surfaces().size(), open_marks_of(proposals)};
  seeds.behind_marks = balls_behind_marks(proposals, seeds.open);
  seeds.shown = balls_at_creases(proposals);
  std::ranges::copy(balls_at_outlines(proposals, seeds.open), std::back_inserter(seeds.shown));
  std::size_t known = 0;
  for (int i = 0; i < fillet_generations && known != proposals.surfaces().size(); ++i) {
    known = proposals.surfaces().size();
    Roller(proposals, seeds).run();
  }
}

}  // namespace wm::detail::curved
