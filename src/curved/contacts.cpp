#include "curved/contacts.hpp"

#include <cmath>

#include "curved/marching.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail::curved {
namespace {

using Kind = Carrier::Kind;
using Curves = std::vector<SpaceCurve>;

// Surfaces that are both made of lines along `direction` meet in such lines.
Curves common_rulings(const Carrier& a, const Carrier& b, const Vec3& direction, const Box3& box,
                      const Scale& scale) {
  const Frame frame = frame_of(direction);
  const Vec3 centre = box.center();
  const auto section = [&](const Carrier& surface) -> Section {
    if (!surface.is_plane()) {
      const Vec3 foot = centre - across(centre - surface.origin(), surface.axis());
      return {.base = frame.project(foot - centre), .radius = surface.radius()};
    }
    const Vec2 normal = frame.project(surface.axis()).normalized();
    return {-surface.distance(centre) * normal, {-normal.y(), normal.x()}};
  };
  Curves curves;
  for (const Vec2& place : meet(section(a), section(b), scale)) {
    const Vec3 point = centre + place.x() * frame.u + place.y() * frame.v;
    const auto range = clip_line(point, direction, box);
    if (range && range->width() > scale.reach) {
      curves.push_back(
          SpaceCurve::line(point + range->from * direction, point + range->to * direction));
    }
  }
  return curves;
}

// The same for an extrusion.
Curves extruded_rulings(const Carrier& extrusion, const Carrier& other, const Box3& box,
                        const Scale& scale) {
  const Frame frame{extrusion.x(), extrusion.axis().cross(extrusion.x())};
  const Vec3 middle = box.center() - across(box.center() - other.origin(), other.axis());
  Section section{.base = frame.project(middle - extrusion.origin()),
                  .radius = other.is_swept() ? 0 : other.radius()};
  if (other.is_plane()) {
    const Vec3 foot = box.center() - other.distance(box.center()) * other.axis();
    section = {frame.project(foot - extrusion.origin()),
               frame.project(extrusion.axis().cross(other.axis())).normalized()};
  } else if (other.is_swept()) {
    const Eigen::Affine3d to_own = map_of_plane(extrusion.origin(), frame.u, frame.v).inverse();
    section = Section::of(other.profile_curve().mapped(to_own).flattened(Vec3::UnitZ()));
  }
  Curves curves;
  for (const Vec2& place : meet(extrusion.section(), section, scale))
    curves.push_back(extrusion.ruling(place, box));
  return curves;
}

// The profile of an extrusion, moved along it on to a plane.
SpaceCurve profile_on(const Carrier& extrusion, const Carrier& plane) {
  const Vec3 way = extrusion.axis() / extrusion.axis().dot(plane.axis());
  Eigen::Affine3d map = Eigen::Affine3d::Identity();
  map.linear() -= way * plane.axis().transpose();
  map.translation() = way * plane.axis().dot(plane.origin());
  const SpaceCurve curve = extrusion.profile_curve().mapped(map);
  return curve.kind() == SpaceCurve::Kind::conic ? on_its_axes(curve) : curve;
}

// The meridian of `surface` about a line, if it is a surface of revolution about that line.
std::optional<Section> meridian_about(const Carrier& surface, const Vec3& origin, const Vec3& axis,
                                      const Scale& scale) {
  if (surface.kind() == Kind::extrusion ||
      (surface.kind() != Kind::sphere && sine(surface.axis(), axis) > scale.parallel)) {
    return std::nullopt;
  }
  if (surface.is_plane()) {
    return Section{{0, -surface.distance(origin) / surface.axis().dot(axis)}, {1, 0}};
  }
  if (across(surface.origin() - origin, axis).norm() > scale.tolerance) return std::nullopt;
  if (surface.is_swept()) {
    const Eigen::Affine3d to_own = map_of_plane(origin, surface.x(), axis).inverse();
    return Section::of(
        surface.meridian_curve(surface.x(), {}).mapped(to_own).flattened(Vec3::UnitZ()));
  }
  Section section = surface.section();
  section.base.y() = (surface.origin() - origin).dot(axis);
  if (surface.axis().dot(axis) < 0) section.direction.y() *= -1;
  return section;
}

// Surfaces about one axis meet in circles. `turned` is a sphere only if `other` has no axis either.
std::optional<Curves> common_parallels(const Carrier& turned, const Carrier& other,
                                       const Scale& scale) {
  const Vec3& origin = turned.origin();
  Vec3 axis = turned.axis();
  if (turned.kind() == Kind::sphere) {
    const Vec3 apart = other.origin() - origin;
    if (other.is_plane()) {
      axis = other.axis();
    } else if (apart.norm() > scale.tolerance) {
      axis = apart.normalized();
    }
  }
  const auto first = meridian_about(turned, origin, axis, scale);
  const auto second = meridian_about(other, origin, axis, scale);
  if (!first || !second) return std::nullopt;
  const Vec3 x = turned.kind() == Kind::sphere ? axis.unitOrthogonal() : turned.x();
  Curves curves;
  for (const Vec2& place : meet(*first, *second, scale)) {
    if (place.x() <= 2 * scale.reach) continue;
    curves.push_back(
        SpaceCurve::conic(origin + place.y() * axis, place.x() * x, place.x() * axis.cross(x))
            .roughened(turned.is_swept()));
  }
  return curves;
}

SpaceCurve plane_section(const Carrier& cylinder, const Vec3& point, const Vec3& normal) {
  const Vec3& axis = cylinder.axis();
  const double rise = axis.dot(normal);
  const Vec3 centre = cylinder.origin() + axis * (point - cylinder.origin()).dot(normal) / rise;
  const Vec3 minor = axis.cross(normal).normalized();
  return SpaceCurve::conic(centre, normal.cross(minor) * cylinder.radius() / std::abs(rise),
                           minor * cylinder.radius());
}

// Equal cylinders whose axes cross meet in two ellipses, as fillets do at a corner.
std::optional<Curves> mitres(const Carrier& a, const Carrier& b, const Scale& scale) {
  const Vec3 normal = a.axis().cross(b.axis());
  const Vec3 apart = b.origin() - a.origin();
  if (std::abs(a.radius() - b.radius()) > scale.tolerance ||
      std::abs(apart.dot(normal.normalized())) > scale.tolerance) {
    return std::nullopt;
  }
  const Vec3 point = a.origin() + a.axis() * apart.cross(b.axis()).dot(normal) / normal.dot(normal);
  return Curves{plane_section(a, point, (a.axis() + b.axis()).normalized()),
                plane_section(a, point, (a.axis() - b.axis()).normalized())};
}

// Adds the meridians of a cone, torus or other revolution that lie on the other surface.
void add_common_meridians(const Carrier& turned, const Carrier& other, const Box3& box,
                          const Scale& scale, Curves& curves) {
  if (turned.kind() != Kind::cone && turned.kind() != Kind::torus &&
      turned.kind() != Kind::revolution)
    return;
  const Vec3& axis = turned.axis();
  for (const Vec3& guess : {across(other.axis(), axis), Vec3(axis.cross(other.axis())),
                            across(other.origin() - turned.origin(), axis)}) {
    if (guess.norm() < 1e-6) continue;
    for (const double side : {-1.0, 1.0}) {
      const Vec3 outward = side * guess.normalized();
      const Range v = turned.v_range(box);
      const auto is_shared = [&](double share) {
        const Vec2 place = turned.section().at(v.at(share));
        return std::abs(other.distance(turned.origin() + place.x() * outward + place.y() * axis)) <=
               1.5 * scale.tolerance;
      };
      if (!std::ranges::all_of(std::array{0.1, 0.3, 0.5, 0.8}, is_shared)) continue;
      SpaceCurve curve = turned.meridian_curve(outward, v);
      const auto repeats = [&](const SpaceCurve& found) {
        return found.touches(curve.at_share(off_centre), scale.slack);
      };
      if (std::ranges::none_of(curves, repeats)) curves.push_back(std::move(curve));
    }
  }
}

// How far a surface is from a cross-section of a fillet, if it runs on from there.
std::optional<double> gap_at_joint(const Pipe& pipe, double u, const Carrier& other,
                                   const Scale& scale) {
  if (std::abs(std::abs(other.distance(pipe.spine().at(u))) - pipe.radius()) > 2 * scale.reach)
    return std::nullopt;
  const SpaceCurve arc = pipe.cross_section(u);
  double gap = 0;
  for (const double share : {0.1, 0.5, 0.9}) {
    const Vec3 point = arc.at_share(share);
    gap = std::max(gap, std::abs(other.distance(point)));
    if (!(gap <= 2 * scale.reach &&
          sine(other.normal(point), (point - arc.origin()).normalized()) < tangent_angle))
      return std::nullopt;
  }
  return other.reaches(arc.at_share(0.5)) ? std::optional(gap) : std::nullopt;
}

// Those cross-sections. Of neighbouring stations that pass for one, the best fit is it.
Curves fillet_joints(const Pipe& pipe, const Carrier& other, const Scale& scale) {
  Curves curves;
  std::optional<double> least;  // Since the last station that was none.
  for (const double u : pipe.spine().knots()) {
    const std::optional<double> gap = gap_at_joint(pipe, u, other, scale);
    if (gap && least && *gap >= *least) continue;
    if (gap && least) curves.pop_back();
    if (gap) curves.push_back(pipe.cross_section(u));
    least = gap;
  }
  return curves;
}

// The curve along which a fillet touches a surface, if its ball rolled on that.
std::optional<Curves> fillet_rails(const Pipe& pipe, const Carrier& other, const Scale& scale) {
  constexpr double rail_error = 0.1;  // Of the tolerance.
  const SpaceCurve& spine = pipe.spine();
  const auto is_on_other = [&](const Vec3& point) {
    return std::abs(other.distance(point)) <= 2 * scale.reach;
  };
  const auto rail = [&](double u) -> Vec3 {
    const Vec3 centre = spine.at(u);
    return centre - std::copysign(pipe.radius(), other.distance(centre)) * other.normal(centre);
  };
  const bool rolls =
      std::ranges::all_of(std::array{0.0, 0.2, off_centre, 0.7, 1.0}, [&](double share) {
        const double u = spine.range().at(share);
        return std::abs(std::abs(other.distance(spine.at(u))) - pipe.radius()) <= 2 * scale.reach;
      });
  if (!rolls) {
    // The ball may have rolled on an edge of it.
    for (const std::size_t side : {0, 1}) {
      const auto edge = [&](double u) { return pipe.side_at(side, u); };
      if (std::ranges::all_of(spine.knots(), [&](double u) { return is_on_other(edge(u)); }))
        return Curves{SpaceCurve::following(edge, spine.knots(), scale.tolerance)};
    }
    return std::nullopt;
  }
  if (!pipe.reaches(rail(spine.range().at(off_centre)))) return Curves{};
  return Curves{SpaceCurve::following(rail, spine.knots(), rail_error * scale.tolerance)};
}

// About the smallest radius that a surface has within a box.
double finest(const Carrier& surface, const Box3& box, const Scale& scale) {
  if (surface.is_plane()) return 1e3 * scale.size;
  if (surface.kind() != Kind::cone) return surface.radius();
  return surface.stretch({0, surface.v_range(box).at(0.3)}).x();
}

Curves general_contacts(const Carrier& a, const Carrier& b, const Box3& box, const Scale& scale,
                        const std::vector<Vec3>* seeds) {
  Curves curves;
  if (b.pipe() == nullptr) {
    add_common_meridians(a, b, box, scale, curves);
    add_common_meridians(b, a, box, scale, curves);
  } else {
    curves = fillet_joints(*b.pipe(), a, scale);
  }
  if ((!curves.empty() && a.is_plane()) || (seeds != nullptr && seeds->empty())) return curves;
  const bool a_is_finer = b.pipe() == nullptr && finest(a, box, scale) < finest(b, box, scale);
  const Carrier& other = a_is_finer ? b : a;
  const Field field{[&](const Vec3& point) { return other.distance(point); },
                    [&](const Vec3& point) { return other.normal(point); },
                    finest(other, box, scale),
                    [&](const Vec3& point) { return other.reaches(point); }};
  const Carrier& finer = a_is_finer ? a : b;
  for (SpaceCurve& curve :
       march(finer, field, seeds != nullptr ? *seeds : seeds_on(finer, field, box), box, curves,
             scale)) {
    curves.push_back(std::move(curve));
  }
  return curves;
}

// Where a section runs along `way`.
std::vector<Vec2> turning_places(const Section& section, const Vec2& way, const Scale& scale) {
  const Vec2 offset = section.radius * Vec2(way.y(), way.x());
  if (!section.curve) return {section.base - offset, section.base + offset};
  std::vector<Vec2> places;
  for (const double t : extremes_along(*section.curve, way, scale)) places.push_back(section.at(t));
  return places;
}

Curves doubly_curved_silhouettes(const Carrier& turned, const Vec3& sight, const Box3& box,
                                 const Scale& scale) {
  const bool along = sine(turned.axis(), sight) <= scale.parallel;
  if (!along && std::abs(turned.axis().dot(sight)) > scale.parallel) {
    const double radius = turned.radius();
    const auto value = [&](const Vec3& p) { return radius * turned.normal(p).dot(sight); };
    const auto gradient = [&](const Vec3& p) -> Vec3 {
      const Vec3 step = 1e-5 * radius * sight;  // The normal's derivative is symmetric.
      return (turned.normal(p + step) - turned.normal(p - step)) / 2e-5;
    };
    const Field field{value, gradient, radius};
    return march(turned, field, seeds_on(turned, field, box), box, {}, scale);
  }
  Curves curves;
  for (const Vec2& place :
       turning_places(turned.section(), along ? Vec2::UnitY() : Vec2::UnitX(), scale)) {
    if (place.x() > 2 * scale.reach) curves.push_back(turned.parallel_curve(place));
  }
  for (const double side : {-1.0, 1.0}) {
    if (along) break;
    const Vec3 outward = side * turned.axis().cross(sight).normalized();
    curves.push_back(turned.meridian_curve(outward, turned.v_range(box)));
  }
  return curves;
}

}  // namespace

