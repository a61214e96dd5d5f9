#include "base/fitting.hpp"

#include <algorithm>
#include <array>

#include "base/marks.hpp"

namespace wm::io::detail {
namespace {

// Rounds of Gauss-Newton or of reweighting. The algebraic start is close already.
constexpr int refinements = 4;
// An ellipse has five unknowns, and is told from other curves only by more points and some turn.
constexpr std::size_t fewest_ellipse_points = 8;
constexpr double least_ellipse_sweep = full_turn / 5;
constexpr std::size_t most_spline_spans = 96;

// Solves the normal equations of a linear least-squares problem, by Cholesky's method.
class LeastSquares {
public:
  explicit LeastSquares(std::size_t unknowns)
      : size_(unknowns), cells_(unknowns * (unknowns + 1)) {}

  // An equation whose coefficients start at the unknown `first`.
  void add(std::span<const double> row, double value, double weight = 1, std::size_t first = 0) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      for (std::size_t k = 0; k <= i; ++k) at(first + i, first + k) += weight * row[i] * row[k];
      at(size_, first + i) += weight * row[i] * value;
    }
  }

  // Not finite if the equations leave an unknown open.
  std::vector<double> solve() {
    for (std::size_t k = 0; k < size_; ++k) {
      for (std::size_t i = k; i <= size_; ++i) {
        for (std::size_t j = 0; j < k; ++j) at(i, k) -= at(i, j) * at(k, j);
        at(i, k) = i == k ? std::sqrt(at(k, k)) : at(i, k) / at(k, k);
      }
    }
    std::vector<double> unknowns(size_);
    for (std::size_t k = size_; k-- > 0;) {
      double rest = at(size_, k);
      for (std::size_t i = k + 1; i < size_; ++i) rest -= at(i, k) * unknowns[i];
      unknowns[k] = rest / at(k, k);
    }
    return unknowns;
  }

private:
  double& at(std::size_t row, std::size_t column) { return cells_[row * size_ + column]; }

  std::size_t size_;
  std::vector<double> cells_;  // The last row is the right-hand side.
};

Vec2 mean_of(Points points) {
  Vec2 sum = Vec2::Zero();
  for (const Vec2& point : points) sum += point;
  return sum / static_cast<double>(points.size());
}

// The four cubic B-splines that are not zero at `t`, and the number of the first.
std::pair<std::array<double, 4>, std::size_t> basis_at(const std::vector<double>& knots, double t) {
  const auto after = std::upper_bound(knots.begin() + 4, knots.end() - 4, t);
  const auto span = static_cast<std::size_t>(after - knots.begin() - 1);
  std::array<double, 4> values{1};
  for (std::size_t degree = 1; degree <= 3; ++degree) {
    double carried = 0;
    for (std::size_t i = 0; i < degree; ++i) {
      const double right = knots[span + i + 1] - t;
      const double left = t - knots[span + i + 1 - degree];
      const double part = values[i] / (left + right);
      values[i] = carried + right * part;
      carried = left * part;
    }
    values[degree] = carried;
  }
  return {values, span - 3};
}

// Each span holds equally many points, since a program sets them closer where the curve bends.
Spline spline_with(Points points, const std::vector<double>& places, std::size_t spans) {
  constexpr double end_weight = 1e8;
  constexpr double stiffness = 1e-6;  // Settles the control points that no point bears on.
  Spline spline{.points = std::vector<Vec2>(spans + 3), .knots = {0, 0, 0}};
  for (std::size_t i = 0; i <= spans; ++i)
    spline.knots.push_back(places[i * (points.size() - 1) / spans]);
  spline.knots.resize(spline.knots.size() + 3, 1);
  for (const int axis : {0, 1}) {
    LeastSquares problem(spline.points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto [values, first] = basis_at(spline.knots, places[i]);
      problem.add(values, points[i][axis] - points[0][axis],
                  i == 0 || i + 1 == points.size() ? end_weight : 1, first);
    }
    for (std::size_t i = 0; i <= spans; ++i)
      problem.add(std::array{1.0, -2.0, 1.0}, 0, stiffness, i);
    const std::vector<double> values = problem.solve();
    for (std::size_t i = 0; i < values.size(); ++i)
      spline.points[i][axis] = points[0][axis] + values[i];
  }
  spline.points.front() = points.front();
  spline.points.back() = points.back();
  return spline;
}

}  // namespace

// Kåsa's algebraic circle, then Gauss-Newton on the true distances.
std::optional<Arc> nearest_circle(Points points) {
  if (points.size() < 3) return std::nullopt;
  const Vec2 mean = mean_of(points);
  LeastSquares start(3);
  for (const Vec2& point : points) {
    const Vec2 p = point - mean;
    start.add(std::array{2 * p.x(), 2 * p.y(), 1.0}, p.squaredNorm());
  }
  const std::vector<double> k = start.solve();
  Arc circle{mean + Vec2(k[0], k[1]), std::sqrt(k[2] + k[0] * k[0] + k[1] * k[1])};
  for (int round = 0; round < refinements && points.size() > 3; ++round) {
    LeastSquares step(3);
    for (const Vec2& point : points) {
      const Vec2 out = point - circle.centre;
      const double distance = out.norm();
      step.add(std::array{out.x() / distance, out.y() / distance, 1.0}, distance - circle.radius);
    }
    const std::vector<double> change = step.solve();
    if (!(std::abs(change[2]) < circle.radius)) break;
    circle.centre += Vec2(change[0], change[1]);
    circle.radius += change[2];
  }
  return circle.centre.allFinite() && circle.radius > 0 && std::isfinite(circle.radius)
             ? std::optional(circle)
             : std::nullopt;
}

