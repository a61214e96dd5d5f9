#include "curved/balls.hpp"

#include <cmath>
#include <map>

#include "curved/explained.hpp"
#include "curved/marching.hpp"
#include "curved/rolling.hpp"

namespace wm::detail::curved {
namespace {

// Of the size. A larger arc is a shape in its own right.
constexpr double widest_ball = 0.2;
// In slacks: how far a ball that is taken from a spline may be from a surface that it touches.
constexpr double rough_play = 1;
// A sine. Surfaces that meet at less than this do not place a ball.
constexpr double flattest_corner = 0.1;

// A surface, and the side of it that a ball is on.
using Support = std::pair<Index, double>;

class BallFinder {
public:
  explicit BallFinder(const Proposals& proposals)
      : proposals_(proposals),
        scale_(proposals.scale()),
        supports_(proposals),
        radii_(fillet_radii(proposals)) {}

  std::vector<Ball> find(const OpenMarks& open) && {
    for (const Sketch& view : proposals_.views()) {
      for (const Mark& mark : view.marks()) {
        proposals_.budget().check();
        const bool is_open = open[&view - proposals_.views().data()][&mark - view.marks().data()];
        if (mark.curve.is_line() || (mark.rough ? !is_open : mark.curve.is_closed(scale_.reach)))
          continue;
        const std::vector<Index> near =
            supports_.near(proposals_.behind(mark.curve.box(), view.sight()));
        if (const std::optional<Ball> disc = disc_of(mark)) behind_arc(*disc, mark, view, near);
        if (mark.rough && mark.curve.length() > 8 * scale_.slack)
          behind_spline(mark.curve, view, near);
      }
    }
    return std::move(balls_);
  }

private:
  [[nodiscard]] const Carrier& carrier(Index i) const { return proposals_.carriers()[i]; }

  // The circle that a mark follows. A rough one has a known radius, if one is near enough.
  [[nodiscard]] std::optional<Ball> disc_of(const Mark& mark) const {
    const SpaceCurve& curve = mark.curve;
    if (!mark.rough) return Ball{curve.origin(), curve.a().norm()};
    const Vec3 middle = curve.at_share(0.5);
    const Vec3 centre = circle_centre(curve.start(), middle, curve.end());
    const double radius = (centre - middle).norm();
    const auto follows = [&](double share) {
      return std::abs((curve.at_share(share) - centre).norm() - radius) <= scale_.slack / 4;
    };
    if (!(radius < widest_ball * scale_.size && curve.length() > radius / 2) || !follows(0.2) ||
        !follows(0.8))
      return std::nullopt;
    const std::optional<double> known = radius_near(radii_, radius, 2 * scale_.slack);
    if (!known) return Ball{centre, radius};
    return Ball{middle + (centre - middle) * *known / radius, *known};
  }

  [[nodiscard]] std::optional<Support> support_of(const Ball& ball, Index i, double play) const {
    const std::optional<Touch> touch = supports_.touch_of(ball, i, play);
    if (!touch) return std::nullopt;
    return Support{i, std::copysign(1.0, touch->offset)};
  }

  // Adds the ball near `guess` that touches both.
  void settle(Ball guess, const Support& a, const Support& b) {
    constexpr int rounds = 5;
    constexpr double farthest = 4 * rough_play;
    const Vec3 start = guess.centre;
    const Groove groove{carrier(a.first), carrier(b.first), {a.second, b.second}, flattest_corner};
    if (groove.settle(guess, rounds) && (guess.centre - start).norm() <= farthest * scale_.slack)
      balls_.push_back(guess);
  }

  // A fillet runs along the sight line where a round support has its silhouette, level with its
  // axis.
  void behind_arc(const Ball& disc, const Mark& mark, const Sketch& view,
                  const std::vector<Index>& near) {
    const double play = mark.rough ? 2 * rough_play * scale_.slack : 2 * scale_.reach;
    for (const Index i : near) {
      if (!carrier(i).is_turned() || carrier(i).is_edge_on(view.sight())) continue;
      const Ball ball{disc.centre + carrier(i).origin().dot(view.sight()) * view.sight(),
                      disc.radius};
      const auto rests_on = [&](Index surface) -> std::optional<Support> {
        const std::optional<Support> support = support_of(ball, surface, play);
        const bool is_on_mark =
            support &&
            mark.curve.touches(carrier(surface).nearest(ball.centre) - (ball.centre - disc.centre),
                               std::sqrt(play * ball.radius) + scale_.slack);
        return is_on_mark ? support : std::nullopt;
      };
      const std::optional<Support> first = rests_on(i);
      if (!first) continue;
      if (!mark.rough) balls_.push_back(ball);
      for (const Index j : mark.rough ? near : std::vector<Index>{}) {
        if (const std::optional<Support> second = rests_on(j)) settle(ball, *first, *second);
      }
    }
  }

