#include "turned/stroke.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace wm::cad::turned {
namespace {

void append_quadrants(const Arc& arc, Stroke style, Tolerance tolerance, Strokes& out) {
  constexpr double quarter = full_turn / 4;
  const auto point = [&](double angle) -> Vec2 {
    return arc.centre + arc.radius * Vec2(std::cos(angle), std::sin(angle));
  };
  style.centre = arc.centre;
  style.radius = arc.radius;
  const double slack = std::min(tolerance / arc.radius, quarter / 8);
  const double end = arc.start + arc.sweep;
  for (double angle = arc.start; angle < end;) {
    double next = (std::floor((angle + slack) / quarter) + 1) * quarter;
    if (next > end - slack) next = end;
    out.push_back(style.between(point(angle), point(next)));
    angle = next;
  }
}

// A spline through points of an arc strays near its ends, where the sheet gives no tangent. The
// circle that fits the rest is the one that was meant.
std::optional<Arc> arc_through(const CurveShape& spline, Tolerance tolerance) {
  constexpr int count = 48;
  const Vec2 origin = point_at(spline, 0.5);
  Eigen::Matrix<double, count + 1, 2> points;
  for (int i = 0; i <= count; ++i)
    points.row(i) = point_at(spline, static_cast<double>(i) / count) - origin;
  const auto inner = points.middleRows<count - 11>(6);
  const Vec2 mean = inner.colwise().mean();
  const auto offsets = (inner.rowwise() - mean.transpose()).eval();
  const Eigen::Matrix2d spread = offsets.transpose() * offsets;
  if (spread.determinant() <= 1e-3 * spread.squaredNorm()) return std::nullopt;
  const Vec2 centre =
      mean + spread.inverse() * (offsets.transpose() * offsets.rowwise().squaredNorm()) / 2;
  const auto radii = (points.rowwise() - centre.transpose()).rowwise().norm().array().eval();
  const double radius = radii.segment<count - 11>(6).mean();
  const auto errors = (radii - radius).abs().eval();
  if (errors.segment<count - 11>(6).maxCoeff() > tolerance / 2 ||
      errors.maxCoeff() > curve_slack * tolerance)
    return std::nullopt;
  const auto ray = [&](int i) -> Vec2 { return points.row(i).transpose() - centre; };
  double sweep = 0;
  for (int i = 0; i < count; ++i)
    sweep += std::atan2(cross(ray(i), ray(i + 1)), ray(i).dot(ray(i + 1)));
  if (std::abs(sweep) < full_turn / 8) return std::nullopt;
  const Vec2 first = ray(sweep > 0 ? 0 : count);
  return Arc{origin + centre, radius, std::atan2(first.y(), first.x()),
             std::min(std::abs(sweep), full_turn)};
}

// Where the whole line or circle of `a` crosses that of `b`. Touching is not crossing: near a
// tangent point, rounding would invent two crossings far apart.
std::vector<Vec2> carrier_crossings(const Stroke& a, const Stroke& b, Tolerance tolerance) {
  if (a.is_arc() && !b.is_arc()) return carrier_crossings(b, a, tolerance);
  if (!b.is_arc()) {
    const double sine = cross(a.to - a.from, b.to - b.from);
    if (sine == 0) return {};
    return {a.from + cross(b.from - a.from, b.to - b.from) / sine * (a.to - a.from)};
  }
  Vec2 foot;  // Both crossings lie on the line through `foot` in the direction `along`.
  Vec2 along;
  if (a.is_arc()) {
    const Vec2 apart = a.centre - b.centre;
    const double gap = apart.norm();
    if (gap > a.radius + b.radius - tolerance) return {};
    if (gap < std::abs(a.radius - b.radius) + tolerance) return {};
    foot = b.centre + (0.5 + (b.radius * b.radius - a.radius * a.radius) / (2 * gap * gap)) * apart;
    along = Vec2(-apart.y(), apart.x()) / gap;
  } else {
    along = (a.to - a.from).normalized();
    foot = a.from + along.dot(b.centre - a.from) * along;
    if ((foot - b.centre).norm() > b.radius - tolerance) return {};
  }
  const double half =
      std::sqrt(std::max(0.0, b.radius * b.radius - (foot - b.centre).squaredNorm()));
  return {foot - half * along, foot + half * along};
}

}  // namespace

