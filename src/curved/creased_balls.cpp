// A wall that cuts a fillet leaves a crease, which starts on one of the fillet's rails. The ball
// touches a support at that very point, so each second support gives a radius, and the rest of the
// crease tells whether it is the right one.

#include <cmath>

#include "curved/balls.hpp"
#include "curved/legs.hpp"
#include "curved/traces.hpp"

namespace wm::detail::curved {
namespace {

class CreaseReader {
public:
  explicit CreaseReader(const Proposals& proposals)
      : proposals_(proposals),
        scale_(proposals.scale()),
        supports_(proposals),
        radii_(fillet_radii(proposals)) {}

  std::vector<ShownBall> find() && {
    for (const Trace& trace : traces_in(proposals_)) {
      proposals_.budget().check();
      if (trace.is_straight || (is_an_edge(trace, proposals_) && !is_on_a_slope(trace))) continue;
      for (const Vec3& end : {trace.points.front(), trace.points.back()}) {
        for (const Index i : supports_.near(Box3(end))) {
          if (std::abs(carrier(i).distance(end)) <= scale_.slack / 2 &&
              trace.gap_to(carrier(i)) > least_rise * scale_.slack)
            start_on(i, carrier(i).nearest(end), trace);
        }
      }
    }
    return std::move(balls_);
  }

private:
  [[nodiscard]] const Carrier& carrier(Index i) const { return supports_.carrier(i); }

  // A short crease also passes for the end of a sloping cylinder, which other rules then propose.
  [[nodiscard]] bool is_on_a_slope(const Trace& trace) const {
    return std::ranges::any_of(supports_.near(Box3(trace.middle())), [&](Index i) {
      return carrier(i).kind() == Carrier::Kind::cylinder && !is_wall(carrier(i), proposals_) &&
             trace.lies_on(carrier(i), scale_);
    });
  }

  void start_on(Index first, const Vec3& end, const Trace& trace) {
    const double side = std::copysign(1.0, carrier(first).distance(trace.middle()));
    const Vec3 up = side * carrier(first).normal(end);
    for (const Index second : supports_.near(inflated(trace.box, trace.box.diagonal().norm()))) {
      const double gap = carrier(second).distance(trace.middle());
      if (second == first || std::abs(gap) <= scale_.slack) continue;
      const std::array sides{side, std::copysign(1.0, gap)};
      proposals_.spend(Work::ball, rounds_for_a_radius * carrier(second).cost());
      const std::optional<double> radius =
          radius_towards(carrier(second), sides[1], end, up, scale_);
      if (!radius) continue;
      ShownBall found{{end + *radius * up, *radius}, {first, second}};
      if (!supports_.touch_of(found.ball, second, 2 * scale_.reach) || !follow(trace, sides, found))
        continue;
      // Each crease of one fillet gives a slightly different radius.
      const std::optional<double> known = radius_near(radii_, *radius, radius_play * scale_.slack);
      ShownBall same{{found.ball.centre, known.value_or(0)}, found.supports};
      if (known && follow(trace, sides, same)) {
        found = same;
      } else {
        radii_.push_back(*radius);
      }
      balls_.push_back(found);
    }
  }

  // Rolls the ball along a trace, and says whether that stays on its strip. Leaves it at the
  // middle.
  bool follow(const Trace& trace, const std::array<double, 2>& sides, ShownBall& found) const {
    constexpr int rounds = 10;
    const Groove groove{carrier(found.supports[0]), carrier(found.supports[1]), sides,
                        fillet_angles.from};
    for (const Vec3& point : trace.points) {
      Ball ball = found.ball;
      proposals_.spend(Work::ball, rounds * groove.cost());
      if (!groove.settle(ball, rounds, &point)) return false;
      const auto& [centre, radius] = ball;
      const Vec3 first = -sides[0] * groove.first.normal(centre);
      const Vec3 second = -sides[1] * groove.second.normal(centre);
      if (!(std::abs((point - centre).norm() - radius) <= drawn_play * scale_.slack) ||
          (point - centre).normalized().dot(first + second) < 1 + first.dot(second) - tangent_angle)
        return false;
      if (&point == &trace.middle()) found.ball.centre = centre;
    }
    return true;
  }

  const Proposals& proposals_;
  Scale scale_;
  Supports supports_;
  std::vector<double> radii_;
  std::vector<ShownBall> balls_;
};

}  // namespace

std::vector<ShownBall> balls_at_creases(const Proposals& proposals) {
  return CreaseReader(proposals).find();
}

}  // namespace wm::detail::curved
