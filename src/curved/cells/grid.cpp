#include "curved/cells/grid.hpp"

#include <cmath>
#include <limits>

#include "curved/proposals.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/error.hpp"

namespace wm::detail::curved {
namespace {

// Past this many compartments, the search would need minutes and gigabytes.
constexpr std::size_t most_compartments = 400'000;
// Of the size: how far an auxiliary outer wall keeps from the part, so as to touch nothing.
constexpr double outer_clearance = 0.0173;

// The distances from a surface's axis, and the heights along it, that a box covers; perhaps more.
Box2 about_axis(const Carrier& surface, const Box3& box) {
  Box2 flat;
  const Frame frame = frame_of(surface.axis());
  for (int corner = 0; corner < 8; ++corner)
    flat.extend(
        frame.project(box.corner(static_cast<Box3::CornerType>(corner)) - surface.origin()));
  const Range heights = range_along(box, surface.origin(), surface.axis());
  return {Vec2(flat.exteriorDistance(Vec2::Zero()), heights.from),
          Vec2(flat.min().cwiseAbs().cwiseMax(flat.max().cwiseAbs()).norm(), heights.to)};
}

// The sides of a surface's planes of symmetry that its extent reaches.
Box3 quadrants_of(const Carrier& surface, const Box3& extent, const Scale& scale) {
  const Vec3 far = Vec3::Constant(std::numeric_limits<double>::infinity());
  Box3 quadrants(-far, far);
  const auto is_upright = [&](const Vec3& way) {
    return sine(way, way.array().round().matrix().normalized()) * scale.size <= scale.tolerance &&
           way.array().round().matrix().squaredNorm() == 1;
  };
  if (!surface.is_turned() || !is_upright(surface.axis()) || !is_upright(surface.x()))
    return quadrants;
  for (int i = 0; i < 3; ++i) {
    if (std::abs(surface.axis()[i]) > 0.5 && !surface.section().is_round()) continue;
    const double middle = surface.origin()[i];
    if (extent.min()[i] >= middle - scale.reach) quadrants.min()[i] = middle;
    if (extent.max()[i] <= middle + scale.reach) quadrants.max()[i] = middle;
  }
  return quadrants;
}

}  // namespace

Grid::Grid(std::vector<Carrier> surfaces, const std::vector<Box3>& extents, const Box3& box,
           std::span<const Sketch> views, const Scale& scale)
    : scale_(scale),
      surfaces_(std::move(surfaces)),
      given_count_(surfaces_.size()),
      extents_(given_count_) {
  for (Index i = 0; i < given_count_; ++i)
    quadrants_.push_back(quadrants_of(surfaces_[i], extents[i], scale_));
  for (const Sketch& sketch : views) {
    for (const CuttingPlane& plane : sketch.scope().cutting_planes())
      auxiliary(Plane{sketch.sight(), plane.depth});
  }
  const Index cutting_count = surfaces_.size();
  for (Index i = 0; i < cutting_count; ++i) {
    if (const int axis = axis_of(surfaces_[i]); axis >= 0) add_wall(i, axis);
  }
  add_outer_walls(box);
  const std::size_t count = walls_[0].size() * walls_[1].size() * walls_[2].size();
  if (count > most_compartments) {
    throw GeometryError("the lines cut the part into " + std::to_string(count) +
                        " boxes, which is too many for views that do not show every edge");
  }
  locals_.resize(count);
  for (Index i = 0; i < cutting_count; ++i) {
    if (axis_of(surfaces_[i]) >= 0) continue;
    add_local(i, slots_in(i < given_count_ ? inflated(extents[i], -scale_.reach) : box_));
  }
  for (Index i = 0; i < given_count_; ++i) {
    if (!surfaces_[i].is_plane() && !extents_[i].isEmpty()) add_separators(i);
  }
  separate_pairs();
}

bool Grid::bears_face(Index surface, const Vec3& point, const Vec3& direction) const {
  constexpr double step = 8;  // In reaches: clear of a plane that the point lies in.
  return !is_auxiliary(surface) &&
         quadrants_[surface].exteriorDistance(Vec3(point + step * scale_.reach * direction)) <=
             scale_.reach;
}

int Grid::axis_of(const Carrier& surface) const {
  for (int axis = 0; axis < 3 && surface.is_plane(); ++axis) {
    if (sine(surface.axis(), Vec3::Unit(axis)) * scale_.size <= scale_.tolerance) return axis;
  }
  return -1;
}

void Grid::add_wall(Index surface, int axis) {
  const double at = surfaces_[surface].origin()[axis];
  if (wall_near(axis, at) >= 0) return;
  walls_[axis].insert(std::ranges::upper_bound(walls_[axis], at, {}, &Wall::at), {at, surface});
}

// The box is a few slacks too large, so a wall that close to its side bounds the part already.
void Grid::add_outer_walls(const Box3& box) {
  for (int axis = 0; axis < 3; ++axis) {
    for (const double side : {-1.0, 1.0}) {
      const double end = side < 0 ? box.min()[axis] : box.max()[axis];
      const auto bounds_it = [&](const Wall& wall) {
        return side * (end - wall.at) <= box_margin * scale_.slack + scale_.reach;
      };
      if (std::ranges::any_of(walls_[axis], bounds_it)) continue;
      add_wall(auxiliary(Plane{Vec3::Unit(axis), end + side * outer_clearance * scale_.size}),
               axis);
    }
    box_.min()[axis] = walls_[axis].front().at;
    box_.max()[axis] = walls_[axis].back().at;
  }
  for (const std::vector<Wall>& walls : walls_) {
    for (const Wall& wall : walls) extents_[wall.surface] = box_;
  }
}

bool Grid::cuts(const Carrier& surface, const Box3& box) const {
  Range distances = range_along(box, surface.origin(), surface.axis());
  if (!surface.is_plane()) {
    const Box2 covered = about_axis(surface, box);
    const Section& meridian = surface.section();
    const double first = meridian.distance(covered.min());
    distances = {first, first};
    for (int corner = 1; corner < 4; ++corner) {
      const double value = meridian.distance(covered.corner(static_cast<Box2::CornerType>(corner)));
      distances = {std::min(distances.from, value), std::max(distances.to, value)};
    }
    if (meridian.is_round())
      distances.from = covered.exteriorDistance(meridian.base) - meridian.radius;
  }
  return distances.from < -scale_.tolerance && distances.to > scale_.tolerance;
}

void Grid::add_local(Index surface, const std::vector<Slot>& slots) {
  for (const Slot& slot : slots) {
    const Box3 box = compartment(slot);
    std::vector<Index>& known = locals_[position(slot)];
    const auto is_the_same = [&](Index other) {
      return other == surface || surfaces_[surface].coincides(surfaces_[other], box);
    };
    if (!cuts(surfaces_[surface], box) || std::ranges::any_of(known, is_the_same)) continue;
    known.push_back(surface);
    extents_[surface].extend(box);
  }
}

// The surface of that shape, which is added unless there is one.
Index Grid::auxiliary(const cad::SurfaceShape& shape) {
  const Carrier carrier(shape, scale_);
  const Box3 around =
      box_.isEmpty() ? box_around(carrier.origin(), carrier.origin(), scale_.size) : box_;
  for (Index i = 0; i < surfaces_.size(); ++i) {
    if ((is_auxiliary(i) || !extents_[i].isEmpty()) && carrier.coincides(surfaces_[i], around))
      return i;
  }
  surfaces_.push_back(carrier);
  extents_.emplace_back();
  return surfaces_.size() - 1;
}

int Grid::wall_near(int axis, double value) const {
  const std::vector<Wall>& walls = walls_[axis];
  auto found = std::ranges::lower_bound(walls, value - scale_.reach, {}, &Wall::at);
  if (found == walls.end() || found->at > value + scale_.reach) return -1;
  if (found + 1 != walls.end() && found[1].at - value < value - found->at) ++found;
  return static_cast<int>(found - walls.begin());
}

Grid::Slot Grid::slot_at(const Vec3& point) const {
  Slot slot{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto above = std::ranges::upper_bound(walls_[axis], point[axis], {}, &Wall::at);
    slot[axis] = static_cast<int>(above - walls_[axis].begin()) - 1;
  }
  return slot;
}

bool Grid::has(const Slot& slot) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (slot[axis] < 0 || slot[axis] + 1 >= std::ssize(walls_[axis])) return false;
  }
  return true;
}

