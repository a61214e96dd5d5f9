// Curves across the faces of a Model: where a plane cuts them, and where a seam may split them.

#include <cmath>

#include "curved/contacts.hpp"
#include "curved/outline.hpp"
#include "wm/detail/core/curve_parts.hpp"

namespace wm::detail::curved::forward {
namespace {

// Where a drawn line is sampled, to find the faces behind it and to follow it across them.
constexpr std::array seam_probes{0.21, off_centre, 0.83};

// The circle on a sphere through three of its points.
std::optional<SpaceCurve> circle_on(const Carrier& sphere, const std::vector<Vec3>& points) {
  const Vec3 normal = (points[1] - points[0]).cross(points[2] - points[0]).normalized();
  if (normal.isZero(0)) return std::nullopt;
  const Vec3 centre = sphere.origin() + (points[0] - sphere.origin()).dot(normal) * normal;
  return SpaceCurve::conic(centre, points[0] - centre, normal.cross(points[0] - centre));
}

// The curves through one hit of the middle sight line along which a surface may have a seam.
std::vector<SpaceCurve> seams_through(const Carrier& surface, const std::array<Vec3, 3>& feet,
                                      const Vec3& sight, std::size_t hit, const Box3& box) {
  if (const Pipe* pipe = surface.pipe())
    return {pipe->cross_section(pipe->uv(feet[1] + surface.hits(feet[1], sight)[hit] * sight).x())};
  if (surface.kind() == Carrier::Kind::sphere) {  // Any axis will do.
    std::vector<Vec3> points;
    for (const Vec3& foot : feet) {
      std::vector<double> hits = surface.hits(foot, sight);
      std::ranges::sort(hits);
      if (hit < hits.size()) points.emplace_back(foot + hits[hit] * sight);
    }
    const auto circle = points.size() == 3 ? circle_on(surface, points) : std::nullopt;
    return circle ? std::vector{*circle} : std::vector<SpaceCurve>{};
  }
  const Vec3 offset = feet[1] + surface.hits(feet[1], sight)[hit] * sight - surface.origin();
  if (!surface.is_turned())
    return {surface.ruling(surface.section().at(surface.uv(surface.origin() + offset).x()), box)};
  const Vec3 radial = across(offset, surface.axis());
  if (radial.isZero(0)) return {};
  std::vector<SpaceCurve> curves{surface.meridian_curve(radial.normalized(), surface.v_range(box))};
  if (!surface.section().is_straight()) {
    curves.push_back(surface.parallel_curve({radial.norm(), offset.dot(surface.axis())}));
  }
  return curves;
}

}  // namespace

bool lies_in(const Plane& plane, const SpaceCurve& curve, double reach) {
  return std::ranges::all_of(curve.spans(), [&](const Span& span) {
    return std::ranges::all_of(
        span.control, [&](const Vec3& point) { return std::abs(plane.distance(point)) <= reach; });
  });
}

// An edge in the plane bounds the cap if just one of its faces goes on behind the plane.
void Model::add_edge_in(const Plane& plane, const Edge& edge, Cut& cut) const {
  const double t = edge.curve.range().at(off_centre);
  const Vec3 point = edge.curve.at(t);
  int behind = 0;
  bool sharp = false;
  for (const Use& use : edge.uses) {
    const Carrier& surface = surfaces_[use.face];
    const Vec3 normal = outward(use.face, point);
    const Vec3 inward = (use.leftward ? 1 : -1) * normal.cross(edge.curve.tangent(t));
    const double slope = inward.dot(plane.normal);
    const double bend = surface.bend(point, inward) * surface.normal(point).dot(plane.normal);
    // A face that leaves the plane at a tangent goes the way that it bends.
    const bool level =
        slope * slope <= std::pow(scale_.parallel, 2) + 4 * scale_.reach * std::abs(bend);
    if (level ? bend * scale_.size < -scale_.parallel : slope < 0) {
      ++behind;
      sharp = sharp || slope < -tangent_angle;
    } else if (level && surface.is_plane() && normal.dot(plane.normal) > 0) {
      cut.flush.push_back(edge.curve);
      cut.contours.push_back({edge.curve, Need::optional});
    }
  }
  if (behind % 2 == 1) cut.cap.push_back(edge.curve);
  if (behind > 0) cut.contours.push_back({edge.curve, sharp ? Need::required : Need::optional});
}

Cut Model::cut(const Plane& plane, const Budget& budget) const {
  Cut result;
  for (const Edge& edge : edges_) {
    if (lies_in(plane, edge.curve, scale_.reach)) add_edge_in(plane, edge, result);
  }
  const Carrier knife(plane, scale_);
  for (Index face = 0; face < faces_.size(); ++face) {
    const auto [low, high] = distance_range(plane, faces_[face].patch.box());
    if (low > -scale_.reach || high < scale_.reach) continue;
    budget.check();
    for (const SpaceCurve& curve : contacts(knife, surfaces_[face], room_of(face), scale_)) {
      const bool grazes = !surfaces_[face].is_plane() && are_tangent(knife, surfaces_[face], curve);
      for (const SpaceCurve& part : parts_inside(face, curve)) {
        result.contours.push_back({part, grazes ? Need::optional : Need::required});
        if (!grazes) result.cap.push_back(part);
      }
    }
  }
  return result;
}

// Most seams lie in a coordinate plane. Those are not counted, since a line that is in truth the
// seam of another face could take their place.
bool Model::has_room_for_seam(Index face, const Vec3& point, const Vec3& sight,
                              std::map<Index, Vec3>& far_seams) const {
  const Carrier& surface = surfaces_[face];
  if (faces_[face].outward < 0 || surface.pipe() != nullptr || !surface.section().is_straight())
    return true;
  const Vec3 radial = across(point - surface.origin(), surface.axis()).normalized();
  const bool square =
      std::min(sine(radial, surface.x()), std::abs(radial.dot(surface.x()))) < tangent_angle;
  if (square || radial.dot(sight) > 0) return true;
  return sine(far_seams.try_emplace(face, radial).first->second, radial) < tangent_angle;
}

std::vector<SpaceCurve> Model::seams_behind(const PlaneCurve& line, const Frame& frame,
                                            std::map<Index, Vec3>& far_seams) const {
  const Vec3 sight = frame.toward_viewer().normalized();
  const auto foot_at = [&](double share) -> Vec3 {
    const Vec2 point = point_on_curve(line, share);
    return point.x() * frame.u + point.y() * frame.v;
  };
  std::vector<SpaceCurve> found;
  for (const double share : seam_probes) {
    // The line may run on over other faces, so it need follow the seam only nearby.
    const std::array feet{foot_at(share - 0.1), foot_at(share), foot_at(share + 0.1)};
    const auto follows = [&](const SpaceCurve& curve) {
      const SpaceCurve image = curve.flattened(sight);
      return image.touches(feet[0], scale_.slack) || image.touches(feet[2], scale_.slack);
    };
    for (const Edge& edge : edges_) {
      if (edge.seam && follows(edge.curve)) found.push_back(edge.curve);
    }
    const auto look_at = [&](Index face) {
      const Carrier& surface = surfaces_[face];
      const std::size_t count = surface.is_plane() ? 0 : surface.hits(feet[1], sight).size();
      for (std::size_t hit = 0; hit < count; ++hit) {
        for (const SpaceCurve& curve : seams_through(surface, feet, sight, hit, room_of(face))) {
          if (!follows(curve)) continue;
          for (SpaceCurve& part : parts_inside(face, curve)) {
            if (!has_room_for_seam(face, part.at_share(off_centre), sight, far_seams)) continue;
            found.push_back(std::move(part));
          }
        }
      }
    };
    tree_.search([&](const Box3& box) { return clip_line(feet[1], sight, box).has_value(); },
                 look_at);
  }
  return found;
}

}  // namespace wm::detail::curved::forward
