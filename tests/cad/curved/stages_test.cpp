// The curved stages one at a time, and the forward direction.

#include <gtest/gtest.h>

#include <BRepPrimAPI_MakeCylinder.hxx>

#include "cad/solid/models.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/projection.hpp"
#include "wm/cad/reconstruct.hpp"
#include "wm/search/decide.hpp"

namespace wm::test {
namespace {

cad::Solid pierced_block(double radius = 4, double bottom = -1) {
  return without(block({0, 0, 0}, {30, 20, 10}), rod({12, 9, bottom}, {12, 9, 11}, radius));
}

bool is_cylinder(const cad::Surface& surface) {
  return std::holds_alternative<cad::Cylinder>(surface.shape);
}

TEST(CurvedProjection, AHoleGivesACircleAndHiddenSilhouettes) {
  const Drawing drawing = cad::project(pierced_block());
  const View& top = drawing.views[1];
  ASSERT_EQ(top.curves.size(), 1);
  const Arc circle = std::get<Arc>(top.curves[0].shape);
  EXPECT_NEAR((circle.centre - Vec2(12, 9)).norm(), 0, 1e-9);
  EXPECT_NEAR(circle.radius, 4, 1e-9);
  std::vector<double> hidden;
  for (const Line& line : drawing.views[0].lines) {
    if (line.visibility != Visibility::hidden) continue;
    EXPECT_NEAR((line.to - line.from).norm(), 10, 1e-9);
    hidden.push_back(line.from.x());
  }
  std::ranges::sort(hidden);
  ASSERT_EQ(hidden.size(), 2);
  EXPECT_NEAR(hidden[0], 8, 1e-9);
  EXPECT_NEAR(hidden[1], 16, 1e-9);
}

TEST(CurvedProjection, CheckTellsSolidsApart) {
  const Drawing drawing = cad::project(pierced_block());
  EXPECT_TRUE(cad::check(pierced_block(), drawing).empty());
  EXPECT_FALSE(cad::check(pierced_block(4.001), drawing).empty());
  EXPECT_FALSE(cad::check(pierced_block(4, 2), drawing).empty());

  Drawing relabelled = drawing;
  relabelled.views[1].curves[0].visibility = Visibility::hidden;
  const std::vector<cad::Mismatch> found = cad::check(pierced_block(), relabelled);
  ASSERT_FALSE(found.empty());
  EXPECT_EQ(found[0].view, 1);
  EXPECT_EQ(found[0].drawn, Visibility::hidden);
  EXPECT_EQ(found[0].projected, Visibility::visible);
}

TEST(CurvedStages, GiveTheSolidStepByStep) {
  const Drawing drawing = cad::project(pierced_block());
  const auto surfaces = cad::propose_surfaces(drawing);
  EXPECT_EQ(std::ranges::count_if(surfaces, is_cylinder), 1);
  const cad::CurvedBlocks blocks = cad::build_blocks(drawing, surfaces);
  ASSERT_EQ(blocks.volumes.size(), 3);  // The outside, the part and its hole.
  const auto solution = search::find_solution(cad::build_problem(drawing, blocks));
  ASSERT_TRUE(solution);
  EXPECT_NEAR(cad::build_solid(blocks, *solution).volume(), 6000 - 80 * full_turn, 1e-5);
}

TEST(CurvedStages, EditedSurfacesChangeTheAnswer) {
  const Drawing drawing = cad::project(pierced_block());
  cad::CurvedStages stages{cad::propose_surfaces(drawing)};
  std::erase_if(stages.surfaces, is_cylinder);
  stages.blocks = cad::build_blocks(drawing, stages.surfaces);
  stages.problem = cad::build_problem(drawing, stages.blocks);
  EXPECT_FALSE(search::find_solution(stages.problem));
  EXPECT_FALSE(cad::diagnose(drawing, stages).empty());
}

TEST(CurvedStages, TheListGoesOnFromEditedStages) {
  const Drawing drawing = cad::project(pierced_block());
  auto surfaces = cad::propose_surfaces(drawing);
  cad::CurvedStages stages = cad::build_curved_stages(drawing, surfaces, {.fineness = 2});
  cad::Reconstruction whole = cad::reconstruct(stages, drawing);
  ASSERT_NE(whole.next(), nullptr);

  stages.problem.fillings.push_back({whole.assignment().solid_blocks().front(), false});
  EXPECT_EQ(cad::reconstruct(stages, drawing).next(), nullptr);

  std::erase_if(surfaces, is_cylinder);
  cad::Reconstruction none =
      cad::reconstruct(cad::build_curved_stages(drawing, surfaces, {}), drawing);
  EXPECT_EQ(none.next(), nullptr);
  EXPECT_FALSE(none.faults().empty());
  EXPECT_THROW((void)cad::reconstruct(cad::CurvedStages{}, drawing), InputError);
}

TEST(CurvedProjection, TheHiddenLinesOfAHoleAreNoSeams) {
  const cad::Solid solid(BRepPrimAPI_MakeCylinder(10, 30).Shape(), 1e-6);
  Drawing drawing = cad::project(solid, {"front"});
  drawing.views[0].lines.push_back({{4, 0}, {4, 30}, Visibility::hidden});
  EXPECT_TRUE(cad::check(solid, drawing).empty());
  drawing.views[0].lines.push_back({{-4, 0}, {-4, 30}, Visibility::hidden});
  EXPECT_FALSE(cad::check(solid, drawing).empty());
}

TEST(CurvedStages, BadInputIsRefused) {
  const Drawing drawing = cad::project(pierced_block());
  auto surfaces = cad::propose_surfaces(drawing);
  EXPECT_THROW((void)cad::propose_surfaces(drawing, {.slack = 0}), InputError);
  EXPECT_THROW((void)cad::build_blocks(drawing, surfaces, {.fineness = 0.5}), InputError);
  EXPECT_THROW((void)cad::build_problem(drawing, cad::CurvedBlocks{}), InputError);
  EXPECT_THROW((void)cad::build_solid(cad::build_blocks(drawing, surfaces), Assignment(3)),
               InputError);
  surfaces.add({cad::Sphere{Vec3::Zero(), -1}, Box3(Vec3::Zero(), Vec3::Ones())});
  EXPECT_THROW((void)cad::build_blocks(drawing, surfaces), InputError);
}

}  // namespace
}  // namespace wm::test