  // For each pair of supports, a ball of this radius between them whose outline touches a curve.
  [[nodiscard]] std::map<std::pair<Support, Support>, Ball> balls_at(
      const SpaceCurve& curve, double share, double offset, const Sketch& view,
      const std::vector<std::pair<Support, Carrier>>& offsets) const {
    const double t = curve.range().at(share);
    const Vec3 foot = curve.at(t) + offset * view.sight().cross(curve.tangent(t));
    std::map<std::pair<Support, Support>, Ball> found;
    proposals_.spend(Work::hit, offsets.size());
    for (const auto& [first, surface] : offsets) {
      for (const double depth : surface.hits(foot, view.sight())) {
        const Ball ball{foot + depth * view.sight(), std::abs(offset)};
        if (proposals_.box().exteriorDistance(ball.centre) > ball.radius ||
            !support_of(ball, first.first, scale_.slack))
          continue;
        proposals_.spend(Work::rival, offsets.size());
        for (const auto& [second, other] : offsets) {
          if (std::abs(other.distance(ball.centre)) > rough_play * scale_.slack ||
              !support_of(ball, second.first, 2 * rough_play * scale_.slack))
            continue;
          // The silhouette lies between the two contacts.
          const Vec3 a = first.second * surface.normal(ball.centre);
          const Vec3 b = second.second * other.normal(ball.centre);
          if (a.dot(view.sight()) * b.dot(view.sight()) <= 0 && sine(a, b) > flattest_corner &&
              (a + b).dot(foot - curve.at(t)) > 0)
            found.emplace(std::minmax(first, second), ball);
        }
      }
    }
    return found;
  }

  void behind_spline(const SpaceCurve& curve, const Sketch& view, const std::vector<Index>& near) {
    for (const double radius : radii_) {
      std::vector<std::pair<Support, Carrier>> offsets;
      for (const Index i : near) {
        for (const double side : {-1.0, 1.0}) {
          if (carrier(i).is_free_form()) continue;
          if (auto moved = offset_surface(supports_.surface(i), side * radius, scale_))
            offsets.emplace_back(Support{i, side}, std::move(*moved));
        }
      }
      for (const double offset : {-radius, radius}) {
        auto found = balls_at(curve, off_centre, offset, view, offsets);
        for (const double share : {0.15, 0.85}) {
          if (found.empty()) break;
          const auto others = balls_at(curve, share, offset, view, offsets);
          std::erase_if(found, [&](const auto& entry) { return !others.contains(entry.first); });
        }
        for (const auto& [pair, ball] : found) settle(ball, pair.first, pair.second);
      }
    }
  }

  const Proposals& proposals_;
  Scale scale_;
  Supports supports_;
  std::vector<double> radii_;
  std::vector<Ball> balls_;
};

}  // namespace

std::vector<double> fillet_radii(const Proposals& proposals) {
  const Scale& scale = proposals.scale();
  std::vector<double> radii;
  for (const Carrier& surface : proposals.carriers()) {
    const double radius = surface.radius();
    const auto is_same = [&](double known) { return std::abs(known - radius) <= scale.reach; };
    if (!surface.is_swept() && radius > 2 * scale.slack && radius < widest_ball * scale.size &&
        std::ranges::none_of(radii, is_same))
      radii.push_back(radius);
  }
  return radii;
}

std::optional<double> radius_near(const std::vector<double>& radii, double radius, double play) {
  const auto gap = [&](double each) { return std::abs(each - radius); };
  const auto nearest = std::ranges::min_element(radii, {}, gap);
  if (nearest == radii.end() || gap(*nearest) > play) return std::nullopt;
  return *nearest;
}

bool Groove::settle(Ball& ball, int rounds, const Vec3* target) const {
  auto& [centre, radius] = ball;
  for (int round = 0; round < rounds; ++round) {
    const Vec3 n = first.normal(centre);
    const Vec3 m = second.normal(centre);
    if (sine(n, m) < flattest) return false;
    Vec3 step = -offset_from_both(first.distance(centre) - sides[0] * radius, n,
                                  second.distance(centre) - sides[1] * radius, m);
    if (target != nullptr) {
      const Vec3 heading = n.cross(m).normalized();
      step += std::clamp(heading.dot(*target - centre), -radius, radius) * heading;
    }
    centre += step;
  }
  return true;
}

// By Newton's method.
std::optional<double> radius_towards(const Carrier& surface, double side, const Vec3& point,
                                     const Vec3& up, const Scale& scale) {
  constexpr double widest_shown_ball = 0.3;  // Of the size.
  double radius = 0;
  for (int round = 0; round < 12; ++round) {
    const Vec3 centre = point + radius * up;
    const double gap = side * surface.distance(centre) - radius;
    if (std::abs(gap) < scale.tolerance / 100)
      return radius > least_rise * scale.slack ? std::optional(radius) : std::nullopt;
    radius += gap / (1 - side * surface.normal(centre).dot(up));
    if (!(radius > 0 && radius < widest_shown_ball * scale.size)) break;
  }
  return std::nullopt;
}

OpenMarks open_marks_of(const Proposals& proposals) {
  OpenMarks open;
  for (const Sketch& view : proposals.views()) {
    const Explainer explainer(view, proposals);
    std::vector<bool>& own = open.emplace_back();
    for (const Mark& mark : view.marks()) {
      proposals.budget().check();
      own.push_back(mark.rough && !explainer.explains(mark.curve));
    }
  }
  return open;
}

std::vector<Ball> balls_behind_marks(const Proposals& proposals, const OpenMarks& open) {
  return BallFinder(proposals).find(open);
}

}  // namespace wm::detail::curved
