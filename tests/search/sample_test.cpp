// Order::random and the shares of the blocks, which both rest on a census of the solutions.

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "families.hpp"
#include "problems.hpp"
#include "wm/search/shares.hpp"
#include "wm/stages.hpp"
#include "wm/symmetry.hpp"

namespace wm::test {
namespace {

std::vector<Assignment> drawn(const DecisionProblem& problem, std::optional<std::uint64_t> limit,
                              std::uint64_t seed, search::Options options = {}) {
  options.limit = limit;
  options.order = search::Order::random;
  options.seed = seed;
  return list(problem, options);
}

double share_among(const std::vector<Assignment>& solutions, BlockId block) {
  const auto solid = std::ranges::count_if(
      solutions, [&](const Assignment& each) { return each.is_solid(block); });
  return static_cast<double>(solid) / static_cast<double>(solutions.size());
}

void expect_shares_of(const std::vector<Assignment>& all, const DecisionProblem& problem,
                      const search::Options& options = {}) {
  const auto shares = search::block_shares(problem, options);
  ASSERT_EQ(shares.has_value(), !all.empty());
  if (!shares) return;
  ASSERT_EQ(shares->size(), problem.block_count());
  for (const BlockId block : shares->ids()) {
    const double expected = share_among(all, block);
    ASSERT_NEAR((*shares)[block], expected, expected == 0 || expected == 1 ? 0 : 1e-12);
  }
}

TEST(RandomOrder, ListsEachSolutionOnce) {
  for (unsigned seed = 0; seed < 80; ++seed) {
    const DecisionProblem problem = random_problem(seed, 2 + seed / 8);
    const search::Options options = varied_options(seed);
    ASSERT_EQ(sorted(drawn(problem, {}, seed, options)), brute_force(problem, options)) << seed;
  }
  const DecisionProblem grid = build_stages(families::grid(4, 3, 2)).problem;
  EXPECT_TRUE(sorted(drawn(grid, {}, 1)) == sorted(list(grid, {.order = search::Order::search})));
}

TEST(RandomOrder, DependsOnTheSeedAlone) {
  const DecisionProblem problem = build_stages(families::grid(4, 4, 2)).problem;
  const std::vector<Assignment> ten = drawn(problem, 10, 7);
  EXPECT_EQ(drawn(problem, 10, 7, {.threads = 2}), ten);
  EXPECT_EQ(drawn(problem, 3, 7), std::vector(ten.begin(), ten.begin() + 3));
  EXPECT_NE(drawn(problem, 10, 8), ten);
}

// Chi-squared with 34 degrees of freedom passes 73 once in 10,000 times.
TEST(RandomOrder, StartsWithEachSolutionEquallyOften) {
  const DecisionProblem problem = build_stages(families::octahedra(1)).problem;
  std::map<Assignment, double> times;
  for (std::uint64_t seed = 0; seed < 1400; ++seed) ++times[drawn(problem, 1, seed).at(0)];
  ASSERT_EQ(times.size(), 35U);
  double chi_squared = 0;
  for (const auto& entry : times) chi_squared += (entry.second - 40) * (entry.second - 40) / 40;
  EXPECT_LT(chi_squared, 73);
}

// The bound is 4.5 standard deviations.
TEST(RandomOrder, MeetsTheSharesAmongMoreThanSixtyFourBitsCanCount) {
  const DecisionProblem problem = build_stages(families::grid(60, 2, 2)).problem;
  const std::vector<Assignment> sample = drawn(problem, 2000, 3);
  EXPECT_TRUE(search::is_solution(problem, sample.back()));
  const search::BlockShares shares = search::block_shares(problem).value();
  for (const BlockId block : shares.ids()) {
    EXPECT_NEAR(share_among(sample, block), shares[block], 0.05);
  }
}

TEST(RandomOrder, GivesEachOrbitOnceAndKnowsTheCount) {
  const Stages stages = build_stages(families::grid(4, 3, 2));
  search::Solutions solutions(stages.problem, {.order = search::Order::random, .effort = 0});
  ASSERT_NE(solutions.next(), nullptr);
  EXPECT_TRUE(solutions.quick_count().exact());
  EXPECT_EQ(solutions.quick_count().value, 1706U);

  search::Options options{.order = search::Order::search};
  for (const Symmetry& symmetry : find_symmetries(stages)) {
    options.symmetries.push_back(symmetry.blocks);
  }
  EXPECT_TRUE(sorted(drawn(stages.problem, {}, 5, options)) ==
              sorted(list(stages.problem, options)));
}

TEST(RandomOrder, RefusesShardsAndHeedsTheBudget) {
  const DecisionProblem problem = build_stages(families::grid(6, 6, 6)).problem;
  EXPECT_THROW(drawn(problem, 1, 0, {.shard = {0, 2}}), InputError);
  search::Solutions solutions(problem, {.order = search::Order::random,
                                        .budget = Budget::of(std::chrono::milliseconds(50))});
  EXPECT_EQ(solutions.next(), nullptr);
  EXPECT_EQ(solutions.status(), Status::deadline);
}

TEST(Shares, AgreeWithBruteForce) {
  for (unsigned seed = 0; seed < 96; ++seed) {
    SCOPED_TRACE(seed);
    const DecisionProblem problem = small_random_problem(seed);
    const search::Options options = varied_options(seed);
    expect_shares_of(brute_force(problem, options), problem, options);
  }
}

TEST(Shares, FromADiagramAgreeWithTheList) {
  const DecisionProblem problem = build_stages(families::grid(4, 3, 2)).problem;
  expect_shares_of(list(problem, {.order = search::Order::search}), problem);
}

TEST(Shares, AreLeftOutBeyondTheEffort) {
  const DecisionProblem problem = build_stages(families::grid(4, 4, 2)).problem;
  EXPECT_FALSE(search::quick_block_shares(problem, {.effort = 1e-4}));
  EXPECT_TRUE(search::quick_block_shares(problem) == search::block_shares(problem));
  EXPECT_THROW((void)search::block_shares(problem, {.budget = cancelled_budget()}), Interrupted);
}

}  // namespace
}  // namespace wm::test
