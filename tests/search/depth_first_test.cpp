#include "wm/search/depth_first.hpp"

#include <gtest/gtest.h>

#include "families.hpp"
#include "problems.hpp"
#include "wm/stages.hpp"

namespace wm::test {
namespace {

search::Choice last_block_as_hole(const search::Node& node) {
  std::size_t block = node.block_count() - 1;
  while (node.state(BlockId{block}) != search::BlockState::undecided) --block;
  return {BlockId{block}, false};
}

// Skips every subtree in which block 1 is solid.
struct Skipper {
  std::vector<Assignment> solutions;
  std::size_t leaves = 0;

  void operator()(const Assignment& solution) { solutions.push_back(solution); }
  bool on_node(const search::Node& node) {
    if (node.state(BlockId{1}) == search::BlockState::solid) return false;
    if (node.is_leaf()) ++leaves;
    return true;
  }
};

TEST(DepthFirst, FollowsTheBranchingRule) {
  for (unsigned seed = 0; seed < 96; ++seed) {
    const DecisionProblem problem = small_random_problem(seed);
    const search::Options options = varied_options(seed);
    std::vector<Assignment> found;
    search::depth_first(
        problem, options, [&](const Assignment& solution) { found.push_back(solution); },
        last_block_as_hole);
    // That rule counts upwards in binary, as brute force does.
    ASSERT_EQ(found, brute_force(problem, options)) << "seed " << seed;
  }
}

TEST(DepthFirst, LetsTheVisitorPruneWithoutChangingTheOrder) {
  const DecisionProblem problem = build_stages(families::grid(4, 3, 2)).problem;
  Skipper skipper;
  const search::Summary summary = search::depth_first(problem, {}, skipper);
  std::vector<Assignment> expected = list(problem, {.order = search::Order::search});
  std::erase_if(expected, [](const Assignment& solution) { return solution.is_solid(BlockId{1}); });
  EXPECT_EQ(skipper.solutions, expected);
  EXPECT_EQ(skipper.leaves, expected.size());
  EXPECT_EQ(summary.status, Status::complete);
  EXPECT_GT(summary.statistics.decisions, expected.size());
  EXPECT_GT(summary.statistics.propagations, summary.statistics.decisions);
  EXPECT_LE(summary.statistics.depth, 24U);
}

TEST(DepthFirst, StopsWhenTheVisitorOrTheLimitSaysSo) {
  const DecisionProblem problem = build_stages(families::octahedra(1)).problem;
  search::Summary summary =
      search::depth_first(problem, {}, [](const Assignment&) { return false; });
  EXPECT_EQ(summary.solutions, 1U);
  EXPECT_EQ(summary.status, Status::unfinished);
  summary = search::enumerate(problem, {.limit = 7, .threads = 2});
  EXPECT_EQ(summary.solutions, 7U);
  EXPECT_EQ(summary.status, Status::limit);
}

TEST(DepthFirst, RefusesARuleThatChoosesADecidedBlock) {
  const DecisionProblem problem = build_stages(families::octahedra(1)).problem;
  const auto stubborn = [](const search::Node&) { return search::Choice{BlockId{1}}; };
  EXPECT_THROW(search::depth_first(problem, {}, Skipper{}, stubborn), InputError);
}

}  // namespace
}  // namespace wm::test
