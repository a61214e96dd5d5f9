#include "curved/carrier.hpp"

#include <cmath>
#include <limits>

#include "curved/smooth_curves.hpp"
#include "wm/error.hpp"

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

bool is_length(double value) {
  return std::isfinite(value) && value > 0;
}

struct WellFormed {
  bool operator()(const Plane& s) const {
    return is_direction(s.normal) && std::isfinite(s.offset);
  }
  bool operator()(const cad::Cylinder& s) const {
    return s.origin.allFinite() && is_direction(s.axis) && is_length(s.radius);
  }
  bool operator()(const cad::Cone& s) const {
    return s.apex.allFinite() && is_direction(s.axis) && s.half_angle > 0 &&
           s.half_angle < full_turn / 4;
  }
  bool operator()(const cad::Sphere& s) const {
    return s.centre.allFinite() && is_length(s.radius);
  }
  bool operator()(const cad::Torus& s) const {
    return s.centre.allFinite() && is_direction(s.axis) && is_length(s.minor_radius) &&
           is_length(s.minor_radius + s.major_radius);
  }
};

SpaceCurve profile_of(const cad::Sweep& sweep, const Scale& scale) {
  std::vector<SpaceCurve> curves = smooth_curves(sweep.profile, scale);
  if (curves.size() != 1 || (curves[0].start() - curves[0].end()).norm() <= scale.reach)
    throw InputError("", "", "the profile of a sweep must be smooth, and have two distinct ends");
  return std::move(curves[0]);
}

}  // namespace

Carrier::Carrier(const cad::Sweep& sweep, const Scale& scale)
    : Carrier(sweep, profile_of(sweep, scale), scale) {}

Carrier::Carrier(const cad::Sweep& sweep, SpaceCurve profile, const Scale& scale)
    : origin_(sweep.origin), scale_(scale) {
  if (sweep.path == cad::Sweep::Path::straight) {
    kind_ = Kind::extrusion;
    axis_ = sweep.frame.toward_viewer().normalized();
    x_ = sweep.frame.u;
  } else {
    kind_ = Kind::revolution;
    axis_ = sweep.frame.v;
    x_ = seam_direction(axis_);
    for (const Vec3& end : {profile.start(), profile.end()}) {
      if (end.x() <= scale.reach) poles_.emplace_back(origin_ + end.y() * axis_);
    }
  }
  y_ = axis_.cross(x_);
  section_ = Section::of(std::move(profile));
}

Carrier::Carrier(const cad::Fillet& fillet, const Scale& scale)
    : kind_(Kind::pipe),
      x_(Vec3::UnitX()),
      y_(Vec3::UnitY()),
      pipe_(std::make_shared<const Pipe>(fillet, scale)),
      scale_(scale) {}

