// An arc that only rounds off a corner stands for a quarter of a cylinder. Complete views rule out
// the rest of it. On cells that would stay, multiply them, and offer shapes that nobody means.

#include <cmath>

#include "curved/axes.hpp"
#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// The quadrants that the arcs about an axis lie in, if they only round off a corner.
std::optional<Box3> corner_about(const Axis& axis, const Proposals& proposals) {
  const Scale& scale = proposals.scale();
  if (!axis.rounds.empty()) return std::nullopt;
  Box3 arcs;
  for (Index i = 0; i < proposals.views().size(); ++i) {
    const Sketch& view = proposals.views()[i];
    if (sine(view.sight(), axis.direction) > scale.parallel) continue;
    for (const Mark& mark : view.marks()) {
      if (mark.rough || !mark.curve.is_circle() ||
          (mark.curve.origin() - axis.point).norm() > scale.reach)
        continue;
      const auto is_on_it = [&](const Conflict& conflict) {
        return conflict.view == i && mark.curve.touches(conflict.point, scale.reach);
      };
      if (!runs_on(mark, view) || std::ranges::any_of(proposals.conflicts(), is_on_it))
        return std::nullopt;
      for (const Vec3& point : mark.curve.path(scale.slack)) arcs.extend(point);
    }
  }
  Box3 quadrants = proposals.box();
  for (int i = 0; i < 3; ++i) {
    if (std::abs(axis.direction[i]) > scale.parallel) continue;
    if (arcs.min()[i] >= axis.point[i] - 2 * scale.reach) quadrants.min()[i] = axis.point[i];
    if (arcs.max()[i] <= axis.point[i] + 2 * scale.reach) quadrants.max()[i] = axis.point[i];
  }
  return quadrants;
}

// Whether a surface about the axis of a corner is its wall, or a chamfer or fillet at that.
bool is_of_corner(const Carrier& surface, const Axis& axis, const Scale& scale) {
  if (!surface.is_turned() ||
      across(surface.origin() - axis.point, axis.direction).norm() > scale.reach ||
      (surface.kind() != Carrier::Kind::sphere &&
       sine(surface.axis(), axis.direction) > scale.parallel))
    return false;
  const Section& meridian = surface.section();
  return surface.kind() == Carrier::Kind::cone ||
         std::ranges::any_of(axis.radii, [&](double radius) {
           return std::abs(radius - meridian.base.x()) <= meridian.radius + scale.reach;
         });
}

}  // namespace

void confine_to_corners(Proposals& proposals) {
  for (const Axis& axis : axes_in(proposals.views())) {
    const std::optional<Box3> corner = corner_about(axis, proposals);
    if (!corner) continue;
    for (const SurfaceId id : proposals.surfaces().ids()) {
      if (is_of_corner(proposals.carriers()[id.index()], axis, proposals.scale()))
        proposals.confine(id, *corner);
    }
  }
}

}  // namespace wm::detail::curved