std::vector<Grid::Slot> Grid::slots_in(const Box3& box) const {
  const Slot low = slot_at(box.min().cwiseMin(box.center()));
  const Slot high = slot_at(box.max().cwiseMax(box.center()));
  std::vector<Slot> slots;
  for (int i = low[0]; i <= high[0]; ++i) {
    for (int j = low[1]; j <= high[1]; ++j) {
      for (int k = low[2]; k <= high[2]; ++k) {
        if (has({i, j, k})) slots.push_back({i, j, k});
      }
    }
  }
  return slots;
}

Box3 Grid::compartment(const Slot& slot) const {
  Box3 box;
  for (int axis = 0; axis < 3; ++axis) {
    box.min()[axis] = walls_[axis][slot[axis]].at;
    box.max()[axis] = walls_[axis][slot[axis] + 1].at;
  }
  return box;
}

CellKey Grid::key_at(const Vec3& point) const {
  return key(slot_at(point), [&](Index surface) { return surfaces_[surface].distance(point) < 0; });
}

std::vector<Grid::Entry> Grid::along(const Vec3& point, const Vec3& sight, Range depths) const {
  const Vec3 foot = across(point, sight);
  const std::optional<Range> within = clip_line(foot, sight, box_);
  if (!within) return {};
  depths = {std::max(depths.from, within->from), std::min(depths.to, within->to)};
  std::vector<Entry> walls{{depths.to}};
  for (int axis = 0; axis < 3; ++axis) {
    if (std::abs(sight[axis]) < std::numeric_limits<double>::epsilon()) continue;
    for (const Wall& wall : walls_[axis]) {
      const double depth = (wall.at - foot[axis]) / sight[axis];
      if (std::abs(depth - depths.to) <= scale_.tolerance) walls[0].surface = wall.surface;
      if (depth > depths.from && depth < depths.to - scale_.tolerance)
        walls.push_back({depth, wall.surface});
    }
  }
  std::ranges::sort(walls, std::greater{}, &Entry::depth);
  std::vector<Entry> entries;
  std::vector<Entry> hits;  // Of the local surfaces so far, which recur from box to box.
  std::vector<Index> tried;
  for (std::size_t i = 0; i < walls.size() && depths.from < depths.to; ++i) {
    const Range span{i + 1 < walls.size() ? walls[i + 1].depth : depths.from, walls[i].depth};
    const Slot slot = slot_at(foot + span.at(0.5) * sight);
    const std::size_t first = entries.size();
    entries.push_back(walls[i]);
    if (!has(slot)) continue;
    for (const Index surface : locals(slot)) {
      if (std::ranges::find(tried, surface) != tried.end()) continue;
      tried.push_back(surface);
      for (const double depth : surfaces_[surface].hits(foot, sight))
        hits.push_back({depth, surface});
    }
    for (const Entry& hit : hits) {
      if (hit.depth > span.from && hit.depth < span.to) entries.push_back(hit);
    }
    std::ranges::sort(entries.begin() + first, entries.end(), std::greater{}, &Entry::depth);
    for (std::size_t k = first; k < entries.size(); ++k) {
      const double end = k + 1 < entries.size() ? entries[k + 1].depth : span.from;
      const Vec3 middle = foot + (entries[k].depth + end) / 2 * sight;
      entries[k].cell =
          key(slot, [&](Index surface) { return surfaces_[surface].distance(middle) < 0; });
    }
  }
  return entries;
}

}  // namespace wm::detail::curved
