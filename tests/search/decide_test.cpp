#include "wm/search/decide.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "problems.hpp"

namespace wm::test {
namespace {

using search::BlockState;

DecisionProblem with_pieces(const DecisionProblem& problem, const std::vector<std::size_t>& kept) {
  DecisionProblem result = problem;
  result.pieces.clear();
  for (const std::size_t piece : kept) result.pieces.push_back(problem.pieces[piece]);
  return result;
}

TEST(Decide, AgreesWithBruteForce) {
  for (unsigned seed = 2000; seed < 2384; ++seed) {
    SCOPED_TRACE(seed);
    const DecisionProblem problem = small_random_problem(seed);
    const search::Options options = varied_options(seed);
    const std::vector<Assignment> all = brute_force(problem, options);
    const auto found = search::find_solution(problem, options);
    const auto states = search::block_states(problem, options);
    ASSERT_EQ(found.has_value(), !all.empty());
    ASSERT_EQ(states.has_value(), !all.empty());
    ASSERT_EQ(search::find_core(problem, options).has_value(), all.empty());
    if (all.empty()) continue;
    ASSERT_TRUE(std::ranges::binary_search(all, *found));
    for (const BlockId block : problem.volumes.ids()) {
      const auto solid = std::ranges::count_if(all, [&](auto& one) { return one.is_solid(block); });
      ASSERT_EQ((*states)[block] == BlockState::hole, solid == 0);
      ASSERT_EQ((*states)[block] == BlockState::solid, solid == std::ssize(all));
    }
  }
}

TEST(Decide, FindsCoresInWhichEachPieceIsNeeded) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    const DecisionProblem problem = random_clauses(seed, 7, 90);
    const auto core = search::find_core(problem);
    ASSERT_TRUE(core && core->minimal && !core->pieces.empty());
    EXPECT_TRUE(brute_force(with_pieces(problem, core->pieces)).empty());
    for (const std::size_t piece : core->pieces) {
      std::vector<std::size_t> rest = core->pieces;
      std::erase(rest, piece);
      EXPECT_FALSE(brute_force(with_pieces(problem, rest)).empty());
    }
  }
}

// These take thousands of conflicts, so that learned clauses are forgotten on the way.
TEST(Decide, SettlesHardProblems) {
  int solvable = 0;
  for (unsigned seed = 0; seed < 3; ++seed) {
    const DecisionProblem problem = random_clauses(seed, 160, 680);
    const auto found = search::find_solution(problem);
    if (!found) continue;
    ++solvable;
    EXPECT_TRUE(search::is_solution(problem, *found));
  }
  EXPECT_EQ(solvable, 2);  // As clasp finds.
}

TEST(Decide, ThrowsRatherThanGuessWhenTheBudgetIsGone) {
  const DecisionProblem problem = small_random_problem(80);
  const search::Options options{.budget = cancelled_budget()};
  EXPECT_THROW((void)search::find_solution(problem, options), Interrupted);
  EXPECT_THROW((void)search::block_states(problem, options), Interrupted);
  EXPECT_THROW((void)search::find_core(problem, options), Interrupted);
}

}  // namespace
}  // namespace wm::test
