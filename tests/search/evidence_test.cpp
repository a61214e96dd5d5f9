// Blank pieces, fillings and cut faces: what views that show less add to a problem.

#include <gtest/gtest.h>

#include <algorithm>

#include "problems.hpp"
#include "voxels.hpp"
#include "wm/search/decide.hpp"

namespace wm::test {
namespace {

TEST(Evidence, ViewsWithoutHiddenLinesGiveWhatBruteForceGives) {
  std::size_t ambiguous = 0;
  for (unsigned seed = 0; seed < 16; ++seed) {
    Voxels voxels({3, 2, 2});
    for (const unsigned cube : {seed % 12, seed * 5 % 12, seed * seed % 12}) {
      const Voxels::Cell low{static_cast<int>(cube / 4), static_cast<int>(cube / 2 % 2),
                             static_cast<int>(cube % 2)};
      voxels.cut(low, {low[0] + 1, low[1] + 1, low[2] + 1});
    }
    // Costs are not read.
    const DecisionProblem problem = voxels.problem(2 + static_cast<int>(seed % 4), 1);
    const std::vector<Assignment> all = brute_force(problem);
    ASSERT_TRUE(std::ranges::binary_search(all, voxels.assignment())) << "seed " << seed;
    ASSERT_EQ(sorted(list(problem)), all) << "seed " << seed;
    ASSERT_EQ(search::count(problem).value, all.size()) << "seed " << seed;
    ambiguous += all.size() > 1 ? 1 : 0;
  }
  EXPECT_GT(ambiguous, 4U);
}

TEST(Evidence, BlankPiecesAloneDoNotMakeNothingASolid) {
  DecisionProblem problem = Voxels({1, 1, 1}).problem(3);
  for (auto& piece : problem.pieces) piece.blank = true;
  EXPECT_EQ(search::count(problem).value, 0U);
  EXPECT_EQ(search::find_core(problem)->pieces.size(), 1U);
}

TEST(Evidence, AFillingDecidesAHiddenBlock) {
  const Voxels cube({3, 3, 3});
  DecisionProblem problem = cube.problem(6);
  EXPECT_EQ(search::count(problem).value, 2U);
  problem.fillings.push_back({cube.block({1, 1, 1}), false, problem.waivers.add(2.5)});
  ASSERT_EQ(list(problem).size(), 1U);
  EXPECT_FALSE(list(problem)[0].is_solid(cube.block({1, 1, 1})));
  const search::BrokenDemands broken = search::broken_demands(problem, cube.assignment());
  EXPECT_EQ(broken.fillings, std::vector<std::size_t>{0});
  EXPECT_EQ(broken.cost, 2.5);
}

// Were they counted, these would open the cavity and outweigh its six faces.
TEST(Evidence, RankingSkipsCutFacesAndHeedsTwins) {
  Voxels voxels({3, 3, 3});
  const BlockId middle = voxels.block({1, 1, 1});
  DecisionProblem problem = voxels.problem(6);
  for (int i = 0; i < 7; ++i) problem.faces.add({outside_block, middle, {}, 1, false, true});
  problem.twins.push_back({middle, outside_block});
  EXPECT_TRUE(list(problem)[0].is_solid(middle));

  // From above alone, a pit may be a hole, which has fewer faces.
  voxels.cut({1, 1, 2}, {2, 2, 3});
  problem = voxels.problem(3);
  EXPECT_FALSE(list(problem, {.limit = 1})[0].is_solid(middle));
  problem.twins.push_back({middle, voxels.block({2, 2, 2})});
  EXPECT_TRUE(list(problem, {.limit = 1})[0].is_solid(middle));
}

}  // namespace
}  // namespace wm::test
