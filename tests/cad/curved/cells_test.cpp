// Views that show less: no hidden lines, and sections.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/cad/part.hpp"
#include "wm/cad/projection.hpp"
#include "wm/search/count.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

using testing::ElementsAre;

// The front view is cut by the plane at this y.
Drawing views_with_section(double y) {
  Drawing pattern = outside_views({"front", "top", "right"});
  pattern.views[0].cutting_planes = {{.depth = -y}};
  return pattern;
}

Answer first_for(const cad::Solid& solid, const Drawing& pattern) {
  Outcome outcome = solve(cad::project_like(solid, pattern), {.route = Route::curved});
  const Answer* first = outcome.next();
  if (first == nullptr) throw std::runtime_error("there is no solution");
  return *first;
}

std::vector<std::string> assumed_in(const Answer& answer) {
  std::vector<std::string> messages;
  for (const Assumption& assumption : answer.assumptions) {
    EXPECT_FALSE(assumption.paths.empty());
    messages.push_back(assumption.message);
  }
  return messages;
}

cad::Solid drilled(const cad::Solid& part, const Vec2& place, double radius, double floor) {
  return without(part, rod({place.x(), place.y(), floor}, {place.x(), place.y(), 21}, radius));
}

TEST(Cells, HolesGoThroughUnlessTheirBottomIsShown) {
  const cad::Solid part = drilled(drilled(plate(), {15, 12}, 2.5, -1), {45, 28}, 2.5, -1);
  const Answer first = first_for(part, outside_views({"front", "top"}));
  EXPECT_NEAR(first.part.volume(), part.volume(), 1e-3);
  EXPECT_THAT(assumed_in(first), ElementsAre("2 holes of 5 mm are taken to go through."));
  // From both ends, nothing is left open.
  EXPECT_THAT(assumed_in(first_for(part, outside_views({"front", "top", "bottom"}))),
              ElementsAre());
}

TEST(Cells, AHoleGoesOnBelowItsCountersink) {
  Drawing pattern = outside_views({"front", "top"});
  // The front view shows the slope at a corner.
  const cad::Solid stock =
      without(rod({20, 15, 0}, {20, 15, 19}, 25), rod({20, 15, -1}, {20, 15, 21}, 2));
  const cad::Solid part =
      without(joined(stock, rod({20, 15, 19}, {20, 15, 20}, 25, 24)),
              joined(rod({20, 15, 18}, {20, 15, 19}, 2), rod({20, 15, 19}, {20, 15, 20}, 2, 3)));
  EXPECT_NEAR(first_for(part, pattern).part.volume(), part.volume(), 1e-3);
}

TEST(Cells, EqualHolesAreLikeTheOneThatIsCut) {
  cad::Solid part = plate();
  for (const Vec2& place : {Vec2(15, 12), Vec2(45, 28), Vec2(30, 31)})
    part = drilled(drilled(part, place, 2, 6), place, 4, 15);
  const Answer first = first_for(part, views_with_section(12));
  EXPECT_NEAR(first.part.volume(), part.volume(), 1e-3);
  EXPECT_THAT(assumed_in(first),
              testing::UnorderedElementsAre("2 holes of 4 mm are taken to be 9 mm deep.",
                                            "2 holes of 8 mm are taken to be 5 mm deep."));
}

TEST(Cells, CountersinksThatAreDrawnOnceAreAllThere) {
  cad::Solid part = plate();
  for (const double y : {10.0, 30.0})
    part = without(drilled(part, {20, y}, 2, -1), rod({20, y, 18}, {20, y, 20}, 2, 4));
  // The front view has one set of lines for both, so either hole could end at its countersink.
  Drawing pattern = outside_views({"front", "top"});
  pattern.views[0].hidden_lines = HiddenLines::drawn;
  EXPECT_NEAR(first_for(part, pattern).part.volume(), part.volume(), 1e-3);
  pattern.views[1].hidden_lines = HiddenLines::drawn;
  EXPECT_NEAR(first_for(part, pattern).part.volume(), part.volume(), 1e-3);
}

TEST(Cells, TheRimOfAHoleIsBrokenLikeTheOutline) {
  const cad::Solid part = filleted(drilled(plate(), {20, 15}, 5, -1), 1,
                                   [](const Box3& edge) { return edge.min().z() > 19; });
  Outcome outcome =
      solve(cad::project_like(part, outside_views({"front", "top"}), cad::TangentEdges::drawn));
  const Answer* first = outcome.next();
  ASSERT_NE(first, nullptr);
  EXPECT_NEAR(first->part.volume(), part.volume(), 1e-2);
}

TEST(Cells, ABossThatIsAsWideFromTwoSidesIsRound) {
  const cad::Solid part = joined(plate(), rod({25, 18, 20}, {25, 18, 35}, 8));
  EXPECT_NEAR(first_for(part, outside_views({"front", "right"})).part.volume(), part.volume(),
              1e-3);
}

TEST(Cells, ADomeThatIsNoSphereReadsBackFromStep) {
  // The centre of each arc is across the axis, so the dome is a part of a torus that crosses it.
  const double sweep = std::acos(2.0 / 7);
  Drawing drawing = outside_views({"front", "top"});
  drawing.views[0].lines = {{{0, 0}, {10, 0}}, {{0, 0}, {0, 7}}, {{10, 0}, {10, 7}}};
  drawing.views[0].curves = {{Arc{{3, 7}, 7, 0, sweep}},
                             {Arc{{7, 7}, 7, full_turn / 2 - sweep, sweep}}};
  drawing.views[1].curves = {{Arc{{5, 5}, 5, 0, full_turn}}};
  Outcome outcome = solve(drawing, {.route = Route::curved});
  const Answer* first = outcome.next();
  ASSERT_NE(first, nullptr);
  const cad::Solid again = cad::parse_step(first->part.format(PartFormat::step));
  EXPECT_NEAR(again.volume(), 871.907, 1e-2);
  EXPECT_THAT(assumed_in(*first), ElementsAre());
}

