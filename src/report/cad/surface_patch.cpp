// Pictures of unbounded surfaces: a grid of cells, each clipped to the surface's extent.

#include <algorithm>
#include <cmath>

#include "report/cad/parts.hpp"

namespace wm::cad::detail {
namespace {

using Cell = std::vector<Vec3>;

constexpr int cells_per_turn = 32;

// The cells that a profile of (height along the axis, radius) sweeps in one turn.
std::vector<Cell> turned_cells(const Vec3& origin, const Vec3& axis,
                               const std::vector<Vec2>& profile) {
  const Vec3 across = axis.unitOrthogonal();
  const auto at = [&](std::size_t row, int column) -> Vec3 {
    const Eigen::AngleAxisd turn(full_turn * column / cells_per_turn, axis);
    return origin + profile[row].x() * axis + profile[row].y() * (turn * across);
  };
  std::vector<Cell> cells;
  for (std::size_t row = 1; row < profile.size(); ++row) {
    for (int i = 0; i < cells_per_turn; ++i) {
      cells.push_back({at(row - 1, i), at(row - 1, i + 1), at(row, i + 1), at(row, i)});
    }
  }
  return cells;
}

// The part of a circle about (0, major) whose radius from the axis is not negative.
std::vector<Vec2> round_profile(double major, double minor) {
  const double limit = std::acos(std::clamp(-major / minor, -1.0, 1.0));
  constexpr int rows = cells_per_turn / 2;
  std::vector<Vec2> profile;
  for (int i = 0; i <= rows; ++i) {
    const double angle = limit * (2.0 * i / rows - 1);
    profile.emplace_back(minor * std::sin(angle), major + minor * std::cos(angle));
  }
  return profile;
}

double reach_from(const Vec3& point, const Box3& box) {
  return (box.center() - point).norm() + box.diagonal().norm();
}

std::vector<Cell> cells_of(const Fillet& fillet) {
  constexpr int columns = cells_per_turn / 4;
  const auto at = [&](std::size_t row, int column) -> Vec3 {
    const auto& [centre, heading, sides] = fillet.stations[row];
    return centre +
           fillet.radius * ((columns - column) * sides[0] + column * sides[1]).normalized();
  };
  std::vector<Cell> cells;
  for (std::size_t row = 1; row < fillet.stations.size(); ++row) {
    for (int i = 0; i < columns; ++i)
      cells.push_back({at(row - 1, i), at(row - 1, i + 1), at(row, i + 1), at(row, i)});
  }
  return cells;
}

std::vector<Cell> cells_of(const Plane& plane, const Box3& box) {
  const Vec3 middle = box.center() - plane.distance(box.center()) * plane.normal;
  const Vec3 u = reach_from(middle, box) * plane.normal.unitOrthogonal();
  const Vec3 v = plane.normal.cross(u);
  return {{middle + u, middle + v, middle - u, middle - v}};
}

std::vector<Cell> cells_of(const Cylinder& cylinder, const Box3& box) {
  const double reach = reach_from(cylinder.origin, box);
  return turned_cells(cylinder.origin, cylinder.axis,
                      {{-reach, cylinder.radius}, {reach, cylinder.radius}});
}

std::vector<Cell> cells_of(const Cone& cone, const Box3& box) {
  const Vec2 slant(std::cos(cone.half_angle), std::sin(cone.half_angle));
  return turned_cells(cone.apex, cone.axis, {Vec2::Zero(), reach_from(cone.apex, box) * slant});
}

std::vector<Cell> cells_of(const Sphere& sphere, const Box3& /*box*/) {
  return turned_cells(sphere.centre, Vec3::UnitZ(), round_profile(0, sphere.radius));
}

std::vector<Cell> cells_of(const Torus& torus, const Box3& /*box*/) {
  return turned_cells(torus.centre, torus.axis,
                      round_profile(torus.major_radius, torus.minor_radius));
}

std::vector<Cell> cells_of(const Sweep& sweep, const Box3& box) {
  constexpr double share_of_size = 0.002;
  std::vector<Vec2> path = flatten(sweep.profile, share_of_size * box.diagonal().norm());
  if (sweep.path == Sweep::Path::round) {
    for (Vec2& point : path) point.reverseInPlace();
    return turned_cells(sweep.origin, sweep.frame.v, path);
  }
  const Vec3 reach = reach_from(sweep.origin, box) * sweep.frame.toward_viewer();
  const auto at = [&](std::size_t i) -> Vec3 {
    return sweep.origin + path[i].x() * sweep.frame.u + path[i].y() * sweep.frame.v;
  };
  std::vector<Cell> cells;
  for (std::size_t i = 1; i < path.size(); ++i)
    cells.push_back({at(i - 1) - reach, at(i) - reach, at(i) + reach, at(i - 1) + reach});
  return cells;
}

// The part of a convex cell that is not in front of the plane.
Cell cell_behind(const Cell& cell, const Plane& plane) {
  Cell kept;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    const Vec3& next = cell[(i + 1) % cell.size()];
    const double here = plane.distance(cell[i]);
    const double there = plane.distance(next);
    if (here <= 0) kept.push_back(cell[i]);
    if (here * there < 0) kept.emplace_back(cell[i] + (next - cell[i]) * (here / (here - there)));
  }
  return kept;
}

}  // namespace

io::Figure patch_of(const Surface& surface) {
  const Box3& box = surface.extent;
  const double slack = 1e-6 * box.diagonal().norm();  // A plane may lie in a side of its box.
  io::Figure patch;
  const auto cut_up = [&](const auto& shape) { return cells_of(shape, box); };
  for (Cell& cell : surface.fillet  ? cells_of(*surface.fillet)
                    : surface.sweep ? cut_up(*surface.sweep)
                                    : std::visit(cut_up, surface.shape)) {
    for (int axis = 0; axis < 3; ++axis) {
      cell = cell_behind(cell, {Vec3::Unit(axis), box.max()[axis] + slack});
      cell = cell_behind(cell, {-Vec3::Unit(axis), slack - box.min()[axis]});
    }
    const std::size_t first = patch.mesh.vertices.size();
    patch.mesh.vertices.insert(patch.mesh.vertices.end(), cell.begin(), cell.end());
    for (std::size_t i = first + 2; i < patch.mesh.vertices.size(); ++i) {
      patch.mesh.triangles.push_back({VertexId{first}, VertexId{i - 1}, VertexId{i}});
    }
    if (surface.sweep || !std::holds_alternative<Plane>(surface.shape) || cell.empty()) continue;
    patch.lines.push_back(cell);
    patch.lines.back().push_back(cell.front());
  }
  return patch;
}

}  // namespace wm::cad::detail