double farthest_off(const Arc& circle, Points points) {
  double farthest = 0;
  for (const Vec2& point : points)
    farthest = std::max(farthest, std::abs((point - circle.centre).norm() - circle.radius));
  return farthest;
}

double bulge_of(Points points) {
  const Straight chord{points.front(), points.back()};
  double farthest = 0;
  for (const Vec2& point : points) farthest = std::max(farthest, distance_to(chord, point));
  return farthest;
}

Arc arc_over(Arc circle, Points points, double allowed) {
  double angle = angle_of(points.front() - circle.centre);
  double low = angle;
  double high = angle;
  for (const Vec2& point : points) {
    angle += std::remainder(angle_of(point - circle.centre) - angle, full_turn);
    low = std::min(low, angle);
    high = std::max(high, angle);
  }
  const bool closed =
      high - low > full_turn / 2 && (full_turn - (high - low)) * circle.radius <= allowed;
  circle.start = within_turn(low);
  circle.sweep = closed ? full_turn : high - low;
  return circle;
}

std::optional<Arc> arc_near(Points points, double allowed) {
  const std::optional<Arc> circle = nearest_circle(points);
  if (!circle || farthest_off(*circle, points) > allowed) return std::nullopt;
  const Arc arc = arc_over(*circle, points, allowed);
  return arc.sweep > 0 ? std::optional(arc) : std::nullopt;
}

// The conic a x² + b xy + c y² + d x + e y = 1 about the mean, which lies inside. Sampson's weights
// make the algebraic errors nearly distances.
std::optional<CurveShape> ellipse_near(Points points, double allowed) {
  if (points.size() < fewest_ellipse_points) return std::nullopt;
  const Vec2 mean = mean_of(points);
  std::vector<double> k;
  for (int round = 0; round < refinements; ++round) {
    LeastSquares problem(5);
    for (const Vec2& point : points) {
      const Vec2 p = point - mean;
      const Vec2 gradient = k.empty() ? Vec2(1, 0)
                                      : Vec2(2 * k[0] * p.x() + k[1] * p.y() + k[3],
                                             k[1] * p.x() + 2 * k[2] * p.y() + k[4]);
      problem.add(std::array{p.x() * p.x(), p.x() * p.y(), p.y() * p.y(), p.x(), p.y()}, 1,
                  1 / gradient.squaredNorm());
    }
    k = problem.solve();
  }
  const double determinant = 4 * k[0] * k[2] - k[1] * k[1];
  if (!(determinant > 0 && k[0] > 0)) return std::nullopt;
  const Vec2 centre =
      Vec2(k[1] * k[4] - 2 * k[2] * k[3], k[1] * k[3] - 2 * k[0] * k[4]) / determinant;
  const double level = 1 - (k[3] * centre.x() + k[4] * centre.y()) / 2;
  const Eigen::Affine2d onto =
      map_onto(mean + centre, {std::sqrt(level / k[0]), 0},
               std::sqrt(4 * level * k[0] / determinant) * Vec2(-k[1] / (2 * k[0]), 1));
  const Eigen::Affine2d back = onto.inverse();
  std::vector<Vec2> round;
  round.reserve(points.size());
  for (const Vec2& point : points) {
    const Vec2& p = round.emplace_back(back * point);
    if (!(std::abs(p.norm() - 1) <= allowed * (back.linear().transpose() * p.normalized()).norm()))
      return std::nullopt;
  }
  Arc arc = arc_over({}, round, 0);
  if (arc.sweep < least_ellipse_sweep) return std::nullopt;
  if (arc.sweep > full_turn / 2 && (points.front() - points.back()).norm() <= allowed)
    arc.sweep = full_turn;
  return transformed(arc, onto);
}

std::optional<Spline> spline_near(Points points, double allowed) {
  std::vector<double> places{0};
  for (std::size_t i = 1; i < points.size(); ++i)
    places.push_back(places.back() + (points[i] - points[i - 1]).norm());
  const double length = places.back();
  for (double& place : places) place /= length;
  const std::size_t most = std::min(points.size() - 1, most_spline_spans);
  for (std::size_t spans = 1;; spans = std::min(most, spans + 1 + spans / 2)) {
    const CurveShape curve = spline_with(points, places, spans);
    std::size_t near = 0;
    while (near < points.size() && (point_at(curve, places[near]) - points[near]).norm() <= allowed)
      ++near;
    if (near == points.size()) return std::get<Spline>(curve);
    if (spans >= most) return std::nullopt;
  }
}

}  // namespace wm::io::detail