TEST(Cells, TheFarSideIsNotScoopedOutToSaveFaces) {
  cad::Solid part = filleted(plate(), 6, [](const Box3& edge) { return edge.sizes().z() > 1; });
  part = filleted(part, 1, [](const Box3& edge) { return edge.sizes().z() < 1; });
  const Answer first = first_for(drilled(part, {20, 15}, 3, -1), outside_views({"front", "top"}));
  EXPECT_NEAR(first.part.volume() / drilled(part, {20, 15}, 3, -1).volume(), 1, 0.01);
}

TEST(Cells, AHoleMayEndLevelWithTheAxisOfAnother) {
  const cad::Solid part =
      without(drilled(plate(), {30, 20}, 4, -1), rod({10, -1, 10}, {10, 20, 10}, 3));
  Drawing pattern = outside_views({"front", "top", "right"});
  pattern.views[2].hidden_lines = HiddenLines::drawn;
  EXPECT_NEAR(first_for(part, pattern).part.volume(), part.volume(), 1e-3);
}

TEST(Cells, EqualHolesFromOppositeSidesAreNoTwins) {
  const cad::Solid part =
      without(drilled(plate(), {15, 12}, 3, 12), rod({45, 28, -1}, {45, 28, 8}, 3));
  Drawing pattern = views_with_section(12);
  pattern.views[1].hidden_lines = pattern.views[2].hidden_lines = HiddenLines::drawn;
  EXPECT_NEAR(first_for(part, pattern).part.volume(), part.volume(), 1e-3);
}

TEST(Cells, ACountersinkOnTheFarSideMayBeCutOffItsAxis) {
  const cad::Solid part =
      without(drilled(plate(), {20, 21}, 3, -1), rod({20, 21, 0}, {20, 21, 3}, 6, 3));
  EXPECT_NEAR(first_for(part, views_with_section(19)).part.volume(), part.volume(), 0.1);
}

// Flat floors, since a torus that is cut off its axis is not proposed.
cad::Solid random_pockets(Dice& dice) {
  cad::Solid part = plate();
  for (const double x : {10.0, 30.0, 50.0}) {
    const double y = dice.between(15, 25);
    const double radius = dice.between(2, 6);
    const double floor = dice.between(-5, 15);
    part = x == 30 ? without(part, slot({x - 3, y}, {x + 3, y}, radius, floor))
                   : drilled(part, {x, y}, radius, floor);
  }
  return part;
}

TEST(Cells, EverySolidListedForARandomPartFits) {
  Dice dice(5);
  for (int round = 0; round < 8; ++round) {
    SCOPED_TRACE(round);
    const Drawing drawing =
        round % 2 == 0
            ? cad::project_like(random_curved_part(dice), outside_views({"front", "top", "right"}))
            : cad::project_like(random_pockets(dice), views_with_section(20));
    Outcome outcome =
        solve(drawing, {.search = {.limit = 3, .effort = 0.1}, .route = Route::curved});
    int listed = 0;
    for (const Answer& answer : outcome) {
      ++listed;
      EXPECT_TRUE(cad::check(cad::solid_of(answer.part), drawing).empty());
    }
    EXPECT_GT(listed, 0);
  }
}

// Every solid on a grid of 2 by 2 by 2 cubes.
std::vector<Solid> small_solids() {
  std::vector<Solid> solids;
  for (unsigned bits = 1; bits < 256; ++bits) {
    std::vector<Vec3> corners;
    for (unsigned i = 0; i < 8; ++i) {
      if ((bits >> i & 1U) != 0) corners.emplace_back(i & 1U, i >> 1U & 1U, i >> 2U);
    }
    solids.push_back(cubes(corners));
  }
  return solids;
}

TEST(Cells, CountAsBruteForceDoesOnASmallGrid) {
  const std::vector<Solid> solids = small_solids();
  Dice dice(3);
  int ambiguous = 0;
  for (int compared = 0; compared < 12;) {
    const Drawing pattern =
        compared % 2 == 0 ? outside_views({"front", "top"}) : views_with_section(0.5);
    const Drawing drawing = project_like(solids[dice.below(solids.size())], pattern);
    // The cubes have no round faces. With a plane of the grid undrawn, wm has no evidence for it.
    auto planes = cad::propose_surfaces(drawing);
    std::erase_if(planes, [](const cad::Surface& surface) {
      return !std::holds_alternative<Plane>(surface.shape);
    });
    if (planes.size() < 9) continue;
    const cad::CurvedStages stages = cad::build_curved_stages(drawing, planes, {});
    ++compared;
    const auto fitting = std::ranges::count_if(
        solids, [&](const Solid& solid) { return check(solid, drawing).empty(); });
    EXPECT_EQ(search::count(stages.problem).value, static_cast<std::uint64_t>(fitting)) << compared;
    ambiguous += fitting > 1 ? 1 : 0;
  }
  EXPECT_GT(ambiguous, 2);
}

}  // namespace
}  // namespace wm::test
