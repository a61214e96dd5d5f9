#include "curved/space_curve.hpp"

#include <cmath>
#include <utility>

#include "wm/detail/core/measure.hpp"

namespace wm::detail::curved {
namespace {

constexpr double widest_span = 0.4;  // Of a conic, in radians.
// A cosine. A span that turns more, at the tip of a slender ellipse, has several nearest points.
constexpr double widest_bend = 0.5;
// Its width for its length. A flatter one is a line, along which it runs to and fro.
constexpr double flattest_ellipse = 1e-3;

}  // namespace

Span::Span(Range parameters, const std::array<Vec3, 4>& points)
    : range(parameters),
      control(points),
      bulge(std::max(chord_distance(points[1]), chord_distance(points[2]))) {}

Span::Span(Range parameters, const Vec3& start, const Vec3& leaving, const Vec3& end,
           const Vec3& arriving)
    : Span(parameters, {start, start + leaving * (parameters.width() / 3),
                        end - arriving * (parameters.width() / 3), end}) {}

Span span_between(const Vec3& start, const Vec3& leaving, const Vec3& end, const Vec3& arriving,
                  double t) {
  const double half_turn = std::sqrt(std::max(0.0, 1 + leaving.dot(arriving)) / 2);
  return {{t, t + (end - start).norm() * 2 / (1 + half_turn)}, start, leaving, end, arriving};
}

double Span::chord_distance(const Vec3& point) const {
  return distance_to_segment(point, control[0], control[3]);
}

Vec3 Span::at(double t) const {
  const double s = (t - range.from) / range.width();
  const double r = 1 - s;
  return r * r * r * control[0] + 3 * r * r * s * control[1] + 3 * r * s * s * control[2] +
         s * s * s * control[3];
}

Vec3 Span::velocity(double t) const {
  const double s = (t - range.from) / range.width();
  const double r = 1 - s;
  return (r * r * (control[1] - control[0]) + 2 * r * s * (control[2] - control[1]) +
          s * s * (control[3] - control[2])) *
         (3 / range.width());
}

SpaceCurve::SpaceCurve(Kind kind, const Vec3& origin, const Vec3& a, const Vec3& b, Range range,
                       std::vector<Span> spans)
    : kind_(kind), origin_(origin), a_(a), b_(b), range_(range) {
  if (kind != Kind::spline) {
    const double count = is_line() ? 1 : std::max(1.0, std::ceil(range.width() / widest_span));
    const bool has_width = a.cross(b).norm() > flattest_ellipse * (a.dot(a) + b.dot(b));
    using Motion = std::array<Vec3, 2>;
    const auto add = [&](const auto& self, Range step, const Motion& from,
                         const Motion& to) -> void {
      if (has_width && from[1].dot(to[1]) < widest_bend * from[1].norm() * to[1].norm()) {
        const Motion middle = motion(step.at(0.5));
        self(self, {step.from, step.at(0.5)}, from, middle);
        self(self, {step.at(0.5), step.to}, middle, to);
      } else {
        spans.emplace_back(step, from[0], from[1], to[0], to[1]);
      }
    };
    spans.reserve(static_cast<std::size_t>(count));
    Motion last = motion(range.at(0));
    for (int i = 0; i < count; ++i) {
      const Range step{range.at(i / count), range.at((i + 1) / count)};
      const Motion next = motion(step.to);
      add(add, step, last, next);
      last = next;
    }
    const double limit = 1e-7 * a.squaredNorm();
    circle_ = kind == Kind::conic && std::abs(a.squaredNorm() - b.squaredNorm()) <= limit &&
              std::abs(a.dot(b)) <= limit;
  }
  for (const Span& span : spans) {
    for (const Vec3& point : span.control) box_.extend(point);
  }
  std::vector<Box3> groups;
  if (spans.size() > 2 * spans_in_a_group) {
    groups.resize((spans.size() - 1) / spans_in_a_group + 1);
    for (std::size_t i = 0; i < spans.size(); ++i)
      groups[i / spans_in_a_group].extend(spans[i].box());
  }
  spans_ = std::make_shared<const Spans>(Spans{std::move(spans), std::move(groups)});
}

SpaceCurve SpaceCurve::line(const Vec3& from, const Vec3& to) {
  return {Kind::line, from, (to - from).normalized(), Vec3::Zero(), {0, (to - from).norm()}};
}

SpaceCurve SpaceCurve::conic(const Vec3& centre, const Vec3& a, const Vec3& b, Range range) {
  return {Kind::conic, centre, a, b, range};
}

SpaceCurve SpaceCurve::spline(std::vector<Span> spans) {
  const Range range{spans.front().range.from, spans.back().range.to};
  return {Kind::spline, Vec3::Zero(), Vec3::Zero(), Vec3::Zero(), range, std::move(spans)};
}

SpaceCurve SpaceCurve::polyline(std::span<const Vec3> points) {
  std::vector<Span> spans;
  double t = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vec3 step = points[i] - points[i - 1];
    const double next = t + step.norm();
    if (next == t) continue;
    const Vec3 direction = step.normalized();
    spans.emplace_back(Range{t, next}, points[i - 1], direction, points[i], direction);
    t = next;
  }
  return spans.empty() ? line(points.front(), points.back()) : spline(std::move(spans));
}