Vec2 Stroke::at(double share) const {
  const Vec2 point = from + share * (to - from);
  return is_arc() ? Vec2(centre + radius * (point - centre).normalized()) : point;
}

double Stroke::length() const {
  const double chord = (to - from).norm();
  return is_arc() ? 2 * radius * std::asin(std::min(1.0, chord / (2 * radius))) : chord;
}

double Stroke::height(double x) const {
  if (x <= from.x()) return from.y();
  if (x >= to.x()) return to.y();
  if (!is_arc()) return std::lerp(from.y(), to.y(), (x - from.x()) / (to.x() - from.x()));
  const double run = x - centre.x();
  const double rise = std::sqrt(std::max(0.0, radius * radius - run * run));
  return centre.y() + std::copysign(rise, from.y() + to.y() - 2 * centre.y());
}

Vec2 Stroke::direction(const Vec2& point) const {
  if (!is_arc()) return (to - from).normalized();
  const Vec2 left = Vec2(centre.y() - point.y(), point.x() - centre.x()).normalized();
  return left.dot(to - from) < 0 ? Vec2(-left) : left;
}

Vec2 Stroke::nearest(const Vec2& point) const {
  const Vec2 chord = to - from;
  if (!is_arc()) {
    return at(
        std::clamp(chord.dot(point - from) / std::max(chord.squaredNorm(), 1e-300), 0.0, 1.0));
  }
  const Vec2 ray = point - centre;
  const double sense = cross(from - centre, to - centre);
  if (sense * cross(from - centre, ray) > 0 && sense * cross(ray, to - centre) > 0) {
    return centre + radius * ray.normalized();
  }
  return (point - from).norm() < (point - to).norm() ? from : to;
}

bool Stroke::passes(const Vec2& point, Tolerance tolerance) const {
  for (const int i : {0, 1}) {
    if (point[i] < std::min(from[i], to[i]) - tolerance) return false;
    if (point[i] > std::max(from[i], to[i]) + tolerance) return false;
  }
  return (nearest(point) - point).norm() <= tolerance;
}

Stroke Stroke::between(const Vec2& a, const Vec2& b) const {
  Stroke part = *this;
  const bool in_order = a.x() < b.x() || (a.x() == b.x() && a.y() < b.y());
  part.from = in_order ? a : b;
  part.to = in_order ? b : a;
  return part;
}

Stroke Stroke::over(Span range) const {
  return between({range.low, height(range.low)}, {range.high, height(range.high)});
}

Stroke Stroke::folded(double level, double sign) const {
  const auto fold = [&](const Vec2& point) { return Vec2(point.x(), sign * (point.y() - level)); };
  Stroke image = between(fold(from), fold(to));
  image.centre = fold(centre);
  return image;
}

Strokes strokes_of(const std::vector<Line>& lines, const std::vector<Curve>& curves,
                   Tolerance tolerance) {
  Strokes strokes;
  for (const Line& line : lines) {
    if ((line.to - line.from).norm() <= tolerance) continue;
    const Stroke style{.visibility = line.visibility, .source = line.source};
    strokes.push_back(style.between(line.from, line.to));
  }
  for (const Curve& curve : curves) {
    Stroke style{.visibility = curve.visibility, .source = curve.source};
    const auto* drawn = std::get_if<Arc>(&curve.shape);
    if (const std::optional<Arc> arc =
            drawn != nullptr ? *drawn : arc_through(curve.shape, tolerance)) {
      if (arc->radius * arc->sweep > tolerance) append_quadrants(*arc, style, tolerance, strokes);
      continue;
    }
    style.freeform = true;
    const std::vector<Vec2> points = flatten(curve.shape, tolerance / 3);
    for (std::size_t i = 1; i < points.size(); ++i) {
      if (points[i] != points[i - 1]) strokes.push_back(style.between(points[i - 1], points[i]));
    }
  }
  return strokes;
}

