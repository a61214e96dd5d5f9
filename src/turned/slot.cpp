#include "turned/slot.hpp"

#include <algorithm>
#include <cmath>

#include "turned/proposal.hpp"

namespace wm::cad::turned {
namespace {

// Where the line through (x, t) along `out` enters and leaves the body, in increasing s.
std::vector<double> skin_along(const Body& body, double x, double t) {
  std::vector<double> levels;
  for (const Span& span : body.material(x)) {
    for (const double radius : {span.low, span.high}) {
      if (radius <= std::abs(t)) continue;
      const double s = std::sqrt(radius * radius - t * t);
      levels.insert(levels.end(), {-s, s});
    }
  }
  std::ranges::sort(levels);
  return levels;
}

// The edges on the wall at (x, t). A wall's rim needs the same skin on both sides of the wall,
// which are probed at `inside` and `beyond`; at a shoulder, the wall merges with the face.
void add_wall_points(std::vector<EdgePoint>& points, const Slot& slot, const Body& body,
                     const Vec2& place, double inside, double beyond, Tolerance tolerance) {
  const double t = place.y();
  const std::vector<double> other = skin_along(body, beyond, t);
  const std::size_t first = points.size();
  bool floored = false;
  for (const double s : {slot.height.low, slot.height.high}) {
    if (!body.contains(inside, std::hypot(t, s))) continue;
    points.push_back({slot.point(place.x(), t, s), true});
    floored = true;
  }
  for (const double s : skin_along(body, inside, t)) {
    if (s <= slot.height.low || s >= slot.height.high) continue;
    if (std::ranges::none_of(other,
                             [&](double o) { return std::abs(o - s) <= curve_slack * tolerance; }))
      continue;
    points.push_back({slot.point(place.x(), t, s), !floored && points.size() == first});
  }
}

Primitive drill_of(const Slot& slot) {
  const double radius = slot.width.length() / 2;
  const auto [low, high] = slot.height;
  return Revolution{
      {slot.point(slot.length.middle(), slot.width.middle(), 0), slot.out, Vec3::UnitX()},
      {{{low - slot.tip, 0}}, {{high, 0}}, {{high, radius}}, {{low, radius}}}};
}

Primitive cutter_of(const Slot& slot, const Body& body, Tolerance tolerance) {
  auto [left, right] = slot.straight();
  // Running out past an end of the part spares the kernel, and OpenSCAD, two faces in one plane.
  const double margin = body.box.max().y() / 8;
  if (!slot.round[0] && left <= body.box.min().x() + tolerance) left -= margin;
  if (!slot.round[1] && right >= body.box.max().x() - tolerance) right += margin;
  const auto [near, far] = slot.width;
  return Extrusion{{slot.point(0, 0, slot.height.low), Vec3::UnitX(), slot.side()},
                   {{{left, near}},
                    {{right, near}, slot.round[1] ? 1.0 : 0.0},
                    {{right, far}},
                    {{left, far}, slot.round[0] ? 1.0 : 0.0}},
                   slot.height.length()};
}

}  // namespace

Span Slot::straight() const {
  return {length.low + (round[0] ? width.length() / 2 : 0),
          length.high - (round[1] ? width.length() / 2 : 0)};
}

bool Slot::contains(const Vec3& point) const {
  const double s = out.dot(point);
  if (s < height.low || s > height.high || point.x() < length.low || point.x() > length.high)
    return false;
  const double past = std::max({0.0, straight().low - point.x(), point.x() - straight().high});
  return std::hypot(past, side().dot(point) - width.middle()) <= width.length() / 2;
}

std::vector<EdgePoint> side_points(const Slot& slot, const Body& body, double x) {
  std::vector<EdgePoint> points;
  for (const double t : {slot.width.low, slot.width.high})
    add_wall_points(points, slot, body, {x, t}, x, x, 0);
  for (const double s : {slot.height.low, slot.height.high}) {
    if (s == 0 && !body.contains(x, 0)) continue;  // No floor: the slot ends in the bore.
    for (const double t : skin_along(body, x, s)) {
      if (slot.width.low < t && t < slot.width.high) points.push_back({slot.point(x, t, s), true});
    }
  }
  return points;
}

std::vector<EdgePoint> end_points(const Slot& slot, const Body& body, std::size_t end,
                                  Tolerance tolerance) {
  constexpr int count = 8;
  const double sign = end == 0 ? -1 : 1;
  const double x = end == 0 ? slot.straight().low : slot.straight().high;
  const double nudge = sign * 2 * tolerance;
  const double reach = body.radius(x - nudge);
  const double floor = std::max(0.0, slot.height.low);
  const double chord = std::sqrt(std::max(0.0, reach * reach - floor * floor));
  std::vector<EdgePoint> points;
  for (int i = 0; i < count; ++i) {
    const double share = (i + 0.5) / count;
    if (slot.round[end]) {
      const double angle = share * full_turn / 2;
      const Vec2 place = Vec2(x, slot.width.middle()) +
                         slot.width.length() / 2 * Vec2(sign * std::sin(angle), std::cos(angle));
      add_wall_points(points, slot, body, place, place.x(), place.x(), tolerance);
    } else {
      const double t =
          std::lerp(std::max(slot.width.low, -chord), std::min(slot.width.high, chord), share);
      add_wall_points(points, slot, body, {x, t}, x - nudge, x + nudge, tolerance);
    }
  }
  return points;
}

Feature feature_of(const Slot& slot, const Body& body, Tolerance tolerance) {
  const double largest = body.box.max().y();
  const bool is_flat = slot.is_flat(body);
  const bool is_hole = slot.is_hole(tolerance);
  Feature feature{.kind = is_flat ? FeatureKind::flat
                                  : (is_hole ? FeatureKind::cross_hole : FeatureKind::keyway)};
  feature.tools.push_back(is_hole ? drill_of(slot) : cutter_of(slot, body, tolerance));

  std::vector<Dimension>& list = feature.dimensions;
  if (!is_flat) list.push_back({is_hole ? "diameter" : "width", slot.width.length()});
  if (!is_hole) list.push_back({"length", slot.length.length()});
  const std::vector<Span> material = body.material(slot.length.middle());
  if (!material.empty() && slot.height.high < largest) {
    list.push_back({"depth in bore", slot.height.high - material.back().low});
  } else if (!material.empty() && slot.height.low > -largest) {
    const double floor = slot.height.low == 0 ? material.back().low : slot.height.low;
    list.push_back({"depth", material.front().high - floor});
  }
  list.push_back(is_hole ? Dimension{"position", slot.length.middle()}
                         : Dimension{"start", slot.length.low});
  if (std::abs(slot.width.middle()) > tolerance) list.push_back({"offset", slot.width.middle()});
  list.push_back({"angle", angle_about_axis(slot.out)});
  return feature;
}

}  // namespace wm::cad::turned
