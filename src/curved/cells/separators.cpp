// Signs alone cannot tell apart two regions on the same sides of every surface, like the corners of
// a square around a circle. Auxiliary surfaces come between such regions (Shapiro and Vossler
// 1993).

#include <cmath>
#include <map>

#include "curved/cells/grid.hpp"
#include "curved/contacts.hpp"

namespace wm::detail::curved {
namespace {

// The farthest that a turned surface gets from its axis within a box.
double girth(const Carrier& surface, const Box3& box) {
  const Section& meridian = surface.section();
  return meridian.is_round() ? meridian.base.x() + meridian.radius
                             : meridian.at(surface.v_range(box).to).x();
}

// Whether the separators of a surface by itself already come between two of its points.
bool are_separated(const Carrier& surface, const Vec3& p, const Vec3& q, const Scale& scale) {
  if (surface.is_plane()) return false;
  const auto between = [&](double a, double b) {
    return std::min(a, b) < -scale.slack && std::max(a, b) > scale.slack;
  };
  const Vec3 a = p - surface.origin();
  const Vec3 b = q - surface.origin();
  const Vec3& axis = surface.axis();
  const Vec3 y = axis.cross(surface.x());
  const double major = surface.section().base.x();
  return between(a.dot(surface.x()), b.dot(surface.x())) || between(a.dot(y), b.dot(y)) ||
         (surface.section().is_round() &&
          (between(a.dot(axis), b.dot(axis)) ||
           between(across(a, axis).norm() - major, across(b, axis).norm() - major)));
}

// A surface through a point, carried like a line or circle near it, that stands across `way`.
cad::SurfaceShape standing_across(const SpaceCurve& like, const Vec3& point, const Vec3& way) {
  if (like.is_line()) return Plane{way, way.dot(point)};
  const Vec3 axis = like.a().cross(like.b()).normalized();
  constexpr double steep_enough = 0.5;  // A cosine; the other choice is then steeper.
  if (std::abs(axis.dot(way)) > steep_enough) return Plane{axis, axis.dot(point)};
  return cad::Cylinder{like.origin(), axis, across(point - like.origin(), axis).norm()};
}

}  // namespace

void Grid::add_separator(const cad::SurfaceShape& shape, const std::vector<Slot>& slots) {
  const Carrier carrier(shape, scale_);
  const int axis = axis_of(carrier);
  if (!slots.empty() && (axis < 0 || wall_near(axis, carrier.origin()[axis]) < 0))
    add_local(auxiliary(shape), slots);
}

// Whether a turned surface passes through a compartment, from end to end, and meets only surfaces
// about the same axis. It then divides it into no more than an inside and an outside.
bool Grid::stands_alone(Index surface, const Slot& slot) const {
  const Carrier& turned = surfaces_[surface];
  const Box3 box = compartment(slot);
  const Vec3& axis = turned.axis();
  const Vec3 centre = box.center() - across(box.center() - turned.origin(), axis);
  const double radius = girth(turned, box) + scale_.slack;
  for (int i = 0; i < 3; ++i) {
    const bool is_lengthwise = sine(axis, Vec3::Unit(i)) <= scale_.parallel;
    if (!is_lengthwise && (std::abs(axis[i]) > scale_.parallel ||
                           std::abs(centre[i] - box.center()[i]) + radius > box.sizes()[i] / 2))
      return false;
  }
  return std::ranges::all_of(locals(slot), [&](Index index) {
    const Carrier& other = surfaces_[index];
    if (other.is_edge_on(axis) && std::abs(other.distance(centre)) > radius) return true;
    if (sine(other.axis(), axis) > scale_.parallel) return is_auxiliary(index);
    const double apart = across(other.origin() - centre, axis).norm();
    return other.is_plane() || apart <= scale_.tolerance || apart > radius + girth(other, box);
  });
}

// Planes through the axis, and for a round meridian the surfaces through its centre, divide a
// surface into parts that each turn through a right angle at most.
void Grid::add_separators(Index surface) {
  const Carrier turned = surfaces_[surface];
  std::vector<Slot> all;
  std::vector<Slot> crowded;
  for (const Slot& slot : slots_in(inflated(extents_[surface], -scale_.tolerance))) {
    if (std::ranges::count(locals(slot), surface) == 0) continue;
    all.push_back(slot);
    if (!quadrants_[surface].contains(compartment(slot)) || !stands_alone(surface, slot))
      crowded.push_back(slot);
  }
  const auto add_plane = [&](const Vec3& normal, const std::vector<Slot>& slots) {
    add_separator(Plane{normal, normal.dot(turned.origin())}, slots);
  };
  add_plane(turned.x(), crowded);
  add_plane(turned.axis().cross(turned.x()), crowded);
  const Section& meridian = turned.section();
  if (!meridian.is_round()) return;
  add_plane(turned.axis(), all);
  if (meridian.base.x() > scale_.slack)
    add_separator(cad::Cylinder{turned.origin(), turned.axis(), meridian.base.x()}, all);
}

// Where two surfaces touch, or cross twice close by, there is a cusp of like signs on either side.
void Grid::separate_pairs() {
  std::map<std::pair<Index, Index>, std::vector<Slot>> pairs;
  for (const Slot& slot : slots_in(box_)) {
    for (const Index a : locals(slot)) {
      for (const Index b : locals(slot)) {
        if (a < b && !is_auxiliary(b) && !(surfaces_[a].is_plane() && surfaces_[b].is_plane()))
          pairs[{a, b}].push_back(slot);
      }
    }
  }
  const std::vector<Vec3> no_seeds;
  for (const auto& [pair, slots] : pairs) {
    const Carrier a = surfaces_[pair.first];
    const Carrier b = surfaces_[pair.second];
    const std::vector<SpaceCurve> curves = contacts(a, b, box_, scale_, &no_seeds);
    if (curves.empty() || (!curves[0].is_line() && !curves[0].is_circle())) continue;
    const auto add_between = [&, &all = slots](const SpaceCurve& first, const SpaceCurve& second,
                                               const Vec3& point, const Vec3& way) {
      std::vector<Slot> near;
      for (const Slot& slot : all) {
        const Box3 box = inflated(compartment(slot), scale_.slack);
        if (box.intersects(first.box()) && box.intersects(second.box())) near.push_back(slot);
      }
      add_separator(standing_across(first, point, way), near);
    };
    for (const SpaceCurve& curve : curves) {
      if (!are_tangent(a, b, curve)) continue;
      const double t = curve.range().at(off_centre);
      add_between(curve, curve, curve.at(t),
                  a.normal(curve.at(t)).cross(curve.tangent(t)).normalized());
    }
    if (curves.size() != 2 || are_tangent(a, b, curves[0]) || !exact_contacts(a, b, box_, scale_))
      continue;
    const Vec3 p = curves[0].at_share(off_centre);
    const Vec3 q = curves[1].at(curves[1].closest(p).t);
    const Vec3 way = across(q - p, curves[0].tangent(curves[0].range().at(off_centre)));
    if (!are_separated(a, p, q, scale_) && !are_separated(b, p, q, scale_))
      add_between(curves[0], curves[1], (p + q) / 2, way.normalized());
  }
}

}  // namespace wm::detail::curved
