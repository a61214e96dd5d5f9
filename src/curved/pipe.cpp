#include "curved/pipe.hpp"

#include <cmath>

#include "curved/section.hpp"

namespace wm::detail::curved {
namespace {

// In radians. Curves on the pipe run this far past the strip, so that they cross its sides.
constexpr double strip_margin = 0.15;
// In radians. A silhouette that keeps this close to a side of the strip is that side.
constexpr double side_blur = 0.01;
// A sine. The spine runs along a sight line that it comes this close to.
constexpr double end_on = 2e-3;
// Of the tolerance: how far a silhouette may be from the true one.
constexpr double silhouette_error = 0.25;

SpaceCurve spine_of(const cad::Fillet& fillet) {
  std::vector<Span> spans;
  for (std::size_t i = 1; i < fillet.stations.size(); ++i) {
    const cad::Fillet::Station& from = fillet.stations[i - 1];
    const cad::Fillet::Station& to = fillet.stations[i];
    spans.push_back(span_between(from.centre, from.heading, to.centre, to.heading,
                                 spans.empty() ? 0 : spans.back().range.to));
  }
  return SpaceCurve::spline(std::move(spans));
}

SpaceCurve rail_directions(const cad::Fillet& fillet, std::size_t side, const SpaceCurve& spine) {
  std::vector<Vec3> points;
  points.reserve(fillet.stations.size());
  for (const cad::Fillet::Station& station : fillet.stations) points.push_back(station.sides[side]);
  return SpaceCurve::through(points, spine.knots());
}

}  // namespace

bool is_usable(const cad::Fillet& fillet) {
  using Station = cad::Fillet::Station;
  const auto is_whole = [](const Station& station) {
    return station.centre.allFinite() && is_direction(station.heading) &&
           std::ranges::all_of(station.sides, is_direction) &&
           across(station.sides[0] + station.sides[1], station.heading).norm() > tangent_angle;
  };
  const auto stalls = [](const Station& a, const Station& b) {
    return a.heading.dot(b.centre - a.centre) <= 0;
  };
  return std::isfinite(fillet.radius) && fillet.radius > 0 && fillet.stations.size() >= 2 &&
         std::ranges::all_of(fillet.stations, is_whole) &&
         std::ranges::adjacent_find(fillet.stations, stalls) == fillet.stations.end();
}

Pipe::Pipe(const cad::Fillet& fillet, const Scale& scale)
    : radius_(fillet.radius),
      spine_(spine_of(fillet)),
      sides_{rail_directions(fillet, 0, spine_), rail_directions(fillet, 1, spine_)},
      scale_(scale) {
  const std::vector<double> knots = spine_.knots();
  for (const double u : knots) widest_ = std::max(widest_, half_angle(u) + strip_margin);
  for (const double u : knots) box_.extend(cross_section(u).box());
}

double Pipe::within(double u) const {
  return std::clamp(u, spine_.range().from, spine_.range().to);
}

double Pipe::half_angle(double u) const {
  return std::acos(std::min(1.0, sides_[0].at(u).normalized().dot(frame_at(u)[0])));
}

double Pipe::width_share(double u) const {
  return (half_angle(within(u)) + strip_margin) / widest_;
}

std::array<Vec3, 2> Pipe::frame_at(double u) const {
  const Vec3 heading = spine_.tangent(u);
  const Vec3 middle = across(sides_[0].at(u) + sides_[1].at(u), heading).normalized();
  return {middle, middle.cross(heading)};
}

Vec3 Pipe::curvature_at(double u) const {
  const double step = 1e-3 * spine_.range().width();
  const double from = within(u - step);
  const double to = within(u + step);
  return (spine_.tangent(to) - spine_.tangent(from)) / (to - from);
}

Vec3 Pipe::offset_of(const Vec3& point) const {
  const double u = spine_.foot_of(point);
  return across(point - spine_.at(u), spine_.tangent(u));
}

double Pipe::bend(const Vec3& point, const Vec3& direction) const {
  const double u = spine_.foot_of(point);
  const double inward = curvature_at(u).dot(offset_of(point).normalized());
  const double along = std::pow(direction.dot(spine_.tangent(u)), 2);
  return along * inward / (1 - radius_ * inward) - (1 - along) / radius_;
}

Vec3 Pipe::at(const Vec2& uv) const {
  const double u = within(uv.x());
  const auto [x, y] = frame_at(u);
  return spine_.at(u) + (uv.x() - u) * spine_.velocity(u) +
         radius_ * (std::cos(uv.y()) * x + std::sin(uv.y()) * y);
}

Vec2 Pipe::stretch(const Vec2& uv) const {
  const double u = within(uv.x());
  return {std::abs(1 - curvature_at(u).dot(at({u, uv.y()}) - spine_.at(u))), radius_};
}

Vec2 Pipe::uv(const Vec3& point) const {
  const double u = spine_.foot_of(point);
  const Vec3 offset = point - spine_.at(u);
  const auto [x, y] = frame_at(u);
  return {u + offset.dot(spine_.tangent(u)), std::atan2(offset.dot(y), offset.dot(x))};
}

// The line enters and leaves each ball. It meets the pipe where it does so on the ball's equator.
std::vector<double> Pipe::hits(const Vec3& point, const Vec3& direction) const {
  std::vector<double> found;
  for (const double side : {-1.0, 1.0}) {
    const auto depth = [&](double u) {
      const Vec3 offset = spine_.at(u) - point;
      const double square = radius_ * radius_ - across(offset, direction).squaredNorm();
      return offset.dot(direction) + side * std::sqrt(std::max(0.0, square));
    };
    const auto lead = [&](double u) {
      return (point + depth(u) * direction - spine_.at(u)).dot(spine_.velocity(u));
    };
    std::vector<double> places = zeros_along(spine_, 2, lead);
    for (const double end : {spine_.range().from, spine_.range().to}) {
      if (std::abs(lead(end)) <= scale_.reach) places.push_back(end);
    }
    for (const double u : places) {
      const Vec3 place = point + depth(u) * direction;
      if (std::abs((place - spine_.at(u)).norm() - radius_) <= scale_.reach && reaches(place))
        found.push_back(depth(u));
    }
  }
  return found;
}

bool Pipe::reaches(const Vec3& point) const {
  const Vec2 place = uv(point);
  return std::abs(place.y()) <= widest_ && std::abs(place.x() - within(place.x())) <= scale_.slack;
}

SpaceCurve Pipe::cross_section(double u) const {
  const auto [x, y] = frame_at(u);
  return SpaceCurve::conic(spine_.at(u), radius_ * x, radius_ * y, angles());
}

// Where the spine runs along the sight line, so that the whole cross-section is a silhouette.
std::vector<double> Pipe::places_along(const Vec3& sight) const {
  const auto swing = [&](double u) {
    return across(spine_.tangent(u), sight).dot(curvature_at(u));
  };
  std::vector<double> places = zeros_along(spine_, 1, swing);
  std::erase_if(places, [&](double u) {
    const auto is_there = [&](double t) { return sine(spine_.tangent(t), sight) <= end_on; };
    const auto reaches_end = [&](double end) { return is_there(end) && is_there((end + u) / 2); };
    return !is_there(u) || reaches_end(spine_.range().from) || reaches_end(spine_.range().to);
  });
  return places;
}

void Pipe::add_silhouettes(Range range, const Vec3& sight, std::vector<SpaceCurve>& curves) const {
  // Next to a place where the spine is seen end on, the direction is that of the limit.
  const auto is_clear = [&](double u) { return sine(spine_.tangent(u), sight) > end_on; };
  if (!is_clear(range.at(0.5))) return;
  const auto last_clear = [&](double end) {
    return is_clear(end) ? end : change_within({end, range.at(0.5)}, is_clear);
  };
  const Range clear{last_clear(range.from), last_clear(range.to)};
  for (const double side : {-1.0, 1.0}) {
    const auto normal = [&](double u) -> Vec3 {
      const Vec3 aside = spine_.tangent(std::clamp(u, clear.from, clear.to)).cross(sight);
      return side * across(aside, spine_.tangent(u)).normalized();
    };
    const auto angle = [&](double u) {
      return std::acos(std::min(1.0, normal(u).dot(frame_at(u)[0])));
    };
    const auto point = [&](double u) -> Vec3 { return spine_.at(u) + radius_ * normal(u); };
    const SpaceCurve part = spine_.part(range);
    for (const Range inside :
         divided(range, zeros_along(part, 2, [&](double u) { return angle(u) - widest_; }))) {
      const std::vector<double> knots = spine_.part(inside).knots();
      const auto is_within = [&](double u) { return angle(u) < half_angle(u) - side_blur; };
      if (is_within(inside.at(0.5)) || std::ranges::any_of(knots, is_within))
        curves.push_back(SpaceCurve::following(point, knots, silhouette_error * scale_.tolerance));
    }
  }
}

std::vector<SpaceCurve> Pipe::silhouettes(const Vec3& sight) const {
  const std::vector<double> places = places_along(sight);
  std::vector<SpaceCurve> curves;
  curves.reserve(places.size());
  for (const double u : places) curves.push_back(cross_section(u));
  for (const Range range : divided(spine_.range(), places)) add_silhouettes(range, sight, curves);
  return curves;
}

}  // namespace wm::detail::curved
