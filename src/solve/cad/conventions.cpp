#include "solve/cad/conventions.hpp"

#include "wm/search/rules.hpp"

namespace wm::detail {

Conventions::Conventions(const curved::CellComplex& complex, const curved::Sketches& sketches,
                         const DecisionProblem& problem)
    : complex_(complex), sketches_(sketches), problem_(problem) {
  constexpr std::size_t probes_in_a_block = 3;
  probes_ = curved::probes_in(complex, probes_in_a_block);
}

// Whether the innermost circle about an axis has air inside it and material outside somewhere.
bool Conventions::is_hole(const curved::Axis& axis, const Assignment& solid) const {
  const double clearance = 2 * sketches_.scale.slack;
  const Vec3 outward =
      Eigen::AngleAxisd(curved::off_centre, axis.direction) * axis.direction.unitOrthogonal();
  const Vec3 inside = axis.point + (axis.rounds.front() - clearance) * outward;
  const auto is_solid = [&](const Vec3& point) {
    const auto block = complex_.block_at(point);
    return block && solid.is_solid(*block);
  };
  const auto entries =
      complex_.grid.along(inside, axis.direction,
                          curved::range_along(complex_.grid.box(), Vec3::Zero(), axis.direction));
  const auto is_lined = [&](double depth) {
    const Vec3 point = inside + depth * axis.direction;
    return !is_solid(point) && is_solid(point + 4 * clearance * outward);
  };
  return std::ranges::any_of(entries, [&](const curved::Grid::Entry& entry) {
    return is_lined(entry.depth - clearance) || is_lined(entry.depth + clearance);
  });
}

// The search may miss this, since equal holes must all change at once.
Assignment Conventions::drilled_through(Assignment solid) const {
  const std::vector<curved::TwinAxes> twins = curved::twin_axes(sketches_.views);
  for (const curved::Axis& axis : curved::axes_in(sketches_.views)) {
    const auto is_shown_elsewhere = [&](const curved::TwinAxes& pair) {
      const auto lays_it_open = [&](const curved::Sketch& view) {
        return lays_open(view, pair.shown);
      };
      return pair.twin.point == axis.point && std::ranges::any_of(sketches_.views, lays_it_open);
    };
    const auto is_inside = [&](const curved::Probe& probe) {
      return curved::across(probe.point - axis.point, axis.direction).norm() < axis.rounds.front();
    };
    if (axis.rounds.empty() || std::ranges::any_of(twins, is_shown_elsewhere) ||
        !is_hole(axis, solid))
      continue;
    Assignment drilled = solid;
    for (const BlockId block : solid.solid_blocks()) {
      if (!probes_[block].empty() && std::ranges::all_of(probes_[block], is_inside))
        drilled.set(block, false);
    }
    if (drilled != solid && !drilled.solid_blocks().empty() &&
        search::broken_demands(problem_, drilled).empty())
      solid = std::move(drilled);
  }
  return solid;
}

// Whether a point is in a sharp corner of the solid, in line with a fillet on this cylinder.
bool Conventions::is_behind_fillet(const Vec3& point, const curved::Carrier& fillet,
                                   const Assignment& solid) const {
  constexpr double past_the_corner = 1.45;  // In radii, for a right angle.
  const Vec3 spoke = curved::across(point - fillet.origin(), fillet.axis());
  const auto is_solid = [&](const Vec3& place, double radius) {
    const auto block = complex_.block_at(place - spoke + radius * spoke.normalized());
    return block && solid.is_solid(*block);
  };
  const double radius = fillet.radius();
  if (spoke.norm() < radius || spoke.norm() > past_the_corner * radius ||
      !is_solid(point, past_the_corner * radius))
    return false;
  const double clearance = sketches_.scale.slack;
  const auto is_rounded = [&](const curved::Grid::Entry& entry) {
    const Vec3 place =
        curved::across(point, fillet.axis()) + (entry.depth - clearance) * fillet.axis();
    return is_solid(place, radius + clearance / 2) && !is_solid(place, radius - clearance / 2);
  };
  return std::ranges::any_of(
      complex_.grid.along(point, fillet.axis(),
                          curved::range_along(complex_.grid.box(), Vec3::Zero(), fillet.axis())),
      is_rounded);
}

Assignment Conventions::rounded_throughout(Assignment solid) const {
  for (const curved::Axis& axis : curved::axes_in(sketches_.views)) {
    if (!axis.rounds.empty()) continue;
    const curved::Carrier fillet(cad::Cylinder{axis.point, axis.direction, axis.radii.front()},
                                 sketches_.scale);
    const auto is_in_corner = [&](const curved::Probe& probe) {
      return is_behind_fillet(probe.point, fillet, solid);
    };
    Assignment rounded = solid;
    for (const BlockId block : probes_.ids()) {
      if (!solid.is_solid(block) && !probes_[block].empty() &&
          std::ranges::all_of(probes_[block], is_in_corner))
        rounded.set(block);
    }
    if (rounded != solid && search::broken_demands(problem_, rounded).empty())
      solid = std::move(rounded);
  }
  return solid;
}

}  // namespace wm::detail