SpaceCurve SpaceCurve::through(std::span<const Vec3> points, std::span<const double> knots) {
  const std::size_t last = points.size() - 1;
  const auto slope = [&](std::size_t i) -> Vec3 {
    return (points[i + 1] - points[i]) / (knots[i + 1] - knots[i]);
  };
  // Those of the parabola through each three points.
  std::vector<Vec3> velocities(points.size(), slope(0));
  for (std::size_t i = 1; i < last; ++i) {
    const double share = (knots[i] - knots[i - 1]) / (knots[i + 1] - knots[i - 1]);
    velocities[i] = (1 - share) * slope(i - 1) + share * slope(i);
  }
  velocities[0] = 2 * slope(0) - velocities[1];
  velocities[last] = 2 * slope(last - 1) - velocities[last - 1];
  std::vector<Span> spans;
  spans.reserve(last);
  for (std::size_t i = 0; i < last; ++i) {
    spans.emplace_back(Range{knots[i], knots[i + 1]}, points[i], velocities[i], points[i + 1],
                       velocities[i + 1]);
  }
  return spline(std::move(spans));
}

SpaceCurve SpaceCurve::following(const std::function<Vec3(double)>& path,
                                 std::span<const double> knots, double error) {
  constexpr int most_halvings = 6;
  const Range whole{knots.front(), knots.back()};
  const auto velocity = [&](double t) -> Vec3 {
    const double step = 1e-6 * whole.width();
    const Range around{std::max(whole.from, t - step), std::min(whole.to, t + step)};
    return (path(around.to) - path(around.from)) / around.width();
  };
  std::vector<Span> spans;
  const auto add = [&](const auto& self, Range range, int halvings) -> void {
    const Span span(range, path(range.from), velocity(range.from), path(range.to),
                    velocity(range.to));
    const auto strays = [&](double share) {
      return (span.at(range.at(share)) - path(range.at(share))).norm() > error;
    };
    if (!strays(0.3) && !strays(0.7)) return spans.push_back(span);
    if (halvings == most_halvings) {
      // Where the path jumps, its velocity means nothing, and would fling the span far out.
      const Vec3 chord = span.control[3] - span.control[0];
      const Vec3 steady = chord / range.width();
      return spans.push_back(span.bulge <= chord.norm()
                                 ? span
                                 : Span(range, span.control[0], steady, span.control[3], steady));
    }
    self(self, {range.from, range.at(0.5)}, halvings + 1);
    self(self, {range.at(0.5), range.to}, halvings + 1);
  };
  for (std::size_t i = 1; i < knots.size(); ++i) add(add, {knots[i - 1], knots[i]}, 0);
  return spline(std::move(spans));
}

