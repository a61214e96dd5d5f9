#include "wm/cad/mesh.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "cad/solid/models.hpp"

namespace wm::test {
namespace {

// Checks that each side of a triangle is matched by exactly one that runs the other way.
double closed_volume(const Mesh& mesh) {
  std::map<std::pair<VertexId, VertexId>, int> sides;
  double volume = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    for (const auto& side : {std::pair(a, b), std::pair(b, c), std::pair(c, a)}) ++sides[side];
    volume += mesh.vertices[a].dot(mesh.vertices[b].cross(mesh.vertices[c])) / 6;
  }
  EXPECT_TRUE(std::ranges::all_of(sides, [&](const auto& entry) {
    return entry.second == 1 && sides.contains({entry.first.second, entry.first.first});
  }));
  return volume;
}

TEST(CadMesh, IsClosedAndOutwardAtSeamsPolesAndTips) {
  const cad::Solid cube = block({-3, -3, -3}, {3, 3, 3});
  for (const cad::Solid& solid :
       {ball({1, 2, 3}, 2), rod({0, 0, 0}, {1, 2, 3}, 2, 0), ring({0, 0, 0}, {0, 1, 0}, 3, 1),
        without(cube, ball({0, 0, 0}, 2)),
        without(without(cube, rod({0, 0, -3}, {0, 0, 3}, 2)), rod({-3, 0, 0}, {3, 0, 0}, 1))}) {
    const Mesh mesh = cad::triangulate(solid, {.deviation = 0.01});
    EXPECT_NEAR(closed_volume(mesh), solid.volume(), 0.01 * solid.area());
    EXPECT_EQ(mesh.faces.size(), mesh.triangles.size());
    EXPECT_EQ(std::set(mesh.faces.begin(), mesh.faces.end()).size(), solid.face_count());
  }
}

TEST(CadMesh, DoesNotDependOnEarlierMeshes) {
  const cad::Solid solid = rod({0, 0, 0}, {0, 0, 1}, 5);
  const std::size_t coarse = cad::triangulate(solid).triangles.size();
  EXPECT_GT(cad::triangulate(solid, {.deviation = 1e-4}).triangles.size(), 4 * coarse);
  EXPECT_EQ(cad::triangulate(solid).triangles.size(), coarse);
  EXPECT_THROW((void)cad::triangulate(solid, {.deviation = 0}), InputError);
  EXPECT_TRUE(cad::triangulate(cad::Solid()).triangles.empty());
}

TEST(CadMesh, PolylinesLeaveOutSeams) {
  const auto rims = cad::edge_polylines(rod({0, 0, 0}, {0, 0, 1}, 5));
  ASSERT_EQ(rims.size(), 2U);
  EXPECT_GT(rims[0].size(), 32U);
  for (const Vec3& point : rims[0]) EXPECT_NEAR(point.head<2>().norm(), 5, 1e-9);
  EXPECT_EQ(cad::edge_polylines(block({0, 0, 0}, {1, 1, 1})).size(), 12U);
}

}  // namespace
}  // namespace wm::test