Strokes joined_lines(const Strokes& strokes, Tolerance tolerance) {
  Strokes lines;
  for (Stroke line : strokes) {
    if (line.is_arc() || line.freeform) continue;
    std::erase_if(lines, [&](const Stroke& other) {
      const bool touch = line.passes(other.from, tolerance) || line.passes(other.to, tolerance) ||
                         other.passes(line.from, tolerance);
      if (!touch || !same_carrier(line, other, tolerance)) return false;
      const Vec2 along = line.to - line.from;
      const auto [first, last] = std::ranges::minmax({line.from, line.to, other.from, other.to}, {},
                                                     [&](const Vec2& p) { return along.dot(p); });
      line = line.between(first, last);
      return true;
    });
    lines.push_back(std::move(line));
  }
  return lines;
}

bool same_carrier(const Stroke& a, const Stroke& b, Tolerance tolerance) {
  if (a.is_arc() != b.is_arc()) return false;
  const bool a_longer = (a.to - a.from).squaredNorm() >= (b.to - b.from).squaredNorm();
  const Stroke& longer = a_longer ? a : b;
  const Stroke& shorter = a_longer ? b : a;
  // The centre of a short arc is ill-conditioned, so points are compared instead.
  return std::ranges::all_of(
      std::array{shorter.from, shorter.middle(), shorter.to}, [&](const Vec2& p) {
        const double off = longer.is_arc() ? (p - longer.centre).norm() - longer.radius
                                           : cross(longer.direction(p), p - longer.from);
        return std::abs(off) <= tolerance;
      });
}

bool is_smooth(const Vec2& a, const Vec2& b) {
  return a.dot(b) > 0 && std::abs(cross(a, b)) < 0.01;
}

std::vector<double> crossings(const Stroke& a, const Stroke& b, Tolerance tolerance) {
  std::vector<double> found;
  if (a.to.x() <= b.from.x() || b.to.x() <= a.from.x() || same_carrier(a, b, tolerance))
    return found;
  for (const Vec2& point : carrier_crossings(a, b, tolerance)) {
    if (a.passes(point, tolerance) && b.passes(point, tolerance)) found.push_back(point.x());
  }
  return found;
}

std::optional<Visibility> drawn_at(const Strokes& strokes, const Vec2& point, Tolerance tolerance,
                                   const std::optional<Vec2>& along) {
  std::optional<Visibility> found;
  for (const Stroke& stroke : strokes) {
    if (!stroke.passes(point, tolerance)) continue;
    if (along && std::abs(cross(*along, stroke.direction(point))) > 0.2) continue;
    found = std::min(found.value_or(Visibility::unstated), stroke.visibility);
  }
  return found;
}

std::optional<Visibility> drawn_along(const Strokes& strokes, const Stroke& stroke,
                                      Tolerance tolerance) {
  const Vec2 middle = stroke.middle();
  return drawn_at(strokes, middle, tolerance, stroke.direction(middle));
}

std::vector<double> distinct(std::vector<double> values, Tolerance tolerance) {
  std::ranges::sort(values);
  std::vector<double> medians;
  for (auto first = values.begin(); first != values.end();) {
    const auto last = std::upper_bound(first, values.end(), *first + tolerance);
    const double median = first[(last - first) / 2];
    if (medians.empty() || median - medians.back() > tolerance) medians.push_back(median);
    first = last;
  }
  return medians;
}

double snapped(double value, const std::vector<double>& values, Tolerance tolerance) {
  auto best = std::ranges::lower_bound(values, value - tolerance);
  if (best == values.end() || *best > value + tolerance) return value;
  if (best + 1 != values.end() && best[1] - value < value - *best) ++best;
  return *best;
}

std::vector<double> stations_of(const Strokes& strokes, Tolerance tolerance) {
  std::vector<double> ends;
  for (const Stroke& stroke : strokes) ends.insert(ends.end(), {stroke.from.x(), stroke.to.x()});
  ends = distinct(std::move(ends), tolerance);
  std::vector<double> stations = ends;
  for (std::size_t i = 0; i < strokes.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (const double x : crossings(strokes[i], strokes[j], tolerance)) {
        stations.push_back(snapped(x, ends, tolerance));
      }
    }
  }
  return distinct(std::move(stations), tolerance);
}

Box2 bounds_of(const Strokes& strokes) {
  Box2 box;
  for (const Stroke& stroke : strokes) box.extend(stroke.from).extend(stroke.to);
  return box;
}

}  // namespace wm::cad::turned