std::optional<Curves> exact_contacts(const Carrier& a, const Carrier& b, const Box3& box,
                                     const Scale& scale) {
  if (a.kind() > b.kind()) return exact_contacts(b, a, box, scale);
  if (b.pipe() != nullptr) {
    // A short fillet stays so near the next that it seems to have rolled on that.
    return fillet_joints(*b.pipe(), a, scale).empty() ? fillet_rails(*b.pipe(), a, scale)
                                                      : std::nullopt;
  }
  if (b.is_plane()) {
    const Vec3 direction = a.axis().cross(b.axis());
    if (direction.norm() <= scale.parallel) return Curves{};
    return common_rulings(a, b, direction.normalized(), box, scale);
  }
  if (b.kind() == Kind::extrusion) {
    if (a.is_edge_on(b.axis())) return extruded_rulings(b, a, box, scale);
    return a.is_plane() ? std::optional(Curves{profile_on(b, a)}) : std::nullopt;
  }
  if (b.kind() == Kind::cylinder && a.is_edge_on(b.axis())) {
    return common_rulings(a, b, b.axis(), box, scale);
  }
  const bool about_a = b.kind() == Kind::sphere && !a.is_plane();
  if (auto circles = common_parallels(about_a ? a : b, about_a ? b : a, scale)) return circles;
  if (b.kind() == Kind::cylinder) {
    if (a.is_plane()) return Curves{plane_section(b, a.origin(), a.axis())};
    return mitres(a, b, scale);
  }
  return std::nullopt;
}

