#include "curved/crossings.hpp"

#include <cmath>
#include <limits>

#include "curved/scale.hpp"

namespace wm::detail::curved {
namespace {

// Sines. Curves at less than the first may share a stretch; spans at more than the second cannot
// bend enough to cross twice.
constexpr double widest_sharing = 0.02;
constexpr double widest_recrossing = 0.6;
// A round of Newton's method that leaves more than this share of the gap is idle.
constexpr double idle_share = 0.9;
// Of the reach: a gap that is only rounding.
constexpr double closed_gap = 1e-7;

// Where two straight stretches `p + s u` and `q + t v` come closest, with `gap = q - p`.
std::array<double, 2> closest_steps(const Vec3& gap, const Vec3& u, Range s_range, const Vec3& v,
                                    Range t_range) {
  const double uu = u.dot(u);
  const double vv = v.dot(v);
  if (uu == 0 || vv == 0) return {0, 0};
  const Vec3 normal = u.cross(v);
  const double area = normal.squaredNorm();
  double s = area > 1e-18 * uu * vv ? gap.cross(v).dot(normal) / area : 0;
  s = std::clamp(s, s_range.from, s_range.to);
  const double t = std::clamp((s * u - gap).dot(v) / vv, t_range.from, t_range.to);
  return {std::clamp((gap + t * v).dot(u) / uu, s_range.from, s_range.to), t};
}

// Newton's method within two spans. At a tangency it only halves the error, hence the rounds.
std::optional<Crossing> converge(const SpaceCurve& a, Range in_a, double s, const SpaceCurve& b,
                                 Range in_b, double t, double reach) {
  Crossing best;
  double least = std::numeric_limits<double>::infinity();
  for (int round = 0, idle = 0; round < 40 && idle < 3; ++round) {
    const auto [on_a, along_a] = a.motion(s);
    const auto [on_b, along_b] = b.motion(t);
    const Vec3 gap = on_b - on_a;
    const double distance = gap.norm();
    idle = distance < idle_share * least ? 0 : idle + 1;
    if (distance < least) best = {s, t};
    least = std::min(least, distance);
    if (least < closed_gap * reach) break;
    const auto [ds, dt] = closest_steps(gap, along_a, {in_a.from - s, in_a.to - s}, along_b,
                                        {in_b.from - t, in_b.to - t});
    s += ds;
    t += dt;
  }
  if (least > reach) return std::nullopt;
  best.sine = sine(a.tangent(best.s), b.tangent(best.t));
  return best;
}

// Whether the curves stay together for `stride` on one side of a crossing.
bool run_together(const SpaceCurve& a, const SpaceCurve& b, const Crossing& at, double stride,
                  double reach) {
  if (at.sine > widest_sharing) return false;
  const double step = stride / std::max(a.velocity(at.s).norm(), 1e-9);
  return std::ranges::any_of(std::array{at.s - step, at.s + step}, [&](double s) {
    return s >= a.range().from && s <= a.range().to && b.touches(a.at(s), reach);
  });
}

bool on_one_circle(const SpaceCurve& a, const SpaceCurve& b, double reach) {
  return a.is_circle() && b.is_circle() && (a.origin() - b.origin()).norm() <= reach &&
         std::abs(a.a().norm() - b.a().norm()) <= reach &&
         sine(a.a().cross(a.b()).normalized(), b.a().cross(b.b()).normalized()) <
             Scale::widest_parallel;
}

void cross_spans(const SpaceCurve& a, const Span& p, const SpaceCurve& b, const Span& q,
                 double reach, std::vector<Crossing>& found, std::size_t& tries) {
  const Vec3 u = p.control[3] - p.control[0];
  const Vec3 v = q.control[3] - q.control[0];
  const Vec3 gap = q.control[0] - p.control[0];
  const auto [s, t] = closest_steps(gap, u, {0, 1}, v, {0, 1});
  if ((gap + t * v - s * u).norm() > p.bulge + q.bulge + reach) return;

  const auto start_from = [&](double share_a, double share_b) {
    ++tries;
    const auto at =
        converge(a, p.range, p.range.at(share_a), b, q.range, q.range.at(share_b), reach);
    if (!at || run_together(a, b, *at, std::min(u.norm(), v.norm()) / 3, reach)) return;
    const bool known = std::ranges::any_of(found, [&](const Crossing& other) {
      return std::abs(other.s - at->s) < p.range.width() &&
             (a.at(other.s) - a.at(at->s)).norm() <= reach;
    });
    if (!known) found.push_back(*at);
  };
  start_from(s, t);
  // Spans that are nearly parallel may cross twice.
  if (p.bulge + q.bulge <= reach || sine(u.normalized(), v.normalized()) > widest_recrossing)
    return;
  for (const double end : {0.0, 1.0}) {
    if (u.squaredNorm() < v.squaredNorm()) {
      start_from(end, std::clamp((end * u - gap).dot(v) / v.dot(v), 0.0, 1.0));
    } else {
      start_from(std::clamp((gap + end * v).dot(u) / u.dot(u), 0.0, 1.0), end);
    }
  }
}

}  // namespace

std::vector<Crossing> crossings(const SpaceCurve& a, const SpaceCurve& b, double reach,
                                Effort* effort) {
  std::vector<Crossing> found;
  if (!inflated(a.box(), reach).intersects(b.box()) || on_one_circle(a, b, reach)) return found;
  if (a.is_line() && b.is_line()) {
    const double angle = sine(a.a().normalized(), b.a().normalized());
    if (angle * std::min(a.length(), b.length()) <= reach && angle < widest_sharing) return found;
    const auto [s, t] = closest_steps(b.origin() - a.origin(), a.a(), a.range(), b.a(), b.range());
    if ((a.at(s) - b.at(t)).norm() <= reach) found.push_back({s, t, angle});
    return found;
  }
  std::size_t tries = 0;
  a.any_span_in(inflated(b.box(), reach), [&](const Span& p) {
    return b.any_span_in(p.box(reach), [&](const Span& q) {
      cross_spans(a, p, b, q, reach, found, tries);
      return false;
    });
  });
  if (tries > 0) spend(effort, Work::crossing, tries);
  return found;
}

}  // namespace wm::detail::curved
