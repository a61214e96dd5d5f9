#include "sheet/figures/ties.hpp"

#include <algorithm>

#include "sheet/figures/circles.hpp"

namespace wm::io::detail::figures {
namespace {

// In units of the noise: how far an arrow's tip may be from what it points at.
constexpr double tip_reach = 3;
// A dimension may end where two lines would meet, and then only one of its ends is in the view.
constexpr double one_end_weight = 0.1;
// For a figure at a leader that lacks its sign, and for a radius that is written along a span.
constexpr double unsigned_weight = 0.3;
// For the other circles around the one that a leader points at.
constexpr double concentric_weight = 0.4;
// Of a view's size: how well a polyline follows a curve whose extremes are sought.
constexpr double extreme_error = 1e-4;

// A view as it lies on the sheet.
struct PlacedView {
  PlacedView(const View& view, const Eigen::Affine2d& map, double reach) {
    for (const auto* list : {&view.lines, &view.centre_lines}) {
      for (const Line& line : *list) points.insert(points.end(), {map * line.from, map * line.to});
    }
    const Box2 own = bounds(view);
    if (own.isEmpty()) return;
    box = Box2(map * own.min()).extend(map * own.max());
    for (const auto* list : {&view.curves, &view.centre_curves}) {
      for (const Curve& curve : *list) {
        const CurveShape& shape = curves.emplace_back(Curve{transformed(curve.shape, map)}).shape;
        points.insert(points.end(), {point_at(shape, 0), point_at(shape, 1)});
        if (!std::holds_alternative<Arc>(shape))
          paths.push_back(flatten(shape, extreme_error * own.diagonal().norm()));
      }
    }
    circles = circles_of(curves, reach);
  }

  // Whether a corner, a centre or the extreme of a curve lies at this place along the direction.
  [[nodiscard]] bool has_feature(const Vec2& way, double place, double reach) const {
    const auto is_there = [&](const Vec2& point) {
      return std::abs(way.dot(point) - place) <= reach;
    };
    const auto circle_is_there = [&](const Circle& circle) {
      return is_there(circle.centre) || is_there(circle.centre + circle.radius * way) ||
             is_there(circle.centre - circle.radius * way);
    };
    const auto path_is_there = [&](const std::vector<Vec2>& path) {
      const auto [low, high] =
          std::ranges::minmax(path, {}, [&](const Vec2& point) { return way.dot(point); });
      return is_there(low) || is_there(high) || is_there((low + high) / 2);
    };
    return std::ranges::any_of(points, is_there) || std::ranges::any_of(circles, circle_is_there) ||
           std::ranges::any_of(paths, path_is_there);
  }

  Box2 box;
  std::vector<Vec2> points;
  std::vector<Curve> curves;
  std::vector<std::vector<Vec2>> paths;
  std::vector<Circle> circles;
};

class Tier {
public:
  Tier(const Links& links, const Reading& reading, double noise)
      : links_(links), reach_(tip_reach * noise) {
    for (std::size_t i = 0; i < reading.placements.size(); ++i)
      views_.emplace_back(reading.drawing.views[i], reading.placements[i], noise);
    spans_.resize(links.figures.size());
    rounds_.resize(links.figures.size());
    for (const SpanLink& link : links.spans) tie(link);
    for (const LeaderLink& link : links.leaders) tie(link);
  }

