#include "wm/solid.hpp"

#include <gmock/gmock.h>

#include <map>

#include "support/shapes.hpp"
#include "wm/projection.hpp"

namespace wm::test {
namespace {

Solid square_ring() {
  return cubes(
      {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 1, 0}, {2, 1, 0}, {0, 2, 0}, {1, 2, 0}, {2, 2, 0}});
}

double drawn_length(const View& view, Visibility visibility) {
  double length = 0;
  for (const Line& line : view.lines) {
    if (line.visibility == visibility) length += (line.to - line.from).norm();
  }
  return length;
}

TEST(Solid, CoplanarFacesMergeAroundAHole) {
  const Solid solid = square_ring();
  validate(solid);
  EXPECT_EQ(solid.vertices.size(), 16U);
  EXPECT_EQ(solid.edges.size(), 24U);
  EXPECT_EQ(solid.faces.size(), 10U);
  EXPECT_DOUBLE_EQ(solid.volume(), 8);
  EXPECT_DOUBLE_EQ(solid.area(), 32);
  EXPECT_TRUE(solid.is_connected() && solid.is_manifold());
  for (const FaceId id : solid.faces.ids()) {
    const bool level = solid.faces[id].plane.normal.z() != 0;
    EXPECT_EQ(solid.faces[id].loops.size(), level ? 2U : 1U);
    EXPECT_EQ(solid.neighbours(id).size(), level ? 8U : 4U);
  }
}

TEST(Solid, PiecesThatTouchHaveAShellEach) {
  for (const Vec3& second : {Vec3(1, 1, 0), Vec3(1, 1, 1)}) {
    const Solid solid = cubes({{0, 0, 0}, second});
    EXPECT_EQ(solid.shells.size(), 2U);
    EXPECT_FALSE(solid.is_connected());
    EXPECT_FALSE(solid.is_manifold());
  }
  EXPECT_TRUE(cubes({{0, 0, 0}, {2, 0, 0}}).is_manifold());
}

TEST(Solid, ACavityBelongsToThePieceAroundIt) {
  const Solid solid = make_solid(box_mesh({2, 2, 2}, {3, 3, 3}) + box_mesh({0, 0, 0}, {5, 5, 5}) +
                                 box_mesh({1, 1, 1}, {4, 4, 4}, true));
  std::map<std::size_t, std::vector<std::pair<bool, double>>> pieces;
  for (const Solid::Shell& shell : solid.shells)
    pieces[shell.piece].emplace_back(shell.cavity, solid.area(shell.faces[0]));
  using testing::ElementsAre, testing::Pair;
  EXPECT_THAT((std::array{pieces[0], pieces[1]}),
              testing::UnorderedElementsAre(ElementsAre(Pair(false, 1)),
                                            ElementsAre(Pair(false, 25), Pair(true, 9))));
}

TEST(Mesh, TrianglesAreWatertightAndGiveTheSolidBack) {
  Dice dice(11);
  for (int trial = 0; trial < 15; ++trial) {
    const Solid solid = make_solid(random_grid_part(dice, {3, 3, 2}, true));
    const Mesh mesh = triangulate(solid);
    std::map<std::pair<VertexId, VertexId>, int> balance;
    for (const auto& corners : mesh.triangles) {
      for (int k = 0; k < 3; ++k) {
        balance[std::minmax(corners[k], corners[(k + 1) % 3])] +=
            corners[k] < corners[(k + 1) % 3] ? 1 : -1;
      }
    }
    EXPECT_THAT(balance, testing::Each(testing::Pair(testing::_, 0)));
    EXPECT_TRUE(same_shape(make_solid(mesh), solid, 1e-9));
  }
}

TEST(Mesh, AConcavePolygonKeepsItsArea) {
  const std::vector<Vec3> corners{{0, 0, 0}, {0, 0, 2}, {0, 1, 2}, {0, 1, 1}, {0, 2, 1}, {0, 2, 0}};
  const Mesh mesh = triangulate(corners);
  ASSERT_EQ(mesh.triangles.size(), 4U);
  double area = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    const double part =
        (mesh.vertices[b] - mesh.vertices[a]).cross(mesh.vertices[c] - mesh.vertices[a]).x();
    EXPECT_LT(part, 0);
    area -= part / 2;
  }
  EXPECT_DOUBLE_EQ(area, 3);
}

TEST(Mesh, InsideOutIsTurnedButOpenOrOverlappingIsRefused) {
  Mesh mesh = box_mesh({0, 0, 0}, {1, 2, 3}, true);
  EXPECT_DOUBLE_EQ(make_solid(mesh).volume(), 6);
  mesh.triangles.pop_back();
  EXPECT_THAT([&] { (void)make_solid(mesh); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("open")));
  EXPECT_THROW((void)make_solid(box_mesh({0, 0, 0}, {5, 5, 5}) + box_mesh({1, 1, 1}, {2, 2, 2})),
               InputError);
  EXPECT_THROW(
      (void)make_solid(box_mesh({0, 0, 0}, {5, 5, 5}) + box_mesh({1, 2.3, 3.1}, {7, 4, 4.4})),
      InputError);
}

TEST(Projection, AThroughHoleIsHiddenFromTheSide) {
  const Drawing drawing = project(square_ring());
  EXPECT_DOUBLE_EQ(drawn_length(drawing.views[0], Visibility::visible), 8);
  EXPECT_DOUBLE_EQ(drawn_length(drawing.views[0], Visibility::hidden), 2);
  EXPECT_DOUBLE_EQ(drawn_length(drawing.views[1], Visibility::visible), 16);
  EXPECT_DOUBLE_EQ(drawn_length(drawing.views[1], Visibility::hidden), 0);
  EXPECT_THROW((void)project(square_ring(), {"side"}), InputError);
}

TEST(Projection, CheckNamesEachDifference) {
  const Solid solid = square_ring();
  Drawing drawing = project(solid);
  EXPECT_THAT(check(solid, drawing), testing::IsEmpty());
  EXPECT_THAT(check(solid, unlabelled(drawing)), testing::IsEmpty());

  std::erase_if(drawing.views[0].lines,
                [](const Line& line) { return line.visibility == Visibility::hidden; });
  drawing.views[0].lines.push_back({{1, 0}, {1, 1}, Visibility::visible});
  drawing.views[0].lines.push_back({{0, 0}, {1, 1}, Visibility::hidden});
  std::vector<std::string> messages;
  for (const Mismatch& mismatch : check(solid, drawing))
    messages.push_back(describe(mismatch, drawing));
  EXPECT_THAT(messages,
              testing::UnorderedElementsAre(
                  "front view, (1, 0) to (1, 1): drawn visible, but the solid has a hidden edge",
                  "front view, (2, 0) to (2, 1): not drawn, but the solid has a hidden edge",
                  "front view, (0, 0) to (1, 1): drawn hidden, but the solid has no edge"));
}

}  // namespace
}  // namespace wm::test