Carrier::Carrier(const cad::SurfaceShape& shape, const Scale& scale) : scale_(scale) {
  if (const auto* plane = std::get_if<Plane>(&shape)) {
    origin_ = plane->offset * plane->normal;
    axis_ = plane->normal;
  } else if (const auto* cylinder = std::get_if<cad::Cylinder>(&shape)) {
    kind_ = Kind::cylinder;
    origin_ = cylinder->origin;
    axis_ = cylinder->axis;
    section_.base = {cylinder->radius, 0};
  } else if (const auto* cone = std::get_if<cad::Cone>(&shape)) {
    kind_ = Kind::cone;
    origin_ = cone->apex;
    axis_ = cone->axis;
    section_.direction = {std::sin(cone->half_angle), std::cos(cone->half_angle)};
    poles_ = {origin_};
  } else if (const auto* sphere = std::get_if<cad::Sphere>(&shape)) {
    kind_ = Kind::sphere;
    origin_ = sphere->centre;
    section_.radius = sphere->radius;
  } else {
    const auto& torus = std::get<cad::Torus>(shape);
    kind_ = torus.major_radius == 0 ? Kind::sphere : Kind::torus;
    origin_ = torus.centre;
    axis_ = torus.axis;
    const bool horn = std::abs(torus.major_radius - torus.minor_radius) <= scale.tolerance;
    section_.base = {horn ? torus.minor_radius : torus.major_radius, 0};
    section_.radius = torus.minor_radius;
  }
  if (section_.is_round() && section_.base.x() <= section_.radius) {
    const double height = std::sqrt(std::pow(section_.radius, 2) - std::pow(section_.base.x(), 2));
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
  if (pipe_) return pipe_->radius();
  if (is_swept()) {
    double least = scale_.size;
    for (const Span& span : section_.curve->spans()) {
      const double square = (span.control[3] - span.control[0]).squaredNorm();
      if (6 * span.bulge * least > square) least = square / (6 * span.bulge);
    }
    return std::max(least, scale_.slack);
  }
  return kind_ == Kind::cylinder ? section_.base.x() : section_.radius;
}

Vec2 Carrier::polar(const Vec3& point) const {
  const Vec3 offset = point - origin_;
  if (kind_ == Kind::extrusion) return {offset.dot(x_), offset.dot(y_)};
  return {across(offset, axis_).norm(), offset.dot(axis_)};
}

double Carrier::distance(const Vec3& point) const {
  if (pipe_) return pipe_->offset_of(point).norm() - pipe_->radius();
  return is_plane() ? axis_.dot(point - origin_) : section_.distance(polar(point));
}

Vec3 Carrier::normal(const Vec3& point) const {
  if (is_plane()) return axis_;
  if (pipe_) return pipe_->offset_of(point).normalized();
  const Vec2 local = section_.normal(polar(point));
  if (kind_ == Kind::extrusion) return local.x() * x_ + local.y() * y_;
  return local.x() * across(point - origin_, axis_).normalized() + local.y() * axis_;
}

double Carrier::bend(const Vec3& point, const Vec3& direction) const {
  if (is_plane()) return 0;
  if (pipe_) return pipe_->bend(point, direction);
  const Vec2 place = polar(point);
  const double along = section_.bend(place);
  if (kind_ == Kind::extrusion) return along * across(direction, axis_).squaredNorm();
  if (place.x() <= scale_.reach) return along;
  const double round = std::pow(direction.dot(axis_.cross(point - origin_)) / place.x(), 2);
  return (1 - round) * along - round * section_.normal(place).x() / place.x();
}

Vec3 Carrier::at(const Vec2& uv) const {
  if (is_plane()) return origin_ + uv.x() * x_ + uv.y() * y_;
  if (pipe_) return pipe_->at(uv);
  if (kind_ == Kind::extrusion) {
    const Vec2 foot = section_.at(uv.x());
    return origin_ + foot.x() * x_ + foot.y() * y_ + uv.y() * axis_;
  }
  const Vec2 place = section_.at(uv.y());
  return origin_ + place.x() * (std::cos(uv.x()) * x_ + std::sin(uv.x()) * y_) + place.y() * axis_;
}

Vec2 Carrier::stretch(const Vec2& uv) const {
  if (is_plane()) return {1, 1};
  if (pipe_) return pipe_->stretch(uv);
  if (kind_ == Kind::extrusion) return {section_.speed(uv.x()), 1};
  return {std::abs(section_.at(uv.y()).x()), section_.speed(uv.y())};
}

Vec2 Carrier::uv(const Vec3& point) const {
  if (pipe_) return pipe_->uv(point);
  const Vec3 offset = point - origin_;
  if (is_plane()) return {offset.dot(x_), offset.dot(y_)};
  const double along = section_.parameter(polar(point));
  if (kind_ == Kind::extrusion) return {along, offset.dot(axis_)};
  const double u = std::atan2(offset.dot(y_), offset.dot(x_));
  return {u < 0 ? u + full_turn : u, along};
}

Vec2 Carrier::uv(const Vec3& point, const Vec2& near) const {
  Vec2 result = uv(point);
  if (!is_turned()) return result;
  result.x() = near.x() + (is_pole(point) ? 0 : std::remainder(result.x() - near.x(), full_turn));
  if (section_.is_round()) result.y() = near.y() + std::remainder(result.y() - near.y(), full_turn);
  return result;
}

Range Carrier::u_range() const {
  if (is_turned()) return {0, full_turn};
  return pipe_ ? pipe_->spine().range() : section_.curve->range();
}

Range Carrier::v_range(const Box3& box) const {
  if (pipe_) return pipe_->angles();
  if (kind_ == Kind::revolution) return section_.curve->range();
  if (section_.is_round()) {
    const double end = std::acos(std::max(-1.0, -section_.base.x() / section_.radius));
    return {-end, end};
  }
  const Range height = range_along(box, origin_, axis_);
  if (kind_ != Kind::cone) return height;
  const double rise = section_.direction.y();
  const double far = (box.center() - origin_).norm() + box.diagonal().norm();
  const double from = std::max(0.0, height.from / rise);
  return {from, std::max(from + scale_.slack, std::min(height.to / rise, far))};
}

std::vector<double> Carrier::hits(const Vec3& point, const Vec3& direction) const {
  if (is_edge_on(direction)) return {};
  if (is_plane()) return {-distance(point) / axis_.dot(direction)};
  if (pipe_) return pipe_->hits(point, direction);
  if (is_swept()) return swept_hits(point, direction);
  // Measured from the point of the line nearest to the origin, the coefficients stay small.
  const double shift = (origin_ - point).dot(direction);
  const Vec3 start = point + shift * direction - origin_;
  const Vec3 flat = across(start, axis_);
  const Vec3 drift = across(direction, axis_);
  const double major = section_.base.x();
  const double minor = section_.radius;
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
    const double slope = section_.direction.x() / section_.direction.y();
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

std::vector<double> Carrier::swept_hits(const Vec3& point, const Vec3& direction) const {
  const SpaceCurve& curve = *section_.curve;
  const Vec2 start = polar(point);
  const double rise = direction.dot(axis_);
  std::vector<double> found;
  if (kind_ == Kind::extrusion) {
    const Vec2 way(direction.dot(x_), direction.dot(y_));
    for (const double t : passages_of(curve, {start, way.normalized()}, scale_.tolerance))
      found.push_back((section_.at(t) - start).dot(way) / way.squaredNorm());
  } else if (std::abs(rise) <= scale_.parallel) {
    const Vec3 flat = across(point - origin_, axis_);
    for (const double t : passages_of(curve, {start, Vec2::UnitX()}, scale_.tolerance)) {
      const double square = flat.dot(flat) - std::pow(curve.at(t).x(), 2);
      for (const double root : quadratic_roots(1, flat.dot(direction), square))
        found.push_back(root);
    }
  } else {
    constexpr int most_in_a_span = 6;
    const auto level = [&](double t) { return (curve.at(t).y() - start.y()) / rise; };
    const auto gap = [&](double t) {
      return polar(point + level(t) * direction).x() - curve.at(t).x();
    };
    for (const double t : zeros_along(curve, most_in_a_span, gap)) found.push_back(level(t));
  }
  return found;
}

bool Carrier::is_edge_on(const Vec3& direction) const {
  if (is_plane()) return std::abs(axis_.dot(direction)) <= scale_.parallel;
  return (kind_ == Kind::cylinder || kind_ == Kind::extrusion) &&
         sine(axis_, direction) <= scale_.parallel;
}

bool Carrier::coincides(const Carrier& other, const Box3& box) const {
  if (pipe_ || other.pipe_) return this == &other;
  if (is_swept() && kind_ == other.kind_) {
    const auto is_shared = [&](double share) {
      const double t = section_.curve->range().at(share);
      return std::ranges::all_of(std::array{0.0, 1.0}, [&](double aside) {
        const Vec3 point = at(is_turned() ? Vec2(aside, t) : Vec2(t, aside * scale_.size));
        return other.section_.curve->touches(lift(other.polar(point)), scale_.tolerance);
      });
    };
    return std::ranges::all_of(std::array{0.0, off_centre, 1.0}, is_shared);
  }
  if (kind_ != other.kind_ || std::abs(radius() - other.radius()) > scale_.tolerance ||
      (kind_ != Kind::sphere && sine(axis_, other.axis_) > Scale::widest_parallel)) {
    return false;
  }
  // Many equal holes are told apart by their axes alone.
  if (kind_ == Kind::cylinder && axis_ == other.axis_ &&
      across(origin_ - other.origin_, axis_).norm() > 2 * scale_.reach)
    return false;
  const Range v = is_plane() ? range_along(box, origin_, y_) : v_range(box);
  const Range u = is_plane() ? range_along(box, origin_, x_) : Range{0, 5};
  for (const double s : {0.0, 0.5, 1.0}) {
    for (const double t : {0.1, 0.5, 0.9}) {
      if (std::abs(other.distance(at({u.at(s), v.at(t)}))) > scale_.tolerance) return false;
    }
  }
  return true;
}

SpaceCurve Carrier::profile_curve() const {
  return section_.curve->mapped(map_of_plane(origin_, x_, y_)).roughened();
}

SpaceCurve Carrier::ruling(const Vec2& point, const Box3& box) const {
  const Vec3 foot = origin_ + point.x() * x_ + point.y() * y_;
  const Range heights = range_along(box, foot, axis_);
  return SpaceCurve::line(foot + heights.from * axis_, foot + heights.to * axis_).roughened();
}

SpaceCurve Carrier::meridian_curve(const Vec3& outward, Range v) const {
  if (is_swept()) return section_.curve->mapped(map_of_plane(origin_, outward, axis_)).roughened();
  const auto place = [&](const Vec2& p) -> Vec3 {
    return origin_ + p.x() * outward + p.y() * axis_;
  };
  if (!section_.is_round())
    return SpaceCurve::line(place(section_.at(v.from)), place(section_.at(v.to)));
  return SpaceCurve::conic(place(section_.base), section_.radius * outward, section_.radius * axis_,
                           v);
}

SpaceCurve Carrier::parallel_curve(const Vec2& point) const {
  return SpaceCurve::conic(origin_ + point.y() * axis_, point.x() * x_, point.x() * y_)
      .roughened(is_swept());
}

std::vector<SpaceCurve> Carrier::seams(const Box3& box) const {
  if (!is_turned()) return {};
  std::vector<SpaceCurve> curves{meridian_curve(x_, v_range(box))};
  if (is_ring()) curves.push_back(parallel_curve(section_.at(full_turn / 2)));
  return curves;
}

bool Carrier::has_as_seam(const SpaceCurve& curve) const {
  if (!is_turned()) return false;
  bool first = true;
  bool second = is_ring();
  for (const double share : {0.0, off_centre, 1.0}) {
    const Vec3 point = curve.at_share(share);
    const Vec3 offset = point - origin_;
    first = first && std::abs(offset.dot(y_)) <= scale_.reach && offset.dot(x_) >= -scale_.reach;
    second = second && (polar(point) - section_.at(full_turn / 2)).norm() <= scale_.reach;
  }
  return first || second;
}

bool is_well_formed(const cad::SurfaceShape& shape) {
  return std::visit(WellFormed{}, shape);
}

Carrier carrier_of(const cad::Surface& surface, const Scale& scale) {
  if (surface.fillet) return {*surface.fillet, scale};
  return surface.sweep ? Carrier(*surface.sweep, scale) : Carrier(surface.shape, scale);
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
