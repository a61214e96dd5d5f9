// CGAL's mesh checks, as a second opinion on our solids. One file, since it compiles slowly.

#include "wm/cgal.hpp"

#include <CGAL/Polygon_mesh_processing/measure.h>
#include <CGAL/Polygon_mesh_processing/self_intersections.h>
#include <gtest/gtest.h>

#include "support/shapes.hpp"
#include "wm/projection.hpp"
#include "wm/reconstruct.hpp"

namespace wm {
namespace {

namespace pmp = CGAL::Polygon_mesh_processing;

void expect_cgal_agrees(const Solid& solid) {
  const auto mesh = to_surface_mesh(solid);
  ASSERT_TRUE(CGAL::is_valid_polygon_mesh(mesh));
  ASSERT_TRUE(CGAL::is_closed(mesh));
  EXPECT_NEAR(pmp::volume(mesh), solid.volume(), 1e-9 * solid.volume());
  EXPECT_NEAR(pmp::area(mesh), solid.area(), 1e-9 * solid.area());
  EXPECT_EQ(pmp::does_self_intersect(mesh), !solid.is_manifold());
}

TEST(SecondOpinion, OnTheSolutionsOfRandomDrawings) {
  test::Dice dice(3);
  std::array<int, 2> manifolds{};
  for (int round = 0; round < 60; ++round) {
    const Mesh part =
        round < 10 ? test::random_cut_box(dice, 4) : test::random_grid_part(dice, {2, 2, 2}, true);
    const Drawing drawing = test::unlabelled(project(make_solid(part)));
    for (const Solid& solid : reconstruct(drawing, {.search = {.limit = 4}})) {
      expect_cgal_agrees(solid);
      ++manifolds[solid.is_manifold() ? 1 : 0];
    }
  }
  EXPECT_GT(manifolds[0], 0);
  EXPECT_GT(manifolds[1], 0);
}

TEST(SurfaceMesh, CubesThatTouchStaySeparateCubes) {
  for (const Vec3& second : {Vec3(1, 1, 0), Vec3(1, 1, 1)}) {
    const Solid solid = test::cubes({{0, 0, 0}, second});
    expect_cgal_agrees(solid);
    const auto mesh = to_surface_mesh(solid);
    EXPECT_EQ(mesh.number_of_vertices(), 16);
    EXPECT_EQ(mesh.number_of_edges(), 36);
  }
}

// Both ends of the pinched edge are single fans, so two edges join the same two vertices.
TEST(SurfaceMesh, APinchBetweenTwoSlabsStaysClosed) {
  std::vector<Vec3> corners{{0, 0, 1}, {1, 1, 1}};
  for (int i = 0; i < 8; ++i) corners.emplace_back(i % 2, i / 2 % 2, i < 4 ? 0 : 2);
  expect_cgal_agrees(test::cubes(corners));
}

TEST(SurfaceMesh, AnOpenMeshIsRefused) {
  Mesh mesh = test::box_mesh({0, 0, 0}, {1, 1, 1});
  mesh.triangles.pop_back();
  EXPECT_THROW((void)to_surface_mesh(mesh), InputError);
}

}  // namespace
}  // namespace wm