std::vector<double> SpaceCurve::knots() const {
  std::vector<double> result{range_.from};
  for (const Span& span : spans()) result.push_back(span.range.to);
  return result;
}

const Span& SpaceCurve::span_at(double t) const {
  return *std::partition_point(spans().begin(), spans().end() - 1,
                               [&](const Span& span) { return span.range.to < t; });
}

Vec3 SpaceCurve::at(double t) const {
  if (is_line()) return origin_ + t * a_;
  if (kind_ == Kind::conic) return origin_ + std::cos(t) * a_ + std::sin(t) * b_;
  return span_at(t).at(t);
}

Vec3 SpaceCurve::velocity(double t) const {
  if (is_line()) return a_;
  if (kind_ == Kind::conic) return std::cos(t) * b_ - std::sin(t) * a_;
  return span_at(t).velocity(t);
}

std::array<Vec3, 2> SpaceCurve::motion(double t) const {
  if (is_line()) return {origin_ + t * a_, a_};
  if (kind_ == Kind::conic) {
    const double cosine = std::cos(t);
    const double sine = std::sin(t);
    return {origin_ + cosine * a_ + sine * b_, cosine * b_ - sine * a_};
  }
  const Span& span = span_at(t);
  return {span.at(t), span.velocity(t)};
}

double SpaceCurve::length() const {
  double sum = 0;
  for (const Span& span : spans()) sum += (span.control[3] - span.control[0]).norm();
  return sum;
}

bool SpaceCurve::is_closed(double reach) const {
  return (start() - end()).norm() <= reach && (at_share(0.5) - start()).norm() > reach;
}

std::vector<double> SpaceCurve::samples(double deviation) const {
  // Only a span that overshoots the part needs more, as that of a ghost may where it runs out.
  constexpr double most_per_span = 2000;
  std::vector<double> result{range_.from};
  for (const Span& span : spans()) {
    const double count = std::clamp(std::ceil(std::sqrt(span.bulge / deviation)),
                                    is_line() ? 1 : 2.0, most_per_span);
    for (int i = 1; i <= count; ++i) result.push_back(span.range.at(i / count));
  }
  return result;
}

std::vector<Vec3> SpaceCurve::path(double deviation) const {
  std::vector<Vec3> points;
  for (const double t : samples(deviation)) points.push_back(at(t));
  return points;
}

SpaceCurve SpaceCurve::part(Range range) const {
  if (kind_ != Kind::spline) return SpaceCurve(kind_, origin_, a_, b_, range).roughened(rough_);
  std::vector<Span> kept;
  const auto keep = [&](const Span& span, Range step) {
    kept.emplace_back(step, span.at(step.from), span.velocity(step.from), span.at(step.to),
                      span.velocity(step.to));
  };
  for (const Span& span : spans()) {
    const Range step{std::max(range.from, span.range.from), std::min(range.to, span.range.to)};
    if (step.width() > 1e-6 * std::min(range.width(), span.range.width())) keep(span, step);
  }
  if (kept.empty()) keep(span_at(range.from), range);
  return spline(std::move(kept));
}

SpaceCurve SpaceCurve::reversed() const {
  const Range range{-range_.to, -range_.from};
  if (is_line()) return SpaceCurve(kind_, origin_, -a_, b_, range).roughened(rough_);
  if (kind_ == Kind::conic) return SpaceCurve(kind_, origin_, a_, -b_, range).roughened(rough_);
  std::vector<Span> turned(spans().rbegin(), spans().rend());
  for (Span& span : turned) {
    span.range = {-span.range.to, -span.range.from};
    std::ranges::reverse(span.control);
  }
  return spline(std::move(turned));
}

