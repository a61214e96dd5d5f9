#include "wm/cad/solid.hpp"

#include <gmock/gmock.h>

#include <TopoDS_Shape.hxx>
#include <numbers>

#include "cad/solid/models.hpp"
#include "kernel/kernel.hpp"
#include "support/shapes.hpp"
#include "wm/cad/exchange.hpp"

namespace wm::test {
namespace {

std::vector<Vec3> slab_at(double z) {
  return {{0, 0, z}, {1, 0, z}, {0, 1, z}, {1, 1, z}};
}

TEST(CadSolid, MeasuresCurvedSolidsExactly) {
  const cad::Solid tube = without(rod({0, 0, 0}, {0, 0, 5}, 3), rod({0, 0, 0}, {0, 0, 5}, 1));
  EXPECT_NEAR(tube.volume(), 40 * std::numbers::pi, 1e-9);
  EXPECT_NEAR(tube.area(), 56 * std::numbers::pi, 1e-9);
  EXPECT_TRUE(tube.bounds().isApprox(Box3(Vec3(-3, -3, 0), Vec3(3, 3, 5)), 1e-9));
  EXPECT_EQ(tube.face_count(), 4U);
  EXPECT_TRUE(tube.is_valid());
  EXPECT_FALSE(tube.is_polyhedral());
  EXPECT_THROW((void)cad::to_polyhedron(tube), UnsupportedError);
}

TEST(CadSolid, EmptyAndInsideOutSolidsAreNotValid) {
  EXPECT_TRUE(cad::Solid().empty());
  EXPECT_EQ(cad::Solid().volume(), 0);
  EXPECT_FALSE(cad::Solid().is_valid());
  EXPECT_THROW((void)cad::to_polyhedron({}), InputError);
  EXPECT_FALSE(cad::Solid(ball({0, 0, 0}, 1).shape().Reversed(), 0).is_valid());
}

TEST(FromPolyhedron, KeepsMergedFacesCavitiesAndIslands) {
  Solid nested = make_solid(box_mesh({0, 0, 0}, {9, 9, 9}) + box_mesh({1, 1, 1}, {8, 8, 8}, true) +
                            box_mesh({3, 3, 3}, {5, 5, 5}));
  nested.unit = Unit::inch;
  const cad::Solid solid = cad::from_polyhedron(nested);
  EXPECT_EQ(solid.face_count(), 18U);
  EXPECT_EQ(solid.piece_count(), 2U);
  EXPECT_NEAR(solid.volume(), 729 - 343 + 8, 1e-9);
  const Solid back = cad::to_polyhedron(solid);
  EXPECT_TRUE(same_shape(back, nested, 1e-9));
  EXPECT_EQ(back.unit, Unit::inch);
}

TEST(FromPolyhedron, PiecesThatOnlyTouchBecomeSeparateSolids) {
  for (const Vec3& other : {Vec3(1, 1, 0), Vec3(1, 1, 1)}) {
    const cad::Solid solid = cad::from_polyhedron(cubes({{0, 0, 0}, other}));
    EXPECT_EQ(solid.piece_count(), 2U);
    EXPECT_EQ(cad::detail::edges_of(solid.shape()).size(), 24U);
  }
}

TEST(FromPolyhedron, OnePieceMayTouchItself) {
  std::vector<Vec3> corners{{0, 0, 1}, {1, 1, 1}};
  for (const double z : {0, 2}) std::ranges::copy(slab_at(z), std::back_inserter(corners));
  const cad::Solid solid = cad::parse_step(cad::format_step(cad::from_polyhedron(cubes(corners))));
  EXPECT_EQ(solid.piece_count(), 1U);
  EXPECT_NEAR(solid.volume(), 10, 1e-9);
}

TEST(FromPolyhedron, RandomSolidsSurviveStep) {
  Dice dice(11);
  int touching = 0;
  for (int trial = 0; trial < 16; ++trial) {
    SCOPED_TRACE(trial);
    const Solid solid = make_solid(random_grid_part(dice, {3, 2, 2}, trial % 2 == 1));
    touching += solid.is_manifold() ? 0 : 1;
    const cad::Solid read = cad::parse_step(cad::format_step(cad::from_polyhedron(solid)));
    EXPECT_NEAR(read.volume(), solid.volume(), 1e-8 * solid.volume());
    EXPECT_NEAR(read.area(), solid.area(), 1e-8 * solid.area());
    EXPECT_TRUE(same_shape(cad::to_polyhedron(read), solid, 1e-6));
  }
  EXPECT_GE(touching, 5);
}

TEST(FromPolyhedron, VerticesMayLieOffTheirPlanes) {
  Dice dice(5);
  Solid solid = make_solid(random_cut_box(dice, 5));
  for (Vec3& vertex : solid.vertices) vertex = (vertex * 1e4).array().round() / 1e4;
  solid.tolerance = 1e-4;
  const cad::Solid read = cad::parse_step(cad::format_step(cad::from_polyhedron(solid)));
  EXPECT_EQ(read.face_count(), solid.faces.size());
  EXPECT_NEAR(read.volume(), solid.volume(), 1e-4 * solid.area());
}

TEST(FromPolyhedron, RefusesAnOpenSolidAndHeedsTheBudget) {
  Solid solid = cubes({{0, 0, 0}});
  EXPECT_THROW((void)cad::from_polyhedron(solid, Budget::of(std::chrono::seconds(0))), Interrupted);
  solid.faces.front().loops.front().pop_back();
  EXPECT_THROW((void)cad::from_polyhedron(solid), InputError);
}

TEST(Kernel, ItsExceptionsBecomeGeometryErrors) {
  const auto fail = [] { throw Standard_Failure("no room"); };
  EXPECT_THAT(
      [&] { cad::detail::guarded("testing", fail); },
      testing::ThrowsMessage<GeometryError>("the CAD kernel failed while testing: no room"));
}

TEST(Kernel, AFailureAfterCancellationIsAnInterruption) {
  std::stop_source source;
  const auto work = [&](const cad::detail::Progress& progress) {
    EXPECT_FALSE(progress.range().UserBreak());
    source.request_stop();
    EXPECT_TRUE(progress.range().UserBreak());
    throw Standard_Failure("not done");
  };
  EXPECT_THROW(cad::detail::guarded("testing", {.stop = source.get_token()}, work), Interrupted);
}

}  // namespace
}  // namespace wm::test
