#include "curved/smooth_curves.hpp"

#include <utility>

#include "wm/detail/core/plane_curve.hpp"

namespace wm::detail::curved {
namespace {

// Of the slack: how far the result may be from the spline.
constexpr double smoothing_error = 0.02;
// Of the range between two knots: the step for a direction, and the shortest span.
constexpr double tangent_step = 1e-5;
constexpr double shortest_share = 1.0 / 64;
// The cosine of the most that one span may turn.
constexpr double widest_turn = 0.92;

class Smoother {
public:
  Smoother(const CurveShape& shape, const Scale& scale) : shape_(shape), scale_(scale) {}

  // `shares` are those of two neighbouring knots.
  void add(Range shares) {
    const double step = tangent_step * shares.width();
    const Vec3 leaving = heading({shares.from, shares.from + step});
    const Vec3 arriving = heading({shares.to - step, shares.to});
    if (leaving.isZero(0) || arriving.isZero(0)) return;
    if (!spans_.empty() && (leaving - arrived_).norm() > least_corner) finish();
    arrived_ = arriving;
    if (spans_.empty()) {
      point_ = at(shares.from);
      heading_ = leaving;
    }
    divide(shares, arriving, step, shortest_share * shares.width());
  }

  std::vector<SpaceCurve> curves() && {
    finish();
    return std::move(curves_);
  }

private:
  [[nodiscard]] Vec3 at(double share) const { return lift(point_at(shape_, share)); }

  [[nodiscard]] Vec3 heading(Range shares) const {
    return (at(shares.to) - at(shares.from)).normalized();
  }

  void divide(Range shares, const Vec3& arriving, double step, double shortest) {
    const Vec3 end = at(shares.to);
    if ((end - point_).norm() <= scale_.tolerance / 16 &&
        (at(shares.at(0.5)) - point_).norm() <= scale_.reach)
      return;
    const Span span =
        span_between(point_, heading_, end, arriving, spans_.empty() ? 0 : spans_.back().range.to);
    const SpaceCurve alone = SpaceCurve::spline({span});
    const bool follows =
        heading_.dot(arriving) > widest_turn &&
        std::ranges::all_of(std::array{0.25, 0.5, 0.75}, [&](double share) {
          return alone.touches(at(shares.at(share)), smoothing_error * scale_.slack);
        });
    if (follows || shares.width() <= shortest) {
      spans_.push_back(span);
      point_ = end;
      heading_ = arriving;
      return;
    }
    const double middle = shares.at(0.5);
    divide({shares.from, middle}, heading({middle - step, middle + step}), step, shortest);
    divide({middle, shares.to}, arriving, step, shortest);
  }

  void finish() {
    if (!spans_.empty()) curves_.push_back(SpaceCurve::spline(std::exchange(spans_, {})));
  }

  const CurveShape& shape_;
  const Scale& scale_;
  std::vector<SpaceCurve> curves_;
  std::vector<Span> spans_;
  Vec3 point_ = Vec3::Zero();  // Where the spans end, and in which direction.
  Vec3 heading_ = Vec3::Zero();
  // At the last knot, even if it was too near for a span. So corners do not depend on the scale.
  Vec3 arrived_ = Vec3::Zero();
};

}  // namespace

std::vector<SpaceCurve> smooth_curves(const CurveShape& shape, const Scale& scale) {
  if (const auto* arc = std::get_if<Arc>(&shape)) {
    return {SpaceCurve::conic(lift(arc->centre), arc->radius * Vec3::UnitX(),
                              arc->radius * Vec3::UnitY(), {arc->start, arc->start + arc->sweep})};
  }
  if (const auto* arc = std::get_if<EllipticArc>(&shape)) {
    return {SpaceCurve::conic(lift(arc->centre), lift(arc->major),
                              arc->ratio * lift(left_of(arc->major)),
                              {arc->start, arc->start + arc->sweep})};
  }
  const auto& spline = std::get<Spline>(shape);
  const Range whole{spline.knots[spline.degree], spline.knots[spline.points.size()]};
  Smoother smoother(shape, scale);
  for (const Range range : divided(whole, spline.knots))
    smoother.add(
        {(range.from - whole.from) / whole.width(), (range.to - whole.from) / whole.width()});
  return std::move(smoother).curves();
}

SpaceCurve with_end(const SpaceCurve& spline, bool first, const Vec3& point, const Vec3& inward,
                    const Scale& scale) {
  if (!first) return with_end(spline.reversed(), true, point, inward, scale).reversed();
  // The spans next to the end give way, so that the change makes no kink.
  constexpr double room_for_a_move = 20;
  const double room = room_for_a_move * (point - spline.start()).norm();
  std::vector<Span> spans = spline.spans();
  while (spans.size() > 1 && (spans[0].control[3] - point).norm() < room)
    spans.erase(spans.begin());
  // A long one is divided, or it would stray when its direction changes.
  const double turn = (inward - spans[0].velocity(spans[0].range.from)).norm();
  const double longest = std::max(room, scale.slack / (2 * turn));
  if (const Span whole = spans[0]; whole.range.width() > 2 * longest) {
    const double t = whole.range.from + longest;
    const SpaceCurve alone = SpaceCurve::spline({whole});
    spans[0] = alone.part({t, whole.range.to}).spans()[0];
    spans.insert(spans.begin(), alone.part({whole.range.from, t}).spans()[0]);
  }
  const Span old = spans[0];
  const Vec3 arriving = old.velocity(old.range.to);
  const double length =
      span_between(point, inward, old.control[3], arriving.normalized(), 0).range.to;
  spans[0] = Span({old.range.to - length, old.range.to}, point, inward, old.control[3], arriving);
  return SpaceCurve::spline(std::move(spans));
}

}  // namespace wm::detail::curved