Curves contacts(const Carrier& a, const Carrier& b, const Box3& box, const Scale& scale,
                const std::vector<Vec3>* seeds) {
  if (a.kind() > b.kind()) return contacts(b, a, box, scale, seeds);
  const double reach = box.diagonal().norm() / 2;
  if (std::max(std::abs(a.distance(box.center())), std::abs(b.distance(box.center()))) > reach) {
    return {};
  }
  if (auto curves = exact_contacts(a, b, box, scale)) return std::move(*curves);
  return general_contacts(a, b, box, scale, seeds);
}

Curves silhouettes(const Carrier& surface, const Vec3& sight, const Box3& box, const Scale& scale) {
  if (surface.is_plane()) return {};
  if (surface.pipe() != nullptr) return surface.pipe()->silhouettes(sight);
  if (surface.kind() == Kind::torus || surface.kind() == Kind::revolution)
    return doubly_curved_silhouettes(surface, sight, box, scale);
  if (surface.kind() == Kind::sphere) {
    const Frame frame = frame_of(sight);
    return {SpaceCurve::conic(surface.origin(), surface.radius() * frame.u,
                              surface.radius() * frame.v)};
  }
  const Vec3 flat = across(sight, surface.axis());
  if (flat.norm() <= scale.parallel) return {};
  if (surface.kind() == Kind::extrusion) {
    const Vec2 way =
        Frame{surface.x(), surface.axis().cross(surface.x())}.project(flat).normalized();
    Curves curves;
    for (const Vec2& place : turning_places(surface.section(), way, scale))
      curves.push_back(surface.ruling(place, box));
    return curves;
  }
  const Vec2& slant = surface.section().direction;
  const double cosine = slant.x() * surface.axis().dot(sight) / (slant.y() * flat.norm());
  if (std::abs(cosine) >= 1 - scale.parallel) return {};
  const Vec3 ahead = flat.normalized();
  const Vec3 aside = std::sqrt(1 - cosine * cosine) * surface.axis().cross(ahead);
  return {surface.meridian_curve(cosine * ahead + aside, surface.v_range(box)),
          surface.meridian_curve(cosine * ahead - aside, surface.v_range(box))};
}