  [[nodiscard]] std::vector<Claim> claims() const {
    std::vector<Claim> all;
    for (std::size_t i = 0; i < links_.figures.size(); ++i) {
      const Callout& callout = links_.figures[i].callout;
      const auto add = [&](Claim claim, Quantity quantity) {
        claim.ties = ties_of(i, quantity);
        if (claim.size.value > 0 && !claim.ties.empty()) all.push_back(std::move(claim));
      };
      if (callout.size) add({i, *callout.size, callout.unit}, callout.quantity);
      for (const auto* recess : {&callout.counterbore, &callout.countersink}) {
        if (*recess) add({i, (*recess)->diameter, callout.unit}, Quantity::diameter);
      }
      if (callout.thread)
        add({i, {callout.thread->major}, Unit::millimetre, true}, Quantity::diameter);
    }
    return all;
  }

private:
  // To the nearest view that has something at both ends.
  void tie(const SpanLink& link) {
    const Vec2 way = direction_of(link.span);
    const Vec2 middle = (link.span.from + link.span.to) / 2;
    const bool thread = links_.figures[link.figure].callout.thread.has_value();
    std::optional<Tie> best;
    for (std::size_t i = 0; i < views_.size(); ++i) {
      const PlacedView& view = views_[i];
      const auto has = [&](const Vec2& end) {
        return view.has_feature(way, way.dot(end), reach_) ? 1 : 0;
      };
      const int ends = has(link.span.from) + has(link.span.to);
      // The thin lines of a thread may be in no view.
      const bool faces =
          std::abs(way.dot(middle - view.box.center())) < way.cwiseAbs().dot(view.box.sizes()) / 2;
      if (ends == 0 && !(thread && faces)) continue;
      const double weight = link.weight * (ends == 2 ? 1 : one_end_weight);
      if (!best || weight > best->weight ||
          (weight == best->weight &&
           view.box.exteriorDistance(middle) < views_[best->view].box.exteriorDistance(middle)))
        best = {i, link.span, weight};
    }
    if (best) spans_[link.figure].push_back(*best);
  }

  // To the diameter of the circle at the tip, and of those around it.
  void tie(const LeaderLink& link) {
    for (std::size_t i = 0; i < views_.size(); ++i) {
      const std::vector<Circle>& circles = views_[i].circles;
      const auto miss = [&](const Circle& circle) {
        return std::abs((link.tip - circle.centre).norm() - circle.radius);
      };
      const auto pointed = std::ranges::min_element(circles, {}, miss);
      if (pointed == circles.end() || views_[i].box.exteriorDistance(link.tip) > pointed->radius)
        continue;
      // A note on a thread may point at its thin circle, which is in no view.
      const bool thread = links_.figures[link.figure].callout.thread && pointed->is_whole();
      if (miss(*pointed) > reach_ + (thread ? pointed->radius / 3 : 0)) continue;
      const Vec2 way = (link.tip - pointed->centre).normalized();
      for (const Circle& circle : circles) {
        if ((circle.centre - pointed->centre).norm() > reach_) continue;
        rounds_[link.figure].push_back(
            {i,
             {circle.centre - circle.radius * way, circle.centre + circle.radius * way},
             link.weight * (&circle == &*pointed ? 1 : concentric_weight),
             circle.centre});
      }
    }
  }

  [[nodiscard]] std::vector<Tie> ties_of(std::size_t figure, Quantity quantity) const {
    std::vector<Tie> ties;
    for (Tie tie : rounds_[figure]) {
      if (quantity == Quantity::length) tie.weight *= unsigned_weight;
      if (quantity == Quantity::radius) tie.span.from = *tie.centre;
      ties.push_back(tie);
    }
    for (Tie tie : spans_[figure]) {
      if (quantity == Quantity::radius) tie.weight *= unsigned_weight;
      ties.push_back(tie);
    }
    std::ranges::stable_sort(ties, std::greater{}, &Tie::weight);
    return ties;
  }

  const Links& links_;
  double reach_;
  std::vector<PlacedView> views_;
  std::vector<std::vector<Tie>> spans_;   // For each figure.
  std::vector<std::vector<Tie>> rounds_;  // Likewise.
};

}  // namespace

std::vector<Claim> tie_figures(const Links& links, const Reading& reading, double noise) {
  if (links.spans.empty() && links.leaders.empty()) return {};
  return Tier(links, reading, noise).claims();
}

}  // namespace wm::io::detail::figures
