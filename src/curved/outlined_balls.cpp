// The silhouette of a face ends where a fillet starts, and the fillet's outline runs on from there.
// The ball touches the face at that very point, so each second support gives a radius, and the rest
// of the outline tells whether it is the right one.

#include <cmath>

#include "curved/balls.hpp"
#include "curved/contacts.hpp"
#include "curved/legs.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail::curved {
namespace {

// A sine: how nearly it must start along the silhouette. A spline's first chord is that far off.
constexpr double widest_kink = 0.2;
// In radii: how much of it is compared, and how far the ball rolls each way for that.
constexpr double compared_length = 2;
constexpr double rolled_length = 6;
constexpr int rolling_steps = 30;
constexpr int settling_rounds = 3;

// A point of a face from which an outline leaves its silhouette.
struct Takeoff {
  Index support = 0;
  Vec3 point;
  SpaceCurve outline;  // From there on.
  const Sketch* view = nullptr;
};

struct Guess {
  const Takeoff* takeoff = nullptr;
  Index second = 0;
  std::array<double, 2> sides{};  // Of the two supports, on which the ball is.
  ShownBall shown;
  double error = 0;  // The widest gap between the ball's outline and the drawn one.
};

// How nearly a point is on the outline of a ball whose centre follows a polyline. That is where the
// distance between them stops growing or shrinking.
double gap_to_outline(const Vec3& point, const std::vector<Vec3>& path, double radius) {
  std::vector<double> distances{(point - path[0]).norm()};
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double last = distances.back();
    const double next = (point - path[i]).norm();
    const double between = distance_to_segment(point, path[i - 1], path[i]);
    if (between < std::min(last, next)) distances.push_back(between);
    distances.push_back(next);
  }
  double gap = radius;
  for (std::size_t i = 1; i + 1 < distances.size(); ++i) {
    if ((distances[i] - distances[i - 1]) * (distances[i + 1] - distances[i]) <= 0)
      gap = std::min(gap, std::abs(distances[i] - radius));
  }
  return gap;
}

class OutlineReader {
public:
  OutlineReader(const Proposals& proposals, const OpenMarks& open)
      : proposals_(proposals),
        open_(open),
        scale_(proposals.scale()),
        supports_(proposals),
        radii_(fillet_radii(proposals)) {}

  std::vector<ShownBall> find() && {
    std::vector<Takeoff> takeoffs;
    for (const Sketch& view : proposals_.views()) add_takeoffs(view, takeoffs);
    std::vector<Guess> guesses;
    for (const Takeoff& takeoff : takeoffs) add_guesses(takeoff, guesses);
    // Each outline of one fillet gives a slightly different radius.
    std::ranges::stable_sort(guesses, {}, &Guess::error);
    std::vector<ShownBall> balls;
    for (const Guess& guess : guesses) {
      const double radius = guess.shown.ball.radius;
      const std::optional<double> known = radius_near(radii_, radius, radius_play * scale_.slack);
      Guess same = guess;
      if (!known) {
        radii_.push_back(radius);
      } else if (!fits_with(*known, same)) {
        continue;
      }
      balls.push_back(same.shown);
    }
    return balls;
  }

private:
  [[nodiscard]] const Carrier& carrier(Index i) const { return supports_.carrier(i); }

  // The end of a line or an arc next to a point, which is placed better than that of a spline.
  [[nodiscard]] std::optional<Vec3> exact_end_at(const Vec3& point, const Sketch& view) const {
    std::optional<Vec3> nearest;
    for (const Index i : view.marks_within(point, scale_.slack)) {
      const Mark& mark = view.marks()[i];
      for (const Vec3& end : {mark.curve.start(), mark.curve.end()}) {
        if (!mark.rough &&
            (end - point).norm() < (nearest ? (*nearest - point).norm() : 2 * scale_.slack))
          nearest = end;
      }
    }
    return nearest;
  }