SpaceCurve SpaceCurve::flattened(const Vec3& sight) const {
  if (kind_ != Kind::spline) {
    return SpaceCurve(kind_, across(origin_, sight), across(a_, sight), across(b_, sight), range_)
        .roughened(rough_);
  }
  std::vector<Span> flat;
  for (const Span& span : spans()) {
    std::array<Vec3, 4> control = span.control;
    for (Vec3& point : control) point = across(point, sight);
    flat.emplace_back(span.range, control);
  }
  return spline(std::move(flat));
}

SpaceCurve SpaceCurve::mapped(const Eigen::Affine3d& map) const {
  if (kind_ != Kind::spline) {
    return SpaceCurve(kind_, map * origin_, map.linear() * a_, map.linear() * b_, range_)
        .roughened(rough_);
  }
  std::vector<Span> images;
  images.reserve(spans().size());
  for (const Span& span : spans()) {
    std::array<Vec3, 4> control = span.control;
    for (Vec3& point : control) point = map * point;
    images.emplace_back(span.range, control);
  }
  return spline(std::move(images));
}

SpaceCurve SpaceCurve::roughened(bool rough) && {
  rough_ = rough;
  return std::move(*this);
}

SpaceCurve on_its_axes(const SpaceCurve& conic) {
  const Vec3& a = conic.a();
  const Vec3& b = conic.b();
  const double tip = std::atan2(2 * a.dot(b), a.dot(a) - b.dot(b)) / 2;
  return SpaceCurve::conic(conic.origin(), conic.at(tip) - conic.origin(), conic.velocity(tip),
                           {conic.range().from - tip, conic.range().to - tip})
      .roughened(conic.is_rough());
}

std::optional<SpaceCurve> joined(const SpaceCurve& first, const SpaceCurve& second, double reach) {
  constexpr auto conic = SpaceCurve::Kind::conic;
  if (first.is_line() && second.kind() == conic) {
    const auto backward = joined(second.reversed(), first.reversed(), reach);
    return backward ? std::optional(backward->reversed()) : std::nullopt;
  }
  const Range range = first.range();
  const double cosine = first.tangent(range.to).dot(second.tangent(second.range().from));
  // A short piece of a conic may have been taken for a line that touches it.
  const bool is_chord = first.kind() == conic && second.is_line() && cosine > 0;
  if (!is_chord && (first.kind() != second.kind() || cosine < 1 - 1e-6)) return std::nullopt;
  if (first.kind() == SpaceCurve::Kind::spline) {
    std::vector<Span> spans = first.spans();
    for (Span span : second.spans()) {
      span.range = {spans.back().range.to, spans.back().range.to + span.range.width()};
      spans.push_back(span);
    }
    return SpaceCurve::spline(std::move(spans));
  }
  const double width = second.range().width() / (is_chord ? first.velocity(range.to).norm() : 1);
  SpaceCurve whole = first.part({range.from, range.to + width});
  const double middle = range.to + width / 2;
  if ((whole.end() - second.end()).norm() > 2 * reach ||
      (whole.at(middle) - second.at_share(0.5)).norm() > 2 * reach) {
    return std::nullopt;
  }
  if (whole.is_line() || !whole.is_closed(2 * reach)) return whole;
  return first.part({range.from, range.from + full_turn});
}

std::vector<Range> divided(Range range, std::vector<double> cuts) {
  std::ranges::sort(cuts);
  const double least = 1e-9 * range.width();
  std::vector<Range> parts;
  double from = range.from;
  for (const double cut : cuts) {
    if (cut <= from + least || cut >= range.to - least) continue;
    parts.push_back({from, cut});
    from = cut;
  }
  parts.push_back({from, range.to});
  return parts;
}

void append_range(std::vector<Range>& ranges, Range range) {
  if (!ranges.empty() && range.from <= ranges.back().to + 1e-9 * range.width()) {
    ranges.back().to = std::max(ranges.back().to, range.to);
  } else {
    ranges.push_back(range);
  }
}

}  // namespace wm::detail::curved
