#pragma once
// Solids and drawings for tests, made without the stages that are under test.

#include <array>
#include <cstdint>
#include <random>
#include <vector>

#include "wm/drawing.hpp"
#include "wm/mesh.hpp"

namespace wm::test {

/// The same numbers on every platform, which the standard distributions do not promise.
class Dice {
public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}
  std::size_t below(std::size_t count) { return engine_() % count; }
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }

private:
  std::mt19937_64 engine_;
};

using Tetrahedron = std::array<Vec3, 4>;

/// Six tetrahedra that fill the unit cube at `corner`, and fit those of its neighbours.
std::vector<Tetrahedron> cube_at(const Vec3& corner);

/// The boundary of tetrahedra that meet face to face.
Mesh boundary_of(const std::vector<Tetrahedron>& parts);

/// The union of the unit cubes at these corners.
Solid cubes(const std::vector<Vec3>& corners);

/// The twelve triangles of a box, facing inward if it is a cavity.
Mesh box_mesh(const Vec3& low, const Vec3& high, bool cavity = false);

/// The triangles of both meshes.
Mesh operator+(Mesh a, const Mesh& b);

/// Whole cubes, wedges and loose tetrahedra on an unevenly stretched and shifted grid.
Mesh random_grid_part(Dice& dice, const std::array<int, 3>& size, bool sloping);

/// A box with corners and edges cut off by planes in general position.
Mesh random_cut_box(Dice& dice, int cuts);

/// The same views with lines split, overlapped, doubled, turned round, shuffled and then rounded to
/// five decimals, with a tolerance of 1e-4.
Drawing roughened(Drawing drawing, Dice& dice);

/// The same views with no visibility stated.
Drawing unlabelled(Drawing drawing);

/// A standard view of lines `{u1, v1, u2, v2}` whose visibility is not stated.
View view_of(const char* name, const std::vector<std::array<double, 4>>& lines);

/// Midha's two wedges.
Drawing two_wedges();

/// Whether two solids have the same volume, area and corners, to within `slack`.
bool same_shape(const Solid& a, const Solid& b, double slack);

}  // namespace wm::test
