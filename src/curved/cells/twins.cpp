#include "curved/cells/twins.hpp"

#include <limits>

#include "curved/cells/probes.hpp"

namespace wm::detail::curved {
namespace {

// The radii within which the surfaces about an axis are to be compared, up to its widest circle.
// A feature may be wider inside than where a view sees it, as with an undercut or a counterbore on
// the far side, so cylinders that only the section gave count as well.
std::vector<double> rings_about(const Grid& grid, const Axis& axis, double widest) {
  std::vector<double> radii{0};
  for (Index i = 0; i < grid.surfaces().size(); ++i) {
    const Carrier& surface = grid.surfaces()[i];
    if (!surface.is_turned() || grid.is_auxiliary(i) ||
        sine(surface.axis(), axis.direction) > grid.scale().parallel ||
        across(surface.origin() - axis.point, axis.direction).norm() > grid.scale().reach)
      continue;
    // A fillet at the mouth of a hole reaches out to the middle of its tube.
    const double radius = surface.section().base.x();
    if ((surface.kind() == Carrier::Kind::cylinder || surface.kind() == Carrier::Kind::torus) &&
        radius > 0 && radius <= widest + grid.scale().reach)
      radii.push_back(radius);
  }
  sort_unique(radii);
  return radii;
}

// The distance from an axis to the nearest line that is no circle about it.
double room_about(const Axis& axis, const std::vector<Sketch>& views) {
  double room = std::numeric_limits<double>::infinity();
  for (const Sketch& view : views) {
    if (sine(view.sight(), axis.direction) > view.scale().parallel) continue;
    for (const Mark& mark : view.marks()) {
      if (!mark.curve.is_circle() || (mark.curve.origin() - axis.point).norm() > view.scale().reach)
        room = std::min(room, mark.curve.closest(axis.point).distance);
    }
  }
  return room;
}

// Whether each view from the side of a plane is its own mirror image in it, and there is one.
bool is_mirror(const Plane& plane, const std::vector<Sketch>& views) {
  constexpr double most_odd = 0.02;  // Of the length of a view's lines: a seam or so.
  bool shown = false;
  for (const Sketch& view : views) {
    if (std::abs(view.sight().dot(plane.normal)) > view.scale().parallel) continue;
    shown = true;
    double all = 0;
    double odd = 0;
    for (const Mark& mark : view.marks()) {
      if (mark.visibility == Visibility::hidden) continue;
      const Vec3 point = mark.curve.at_share(off_centre);
      all += mark.curve.length();
      if (view.covers(point - 2 * plane.distance(point) * plane.normal, true)) continue;
      if (mark.curve.is_circle()) return false;
      odd += mark.curve.length();
    }
    if (odd > most_odd * all) return false;
  }
  return shown;
}

// A part that looks symmetric is cut along its plane of symmetry, to show one half for both.
void add_mirror_twins(const CellComplex& complex, const std::vector<Sketch>& views,
                      std::vector<std::array<BlockId, 2>>& twins) {
  for (const Sketch& section : views) {
    const std::vector<CuttingPlane>& planes = section.scope().cutting_planes();
    if (planes.size() != 1) continue;
    const Plane plane{section.sight(), planes[0].depth};
    if (!is_mirror(plane, views)) continue;
    const auto probes = probes_in(complex, 1);
    for (const BlockId block : probes.ids()) {
      for (const auto& [point, clearance] : probes[block]) {
        const auto image = complex.block_at(point - 2 * plane.distance(point) * plane.normal);
        if (plane.distance(point) > 0 && image && image != block && image != outside_block)
          twins.push_back({*image, block});
      }
    }
  }
}

}  // namespace

std::vector<std::array<BlockId, 2>> twin_blocks(const CellComplex& complex,
                                                const Sketches& sketches) {
  constexpr std::array shares{0.03, off_centre, 0.97};  // Near the rims too, for chamfers.
  const Grid& grid = complex.grid;
  std::vector<std::array<BlockId, 2>> twins;
  for (const auto& [shown, twin, widest] : twin_axes(sketches.views)) {
    const Vec3& direction = shown.direction;
    const Vec3 outward = Eigen::AngleAxisd(off_centre, direction) * direction.unitOrthogonal();
    // Beyond another line, the surroundings of the two need not be alike.
    const double room =
        std::min(room_about(shown, sketches.views), room_about(twin, sketches.views));
    const std::vector<double> radii =
        rings_about(grid, twin, std::min(widest, std::max(room, twin.rounds.back())));
    const Range depths = range_along(grid.box(), Vec3::Zero(), direction);
    for (std::size_t i = 1; i < radii.size(); ++i) {
      for (const double share : shares) {
        const Vec3 offset = Range{radii[i - 1], radii[i]}.at(share) * outward;
        const std::vector<Grid::Entry> entries =
            grid.along(shown.point + offset, direction, depths);
        for (std::size_t k = 0; k < entries.size(); ++k) {
          const double end = k + 1 < entries.size() ? entries[k + 1].depth : depths.from;
          const Vec3 place = offset + (entries[k].depth + end) / 2 * direction;
          const auto first = complex.block_at(shown.point + place);
          const auto second = complex.block_at(twin.point + place);
          if (first && second && first != second && second != outside_block &&
              first != outside_block)
            twins.push_back({*first, *second});
        }
      }
    }
  }
  add_mirror_twins(complex, sketches.views, twins);
  sort_unique(twins);
  return twins;
}

}  // namespace wm::detail::curved