bool are_tangent(const Carrier& a, const Carrier& b, const SpaceCurve& curve) {
  return std::ranges::all_of(std::array{0.17, off_centre, 0.81}, [&](double share) {
    const Vec3 point = curve.at_share(share);
    return sine(a.normal(point), b.normal(point)) < tangent_angle;
  });
}

bool is_silhouette(const Carrier& a, const Carrier& b, const SpaceCurve& curve, const Vec3& sight,
                   const Scale& scale) {
  if (a.is_edge_on(sight) && b.is_edge_on(sight)) return false;
  if (scale.lapses && (a.is_plane() || b.is_plane())) return false;
  const auto grazes = [&](const Carrier& surface) {
    return std::ranges::all_of(std::array{0.1, off_centre, 0.9}, [&](double share) {
      const Vec3 point = curve.at_share(share);
      const Vec3 normal = surface.normal(point);
      const double bend = surface.bend(point, normal.cross(curve.tangent(curve.range().at(share))));
      const double play = surface.is_free_form() ? tangent_angle : scale.parallel;
      return std::abs(normal.dot(sight)) <= play + scale.reach * std::abs(bend);
    });
  };
  if (!grazes(a) || !grazes(b)) return false;
  // Where a hollow runs on into a bulge, the boundary grazes the sight line without turning back.
  const double t = curve.range().at(off_centre);
  const Vec3 point = curve.at(t);
  const Vec3 onward = a.normal(point).cross(curve.tangent(t));
  const double bends = a.bend(point, onward) * b.bend(point, onward);
  return bends * a.normal(point).dot(b.normal(point)) * scale.size * scale.size > -1e-3;
}

}  // namespace wm::detail::curved