  void add_takeoffs(const Sketch& view, std::vector<Takeoff>& found) const {
    const std::vector<bool>& is_open = open_[&view - proposals_.views().data()];
    for (Index i = 0; i < supports_.surface_count(); ++i) {
      for (const SpaceCurve& silhouette :
           silhouettes(carrier(i), view.sight(), supports_.extent(i), scale_)) {
        const SpaceCurve image = silhouette.flattened(view.sight());
        for (const Index mark : view.marks_near(image.box())) {
          if (!is_open[mark]) continue;
          const SpaceCurve& curve = view.marks()[mark].curve;
          for (const SpaceCurve& outline : {curve, curve.reversed()}) {
            if (!image.touches(outline.start(), scale_.slack) ||
                image.touches(outline.end(), least_rise * scale_.slack))
              continue;
            const std::optional<Vec3> exact = exact_end_at(outline.start(), view);
            const Vec3 point = silhouette.at(image.closest(exact.value_or(outline.start())).t);
            if (supports_.reaches(i, point) &&
                std::abs(carrier(i).normal(point).dot(outline.tangent(outline.range().from))) <
                    widest_kink)
              found.push_back({i, point, outline, &view});
          }
        }
      }
    }
  }

  void add_guesses(const Takeoff& takeoff, std::vector<Guess>& guesses) const {
    proposals_.budget().check();
    const Vec3& point = takeoff.point;
    const Vec3 normal = carrier(takeoff.support).normal(point);
    for (const Index second :
         supports_.near(box_around(point, point, 2 * takeoff.outline.length()))) {
      const double gap = carrier(second).distance(point);
      if (std::abs(gap) <= scale_.slack) continue;
      for (const double side : {-1.0, 1.0}) {
        Guess guess{&takeoff, second, {side, std::copysign(1.0, gap)}};
        proposals_.spend(Work::ball, rounds_for_a_radius * carrier(second).cost());
        const auto radius =
            radius_towards(carrier(second), guess.sides[1], point, side * normal, scale_);
        if (radius && fits_with(*radius, guess)) guesses.push_back(guess);
      }
    }
  }

  [[nodiscard]] Groove groove_of(const Guess& guess) const {
    return {carrier(guess.takeoff->support), carrier(guess.second), guess.sides,
            fillet_angles.from};
  }

  // The image of the way that the ball's centre goes, to both sides.
  [[nodiscard]] std::vector<Vec3> path_of(const Guess& guess) const {
    const Vec3& sight = guess.takeoff->view->sight();
    const Groove groove = groove_of(guess);
    std::vector<Vec3> path{across(guess.shown.ball.centre, sight)};
    for (const double sense : {-1.0, 1.0}) {
      std::ranges::reverse(path);
      Ball ball = guess.shown.ball;
      for (int i = 0; i < rolling_steps; ++i) {
        ball.centre +=
            sense * rolled_length / rolling_steps * ball.radius * groove.heading_at(ball.centre);
        if (!groove.settle(ball, settling_rounds)) break;
        path.push_back(across(ball.centre, sight));
      }
    }
    proposals_.spend(Work::ball, path.size() * settling_rounds * groove.cost());
    return path;
  }

  // Gives a guess a ball of this radius, and says whether that has the drawn outline.
  bool fits_with(double radius, Guess& guess) const {
    const auto& [support, point, outline, view] = *guess.takeoff;
    guess.shown = {{point + guess.sides[0] * radius * carrier(support).normal(point), radius},
                   {support, guess.second}};
    if (!groove_of(guess).settle(guess.shown.ball, settling_rounds) ||
        !supports_.touch_of(guess.shown.ball, guess.second, 2 * scale_.reach))
      return false;
    const std::vector<Vec3> path = path_of(guess);
    const double compared = std::min(1.0, compared_length * radius / outline.length());
    guess.error = 0;
    for (const double share : {0.3, 0.5, 0.7, 0.95})
      guess.error =
          std::max(guess.error, gap_to_outline(outline.at_share(share * compared), path, radius));
    return guess.error <= drawn_play * scale_.slack;
  }

  const Proposals& proposals_;
  const OpenMarks& open_;
  Scale scale_;
  Supports supports_;
  std::vector<double> radii_;
};

}  // namespace

std::vector<ShownBall> balls_at_outlines(const Proposals& proposals, const OpenMarks& open) {
  return OutlineReader(proposals, open).find();
}

}  // namespace wm::detail::curved
