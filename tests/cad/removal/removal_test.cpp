#include "wm/cad/removal.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "cad/removal/audit.hpp"
#include "cad/solid/models.hpp"
#include "formats/json.hpp"
#include "support/shapes.hpp"
#include "wm/cad/exchange.hpp"

namespace wm::test {
namespace {

using std::numbers::pi;
using testing::ElementsAre;
using testing::HasSubstr;

const cad::RemovalOptions from_above{.base = Vec3::UnitZ()};

cad::Solid plate() {
  return block({0, 0, 0}, {40, 20, 10});
}

// A pocket around a boss, and a hole in its floor.
cad::Solid pocketed_plate() {
  const cad::Solid pocket = without(block({5, 5, 6}, {35, 15, 10}), block({8, 8, 6}, {12, 12, 10}));
  return without(without(plate(), pocket), rod({25, 10, 0}, {25, 10, 6}, 2));
}

cad::RemovalPlan audited_plan(const cad::Solid& solid, const cad::RemovalOptions& options = {}) {
  cad::RemovalPlan plan = cad::plan_removal(solid, options);
  EXPECT_EQ(audit(plan, solid), "");
  return plan;
}

std::vector<std::string> descriptions(const cad::RemovalPlan& plan) {
  std::vector<std::string> lines;
  std::ranges::transform(plan.steps, std::back_inserter(lines),
                         [](const cad::RemovalStep& step) { return describe(step); });
  return lines;
}

TEST(Removal, WorksFromTheTopDown) {
  const cad::RemovalPlan plan = audited_plan(pocketed_plate());
  ASSERT_THAT(descriptions(plan),
              ElementsAre("from +z: pocket with a flat floor and 1 island, depth 4, volume 1136",
                          "from +z: through hole, depth 6, volume 75.3982"));
  EXPECT_TRUE(plan.unreachable.empty());
  EXPECT_THAT(plan.steps[0].outline, ElementsAre(testing::SizeIs(4), testing::SizeIs(4)));
  ASSERT_THAT(plan.steps[1].outline, ElementsAre(testing::SizeIs(2)));
  for (const cad::ContourVertex& vertex : plan.steps[1].outline[0]) {
    EXPECT_NEAR((vertex.point - Vec2(25, 10)).norm(), 2, 1e-9);
    EXPECT_NEAR(vertex.bulge, 1, 1e-9);
  }
  EXPECT_NEAR(cad::workpiece(plan, 1).volume(), 8000 - 1136, 1e-6);
  EXPECT_THROW((void)cad::workpiece(plan, 3), InputError);
}

TEST(Removal, AnAllowanceComesOffEverySide) {
  EXPECT_TRUE(audited_plan(plate()).steps.empty());
  EXPECT_THAT(descriptions(audited_plan(plate(), {.allowance = 1, .base = Vec3(0, 0, -3)})),
              ElementsAre("from -z: open cut with a flat floor, depth 1, volume 924",
                          "from -z: through cut with 1 island, depth 11, volume 1364",
                          "from +z: open cut with a flat floor, depth 1, volume 800"));
}

TEST(Removal, APocketIsNotCutAtAnotherPocketsLevel) {
  const cad::Solid solid =
      without(without(plate(), block({2, 2, 1}, {8, 8, 10})), block({20, 2, 7}, {30, 8, 10}));
  EXPECT_THAT(descriptions(audited_plan(solid)),
              ElementsAre(HasSubstr("depth 3, volume 180"), HasSubstr("depth 9, volume 324")));
}

TEST(Removal, NamesSlopingAndCurvedFloors) {
  const cad::Solid sunk =
      without(without(plate(), rod({9, 9, 0}, {9, 9, 10}, 2)), rod({9, 9, 8}, {9, 9, 10}, 2, 4));
  EXPECT_THAT(descriptions(audited_plan(sunk)),
              ElementsAre(HasSubstr("pocket with a curved floor, depth 2,"),
                          HasSubstr("through hole, depth 8,")));
  const Solid corner = make_solid(boundary_of({{Vec3(0, 0, 0), {6, 0, 0}, {0, 6, 0}, {0, 0, 6}}}));
  EXPECT_THAT(descriptions(audited_plan(cad::from_polyhedron(corner), from_above)),
              ElementsAre("from +z: open cut with a sloping floor, depth 6, volume 180"));
}

TEST(Removal, ChoosesTheBaseThatReachesMost) {
  const cad::Solid channel = without(plate(), block({5, 0, 2}, {35, 20, 8}));
  EXPECT_THAT(descriptions(audited_plan(channel)),
              ElementsAre("from -y: through hole, depth 20, volume 3600"));
}

TEST(Removal, TheNearerOfTwoHolesInLineGoesFirst) {
  const cad::Solid fork =
      without(without(plate(), block({5, 0, 2}, {35, 20, 10})), rod({0, 10, 6}, {40, 10, 6}, 2));
  const cad::RemovalPlan plan = audited_plan(fork, from_above);
  ASSERT_EQ(plan.steps.size(), 3U);
  EXPECT_EQ(plan.steps[1].direction(), Vec3::UnitX());
  EXPECT_NEAR(plan.steps[1].bottom, 35, 1e-9);
  EXPECT_NEAR(plan.steps[2].top, 5, 1e-9);
}

TEST(Removal, ShadowsFallFromSilhouettes) {
  const cad::Solid shaft = rod({0, 0, 0}, {10, 0, 0}, 2);
  const double quarter = 10 * (4 - pi);
  const cad::RemovalOptions only_down{.base = Vec3::UnitZ(), .directions = std::vector<Vec3>{}};
  EXPECT_NEAR(audited_plan(shaft, only_down).unreachable.volume(), 2 * quarter, 1e-6);
  for (const cad::Solid& solid :
       {joined(shaft, rod({10, 0, 0}, {14, 0, 0}, 4, 1)), ball({0, 0, 0}, 3),
        ring({0, 0, 0}, {0, 0, 1}, 5, 1), rod({0, 0, 0}, {5, 0, 5}, 1)}) {
    for (const double allowance : {0.0, 0.5}) {
      SCOPED_TRACE(std::to_string(solid.volume()) + " with " + std::to_string(allowance));
      EXPECT_TRUE(
          audited_plan(solid, {.allowance = allowance, .base = Vec3::UnitZ()}).unreachable.empty());
    }
  }
}

TEST(Removal, FollowsTheAxisOfASlopingHole) {
  const cad::Solid solid = without(plate(), rod({5, 10, -5}, {35, 10, 15}, 1));
  const cad::RemovalPlan plan = audited_plan(solid);
  ASSERT_EQ(plan.steps.size(), 1U);
  EXPECT_TRUE(plan.steps[0].direction().isApprox(Vec3(3, 0, 2).normalized()));
  EXPECT_TRUE(audited_plan(solid, from_above).unreachable.empty());
}

TEST(Removal, APartThatStandsAskewIsCutAlongItsOwnAxis) {
  const Vec3 axis = Vec3(0.001, 0, 1).normalized();
  const cad::RemovalPlan plan =
      audited_plan(joined(rod({0, 0, 0}, 2 * axis, 5), rod(2 * axis, 9 * axis, 2)));
  const auto has = [&](const Vec3& up) {
    return std::ranges::any_of(
        plan.steps, [&](const cad::RemovalStep& step) { return step.direction().isApprox(up); });
  };
  EXPECT_TRUE(has(axis));
  EXPECT_FALSE(has(Vec3::UnitZ()));
}

TEST(Removal, WasteMayTouchItself) {
  // The rounded end touches the stock along a line, above the corner that it hides.
  const cad::Solid lug = joined(block({0, 0, -2}, {6, 3, 2}), rod({6, 0, 0}, {6, 3, 0}, 2));
  const cad::Solid solid = joined(lug, block({0, 3, -2}, {2, 9, 2}));
  const cad::RemovalPlan plan = audited_plan(solid, from_above);
  EXPECT_TRUE(check(plan, solid).holds);
  EXPECT_TRUE(cad::parse_step(cad::format_step(plan)).is_valid());
}

TEST(Removal, FollowsTheEdgesOfASlopingSlot) {
  std::vector<Vec3> corners;
  for (int i = 0; i < 9; ++i) {
    if (i != 4) corners.emplace_back(i / 3, i % 3, 0);
  }
  Mesh mesh = triangulate(cubes(corners));
  for (Vec3& vertex : mesh.vertices)
    vertex = Vec3(vertex.x() + 4 * vertex.z(), vertex.y(), 4 * vertex.z());
  const cad::RemovalPlan plan = audited_plan(cad::from_polyhedron(make_solid(mesh)));
  EXPECT_TRUE(plan.unreachable.empty());
  EXPECT_TRUE(plan.steps.back().direction().isApprox(Vec3(1, 0, 1).normalized()));
}

TEST(Removal, ReportsWhatNoDirectionReaches) {
  const cad::Solid bored = without(plate(), rod({9, 9, 0}, {9, 9, 10}, 2));
  const cad::Solid solid =
      without(without(bored, rod({9, 9, 4}, {9, 9, 5}, 3)), block({30, 5, 2}, {32, 8, 6}));
  const cad::RemovalPlan plan = audited_plan(solid);
  EXPECT_EQ(plan.unreachable.piece_count(), 2U);
  EXPECT_NEAR(plan.unreachable.volume(), 24 + 5 * pi, 1e-6);
  EXPECT_EQ(plan.directions.size(), 6U);
  EXPECT_TRUE(check(plan, solid).holds);
}

TEST(Removal, RandomPolyhedraPassTheAudit) {
  Dice dice(3);
  for (int trial = 0; trial < 9; ++trial) {
    SCOPED_TRACE(trial);
    const Mesh mesh = trial % 3 == 0 ? random_cut_box(dice, 4)
                                     : random_grid_part(dice, {2, 2, 2}, trial % 3 == 1);
    audited_plan(cad::from_polyhedron(make_solid(mesh)), {.allowance = 0.25 * (trial % 2)});
  }
}

TEST(Removal, RefusesBadOptionsAndHeedsTheBudget) {
  EXPECT_THROW((void)cad::plan_removal({}), InputError);
  EXPECT_THROW((void)cad::plan_removal(plate(), {.allowance = -1}), InputError);
  EXPECT_THROW((void)cad::plan_removal(plate(), {.base = Vec3::Zero()}), InputError);
  EXPECT_THROW((void)cad::plan_removal(plate(), {.budget = Budget::of(std::chrono::seconds(0))}),
               Interrupted);
}

TEST(Feedback, HoldsForThePlanAndFindsAMissingStep) {
  const cad::Solid solid = pocketed_plate();
  const Drawing drawing = cad::project(solid);
  cad::RemovalPlan plan = cad::plan_removal(solid);
  EXPECT_TRUE(check(plan, solid, drawing).holds);
  plan.steps.pop_back();
  const cad::Feedback feedback = check(plan, solid, drawing);
  EXPECT_FALSE(feedback.holds);
  EXPECT_NEAR(feedback.excess, 24 * pi, 1e-6);
  EXPECT_NEAR(feedback.missing, 0, 1e-6);
  EXPECT_FALSE(feedback.mismatches.empty());
}

TEST(Feedback, FindsAStepOfTheRightSizeInTheWrongPlace) {
  const cad::Solid solid = pocketed_plate();
  cad::RemovalPlan plan = cad::plan_removal(solid);
  plan.steps[1].solid = rod({20, 10, 0}, {20, 10, 6}, 2);
  const cad::Feedback feedback = check(plan, solid);
  EXPECT_FALSE(feedback.holds);
  EXPECT_NEAR(feedback.missing, 24 * pi, 1e-6);
}

TEST(Audit, FindsEachKindOfFault) {
  const cad::Solid solid = pocketed_plate();
  const cad::RemovalPlan good = cad::plan_removal(solid);
  cad::RemovalPlan plan = good;
  std::swap(plan.steps[0], plan.steps[1]);
  EXPECT_EQ(audit(plan, solid), "step 1 is covered by step 2");
  plan = good;
  plan.steps[1].solid = rod({20, 10, 0}, {20, 10, 6}, 2);
  EXPECT_THAT(audit(plan, solid), testing::AnyOf(HasSubstr("overlaps"), HasSubstr("gap")));
  plan.steps.pop_back();
  EXPECT_THAT(audit(plan, solid), HasSubstr("volumes are off"));
  plan.unreachable = good.steps[1].solid;
  EXPECT_EQ(audit(plan, solid), "the rest can be reached");
}

TEST(RemovalFiles, HoldEveryStep) {
  const cad::Solid solid = without(pocketed_plate(), block({1, 1, 1}, {2, 3, 4}));
  const cad::RemovalPlan plan = cad::plan_removal(solid);
  const io::detail::JsonDocument document(cad::format_json(plan), "steps.json");
  const io::detail::JsonValue root = document.root();
  root.require_version();
  EXPECT_EQ(root.at("unit").text(), "mm");
  EXPECT_TRUE(root.at("stock").at("max").vec3().isApprox(Vec3(40, 20, 10)));
  ASSERT_EQ(root.at("steps").items().size(), 2U);
  const io::detail::JsonValue pocket = root.at("steps").items()[0];
  EXPECT_EQ(pocket.at("direction").vec3(), Vec3::UnitZ());
  EXPECT_NEAR(pocket.at("depth").number(), 4, 1e-9);
  EXPECT_EQ(pocket.at("floor").text(), "flat");
  EXPECT_EQ(pocket.at("outline").items().at(1).items().size(), 4U);
  EXPECT_NEAR(root.at("unreachable").items().at(0).at("volume").number(), 6, 1e-9);

  const std::string step = cad::format_step(plan);
  EXPECT_THAT(step, testing::AllOf(HasSubstr("PRODUCT('stock'"), HasSubstr("PRODUCT('step 2'"),
                                   HasSubstr("PRODUCT('unreachable'")));
  // The reader unites the bodies, and all of them lie within the stock.
  EXPECT_NEAR(cad::parse_step(step).volume(), 8000, 1e-6);
}

}  // namespace
}  // namespace wm::test
