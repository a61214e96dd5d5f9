// The closest solid of a drawing with slips.

#include <gtest/gtest.h>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "wm/cad/part.hpp"
#include "wm/cad/projection.hpp"
#include "wm/search/rules.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

cad::Solid notched_plate() {
  return without(without(plate(), block({40, -1, 12}, {61, 41, 21})),
                 rod({15, 22, 5}, {15, 22, 21}, 4));
}

TEST(Repair, NamesEachKindOfSlip) {
  using Kind = Correction::Kind;
  for (const Kind kind : {Kind::missing, Kind::stray, Kind::wrong_visibility, Kind::moved}) {
    SCOPED_TRACE(static_cast<int>(kind));
    Drawing drawing = cad::project(notched_plate());
    std::vector<Line>& lines = drawing.views[0].lines;
    const auto wall = std::ranges::find_if(lines, [](const Line& line) {
      return std::abs(line.from.x() - 11) + std::abs(line.to.x() - 11) < 1e-6;
    });
    ASSERT_NE(wall, lines.end());
    if (kind == Kind::wrong_visibility) wall->visibility = Visibility::visible;
    if (kind == Kind::moved) wall->from.x() = wall->to.x() = 10.6;
    if (kind == Kind::missing) lines.erase(wall);
    if (kind == Kind::stray) lines.push_back({{25, 3}, {33, 9}, Visibility::visible});

    EXPECT_EQ(solve(drawing).next(), nullptr);
    Outcome outcome = solve(drawing, {.repair = true});
    const Answer* closest = outcome.next();
    ASSERT_TRUE(closest != nullptr && outcome.is_closest());
    EXPECT_NEAR(closest->part.volume(), notched_plate().volume(), 1e-3);
    ASSERT_EQ(closest->corrections.size(), 1);
    EXPECT_EQ(closest->corrections[0].kind, kind);
    EXPECT_EQ(closest->corrections[0].view, 0);
  }
}

TEST(Repair, AMissingLineOfTheOutlineDoesNotOpenThePart) {
  Drawing drawing = cad::project(notched_plate());
  std::erase_if(drawing.views[1].lines, [](const Line& line) {
    return std::abs(line.from.y()) + std::abs(line.to.y()) < 1e-6;
  });
  Outcome outcome = solve(drawing, {.repair = true});
  const Answer* closest = outcome.next();
  ASSERT_TRUE(closest != nullptr && outcome.is_closest());
  EXPECT_NEAR(closest->part.volume(), notched_plate().volume(), 1e-3);
}

// Undoing the damage takes one waiver of the dearest kind at most.
TEST(Repair, CostsNoMoreThanUndoingRandomDamage) {
  Dice dice(7);
  int repaired = 0;
  for (int round = 0; round < 6; ++round) {
    SCOPED_TRACE(round);
    Drawing drawing = cad::project(random_curved_part(dice));
    std::vector<Line>& lines = drawing.views[dice.below(3)].lines;
    const auto line = lines.begin() + dice.below(lines.size());
    if (round % 2 == 0) {
      lines.erase(line);
    } else {
      const bool hidden = line->visibility == Visibility::hidden;
      line->visibility = hidden ? Visibility::visible : Visibility::hidden;
    }
    Outcome outcome = solve(drawing, {.route = Route::curved, .repair = true});
    const Answer* answer = outcome.next();
    ASSERT_NE(answer, nullptr);
    if (!outcome.is_closest()) continue;
    ++repaired;
    const DecisionProblem& problem = outcome.problem();
    EXPECT_LE(search::broken_demands(problem, answer->assignment).cost,
              std::ranges::max(problem.waivers));
    EXPECT_FALSE(answer->corrections.empty());
    const cad::Solid solid = cad::solid_of(answer->part);
    EXPECT_FALSE(cad::check(solid, drawing).empty());
    EXPECT_TRUE(cad::check(solid, corrected_drawing(answer->part, drawing)).empty());
  }
  EXPECT_GT(repaired, 2);
}

}  // namespace
}  // namespace wm::test
