#include "curved/carrier.hpp"

#include <cmath>
#include <limits>

namespace wm::detail::curved {
namespace {

// The coefficients of a polynomial, the constant first.
using Polynomial = std::vector<double>;

double value_at(const Polynomial& polynomial, double t) {
  double sum = 0;
  for (auto i = polynomial.size(); i-- > 0;) sum = sum * t + polynomial[i];
  return sum;
}

// The sign changes within a range: there is at most one between two roots of the derivative.
std::vector<double> roots_within(const Polynomial& polynomial, Range range) {
  if (polynomial.size() < 2) return {};
  Polynomial slope;
  for (std::size_t i = 1; i < polynomial.size(); ++i) slope.push_back(i * polynomial[i]);
  std::vector<double> roots;
  for (Range part : divided(range, roots_within(slope, range))) {
    const bool rising = value_at(polynomial, part.from) < 0;
    if (rising == (value_at(polynomial, part.to) < 0)) continue;
    for (int round = 0; round < 44; ++round) {
      const double middle = part.at(0.5);
      ((value_at(polynomial, middle) < 0) == rising ? part.from : part.to) = middle;
    }
    roots.push_back(part.at(0.5));
  }
  return roots;
}

// The roots of a t² + 2 b t + c, without cancellation.
std::vector<double> quadratic_roots(double a, double b, double c) {
  const double discriminant = b * b - a * c;
  if (discriminant <= 0) return {};
  const double q = -(b + std::copysign(std::sqrt(discriminant), b));
  if (std::abs(a) < 1e-14) return {c / q};
  return {c / q, q / a};
}

// The coordinate direction that is nearest to a right angle with the axis, made exactly so. Seams
// then lie on silhouettes, and add no edges of their own.
Vec3 seam_direction(const Vec3& axis) {
  Eigen::Index least = 0;
  axis.cwiseAbs().minCoeff(&least);
  return across(Vec3::Unit(least), axis).normalized();
}

}  // namespace

Vec2 Section::at(double v) const {
  return base + (is_round() ? Vec2(radius * std::cos(v), radius * std::sin(v)) : v * direction);
}

Vec2 Section::normal(const Vec2& point) const {
  return is_round() ? (point - base).normalized() : Vec2(direction.y(), -direction.x());
}

double Section::distance(const Vec2& point) const {
  return is_round() ? (point - base).norm() - radius : cross(point - base, direction);
}

std::vector<Vec2> meet(const Section& a, const Section& b, const Scale& scale) {
  if (a.radius > b.radius) return meet(b, a, scale);
  if (!b.is_round()) {
    const double turn = cross(a.direction, b.direction);
    if (std::abs(turn) <= scale.parallel) return {};
    return {a.at(cross(b.base - a.base, b.direction) / turn)};
  }
  // The common points lie on a chord of b, at `offset` from its centre towards `toward`.
  Vec2 toward = -a.normal(b.base);
  double offset = a.distance(b.base);
  double gap = std::abs(offset) - b.radius;
  if (a.is_round()) {
    const double apart = (a.base - b.base).norm();
    if (apart <= scale.tolerance) return {};
    offset = (apart * apart + b.radius * b.radius - a.radius * a.radius) / (2 * apart);
    gap = std::max(apart - a.radius - b.radius, b.radius - a.radius - apart);
  }
  if (gap > scale.tolerance) return {};
  if (gap >= -scale.tolerance) return {b.base + std::copysign(b.radius, offset) * toward};
  const Vec2 middle = b.base + offset * toward;
  const Vec2 half = std::sqrt(std::max(0.0, b.radius * b.radius - offset * offset)) *
                    Vec2(-toward.y(), toward.x());
  return {middle - half, middle + half};
}

Carrier::Carrier(const cad::SurfaceShape& shape, const Scale& scale) : scale_(scale) {
  if (const auto* plane = std::get_if<Plane>(&shape)) {
    origin_ = plane->offset * plane->normal;
    axis_ = plane->normal;
  } else if (const auto* cylinder = std::get_if<cad::Cylinder>(&shape)) {
    kind_ = Kind::cylinder;
    origin_ = cylinder->origin;
    axis_ = cylinder->axis;
    meridian_.base = {cylinder->radius, 0};
  } else if (const auto* cone = std::get_if<cad::Cone>(&shape)) {
    kind_ = Kind::cone;
    origin_ = cone->apex;
    axis_ = cone->axis;
    meridian_.direction = {std::sin(cone->half_angle), std::cos(cone->half_angle)};
    poles_ = {origin_};
  } else if (const auto* sphere = std::get_if<cad::Sphere>(&shape)) {
    kind_ = Kind::sphere;
    origin_ = sphere->centre;
    meridian_.radius = sphere->radius;
  } else {
    const auto& torus = std::get<cad::Torus>(shape);
    kind_ = torus.major_radius == 0 ? Kind::sphere : Kind::torus;
    origin_ = torus.centre;
    axis_ = torus.axis;
    const bool horn = std::abs(torus.major_radius - torus.minor_radius) <= scale.tolerance;
    meridian_.base = {horn ? torus.minor_radius : torus.major_radius, 0};
    meridian_.radius = torus.minor_radius;
  }
  if (meridian_.is_round() && meridian_.base.x() <= meridian_.radius) {
    const double height =
        std::sqrt(std::pow(meridian_.radius, 2) - std::pow(meridian_.base.x(), 2));
    poles_ = {origin_ - height * axis_, origin_ + height * axis_};
  }
  x_ = seam_direction(axis_);
  y_ = axis_.cross(x_);
}

bool Carrier::is_pole(const Vec3& point) const {
  return std::ranges::any_of(
      poles_, [&](const Vec3& pole) { return (pole - point).norm() <= 2 * scale_.reach; });
}

double Carrier::radius() const {
  return kind_ == Kind::cylinder ? meridian_.base.x() : meridian_.radius;
}

Vec2 Carrier::polar(const Vec3& point) const {
  const Vec3 offset = point - origin_;
  return {across(offset, axis_).norm(), offset.dot(axis_)};
}

double Carrier::distance(const Vec3& point) const {
  return is_plane() ? axis_.dot(point - origin_) : meridian_.distance(polar(point));
}

Vec3 Carrier::normal(const Vec3& point) const {
  if (is_plane()) return axis_;
  const Vec2 local = meridian_.normal(polar(point));
  return local.x() * across(point - origin_, axis_).normalized() + local.y() * axis_;
}

double Carrier::bend(const Vec3& point, const Vec3& direction) const {
  if (is_plane()) return 0;
  const Vec2 place = polar(point);
  const double along = meridian_.is_round() ? -1 / meridian_.radius : 0;
  if (place.x() <= scale_.reach) return along;
  const double round = std::pow(direction.dot(axis_.cross(point - origin_)) / place.x(), 2);
  return (1 - round) * along - round * meridian_.normal(place).x() / place.x();
}

Vec3 Carrier::at(const Vec2& uv) const {
  if (is_plane()) return origin_ + uv.x() * x_ + uv.y() * y_;
  const Vec2 place = meridian_.at(uv.y());
  return origin_ + place.x() * (std::cos(uv.x()) * x_ + std::sin(uv.x()) * y_) + place.y() * axis_;
}

Vec2 Carrier::stretch(const Vec2& uv) const {
  if (is_plane()) return {1, 1};
  return {std::abs(meridian_.at(uv.y()).x()), meridian_.is_round() ? meridian_.radius : 1};
}

Vec2 Carrier::uv(const Vec3& point) const {
  const Vec3 offset = point - origin_;
  if (is_plane()) return {offset.dot(x_), offset.dot(y_)};
  const double u = std::atan2(offset.dot(y_), offset.dot(x_));
  const Vec2 place = polar(point) - meridian_.base;
  return {u < 0 ? u + full_turn : u,
          meridian_.is_round() ? std::atan2(place.y(), place.x()) : place.dot(meridian_.direction)};
}

Vec2 Carrier::uv(const Vec3& point, const Vec2& near) const {
  Vec2 result = uv(point);
  if (is_plane()) return result;
  result.x() = near.x() + (is_pole(point) ? 0 : std::remainder(result.x() - near.x(), full_turn));
  if (meridian_.is_round())
    result.y() = near.y() + std::remainder(result.y() - near.y(), full_turn);
  return result;
}

Range Carrier::v_range(const Box3& box) const {
  if (meridian_.is_round()) {
    const double end = std::acos(std::max(-1.0, -meridian_.base.x() / meridian_.radius));
    return {-end, end};
  }
  const Range height = range_along(box, origin_, axis_);
  if (kind_ == Kind::cylinder) return height;
  const double rise = meridian_.direction.y();
  const double far = (box.center() - origin_).norm() + box.diagonal().norm();
  const double from = std::max(0.0, height.from / rise);
  return {from, std::max(from + scale_.slack, std::min(height.to / rise, far))};
}

std::vector<double> Carrier::hits(const Vec3& point, const Vec3& direction) const {
  if (is_edge_on(direction)) return {};
  if (is_plane()) return {-distance(point) / axis_.dot(direction)};
  // Measured from the point of the line nearest to the origin, the coefficients stay small.
  const double shift = (origin_ - point).dot(direction);
  const Vec3 start = point + shift * direction - origin_;
  const Vec3 flat = across(start, axis_);
  const Vec3 drift = across(direction, axis_);
  const double major = meridian_.base.x();
  const double minor = meridian_.radius;
  std::vector<double> roots;
  if (kind_ == Kind::sphere) {
    roots = quadratic_roots(1, 0, start.dot(start) - minor * minor);
  } else if (kind_ == Kind::torus) {
    const double k = start.dot(start) + major * major - minor * minor;
    const double m = 4 * major * major;
    const double far = 1.01 * (std::abs(major) + minor);
    roots = roots_within(
        {k * k - m * flat.dot(flat), -2 * m * flat.dot(drift), 2 * k - m * drift.dot(drift), 0, 1},
        {-far, far});
  } else {
    const double slope = meridian_.direction.x() / meridian_.direction.y();
    const double width = major + slope * start.dot(axis_);
    const double widening = slope * direction.dot(axis_);
    roots = quadratic_roots(drift.dot(drift) - widening * widening,
                            flat.dot(drift) - width * widening, flat.dot(flat) - width * width);
  }
  for (double& root : roots) root += shift;
  // The equations also hold on the other half of a cone, and on the other sheet of a torus.
  std::erase_if(roots,
                [&](double t) { return std::abs(distance(point + t * direction)) > scale_.reach; });
  return roots;
}

bool Carrier::is_edge_on(const Vec3& direction) const {
  if (is_plane()) return std::abs(axis_.dot(direction)) <= scale_.parallel;
  return kind_ == Kind::cylinder && sine(axis_, direction) <= scale_.parallel;
}

bool Carrier::coincides(const Carrier& other, const Box3& box) const {
  if (kind_ != other.kind_ || std::abs(radius() - other.radius()) > scale_.tolerance ||
      (kind_ != Kind::sphere && sine(axis_, other.axis_) > 1e-3)) {
    return false;
  }
  const Range v = is_plane() ? range_along(box, origin_, y_) : v_range(box);
  const Range u = is_plane() ? range_along(box, origin_, x_) : Range{0, 5};
  for (const double s : {0.0, 0.5, 1.0}) {
    for (const double t : {0.1, 0.5, 0.9}) {
      if (std::abs(other.distance(at({u.at(s), v.at(t)}))) > scale_.tolerance) return false;
    }
  }
  return true;
}

SpaceCurve Carrier::meridian_curve(const Vec3& outward, Range v) const {
  const auto place = [&](const Vec2& p) -> Vec3 {
    return origin_ + p.x() * outward + p.y() * axis_;
  };
  if (!meridian_.is_round())
    return SpaceCurve::line(place(meridian_.at(v.from)), place(meridian_.at(v.to)));
  return SpaceCurve::conic(place(meridian_.base), meridian_.radius * outward,
                           meridian_.radius * axis_, v);
}

SpaceCurve Carrier::parallel_curve(const Vec2& point) const {
  return SpaceCurve::conic(origin_ + point.y() * axis_, point.x() * x_, point.x() * y_);
}

std::vector<SpaceCurve> Carrier::seams(const Box3& box) const {
  if (is_plane()) return {};
  std::vector<SpaceCurve> curves{meridian_curve(x_, v_range(box))};
  if (is_ring()) curves.push_back(parallel_curve(meridian_.at(full_turn / 2)));
  return curves;
}

bool Carrier::has_as_seam(const SpaceCurve& curve) const {
  if (is_plane()) return false;
  bool first = true;
  bool second = is_ring();
  for (const double share : {0.0, off_centre, 1.0}) {
    const Vec3 point = curve.at_share(share);
    const Vec3 offset = point - origin_;
    first = first && std::abs(offset.dot(y_)) <= scale_.reach && offset.dot(x_) >= -scale_.reach;
    second = second && (polar(point) - meridian_.at(full_turn / 2)).norm() <= scale_.reach;
  }
  return first || second;
}

Range range_along(const Box3& box, const Vec3& origin, const Vec3& direction) {
  const auto [low, high] = distance_range({direction, direction.dot(origin)}, box);
  return {low, high};
}

std::optional<Range> clip_line(const Vec3& point, const Vec3& direction, const Box3& box) {
  Range range{std::numeric_limits<double>::lowest(), std::numeric_limits<double>::max()};
  for (int i = 0; i < 3; ++i) {
    const double low = box.min()[i] - point[i];
    const double high = box.max()[i] - point[i];
    if (std::abs(direction[i]) < 1e-14) {
      if (low > 0 || high < 0) return std::nullopt;
      continue;
    }
    range.from = std::max(range.from, std::min(low / direction[i], high / direction[i]));
    range.to = std::min(range.to, std::max(low / direction[i], high / direction[i]));
  }
  return range.from < range.to ? std::optional(range) : std::nullopt;
}

}  // namespace wm::detail::curved
