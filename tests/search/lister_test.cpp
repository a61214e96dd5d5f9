// Long lists come from a diagram, once that is built. depth_first() never uses one.

#include <gtest/gtest.h>

#include <algorithm>
#include <mutex>

#include "families.hpp"
#include "problems.hpp"
#include "wm/search/depth_first.hpp"
#include "wm/stages.hpp"
#include "wm/symmetry.hpp"

namespace wm::test {
namespace {

std::vector<Assignment> by_depth_first(const DecisionProblem& problem,
                                       const search::Options& options = {}) {
  std::vector<Assignment> all;
  search::depth_first(problem, options, [&](const Assignment& each) { all.push_back(each); });
  return all;
}

// Only a sweep has cache hits in listing.
bool lists_from_a_diagram(const DecisionProblem& problem, const search::Options& options = {}) {
  std::vector<Assignment> all;
  std::mutex mutex;
  const search::Summary summary =
      search::enumerate(problem, options, [&](const Assignment& each, unsigned) {
        const std::scoped_lock lock(mutex);
        all.push_back(each);
      });
  EXPECT_EQ(summary.solutions, all.size());
  if (options.threads == 1) {
    EXPECT_TRUE(all == by_depth_first(problem, options));
  } else {
    EXPECT_TRUE(sorted(all) == sorted(by_depth_first(problem, options)));
  }
  return summary.statistics.cache_hits > 0;
}

TEST(Lister, KeepsTheSearchOrder) {
  EXPECT_TRUE(lists_from_a_diagram(build_stages(families::three_x(1)).problem));
  const DecisionProblem grid = build_stages(families::grid(10, 2, 2)).problem;
  EXPECT_TRUE(lists_from_a_diagram(grid));
  EXPECT_TRUE(lists_from_a_diagram(grid, {.limit = 5000}));
  EXPECT_TRUE(list(grid, {.order = search::Order::search}) == by_depth_first(grid));
}

TEST(Lister, KeepsTheSearchOrderOfRandomProblems) {
  int diagrams = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const search::Options options{.limit = 10'000, .shard = {seed % 3 / 2, 1 + seed % 3}};
    diagrams += lists_from_a_diagram(random_clauses(seed, 26, 60 + seed), options) ? 1 : 0;
    diagrams += lists_from_a_diagram(random_problem(seed, 40), options) ? 1 : 0;
  }
  EXPECT_GT(diagrams, 20);
}

TEST(Lister, ServesShardsThreadsAndOrbits) {
  const Stages stages = build_stages(families::grid(10, 2, 2));
  EXPECT_TRUE(lists_from_a_diagram(stages.problem, {.shard = {1, 3}}));
  EXPECT_TRUE(lists_from_a_diagram(stages.problem, {.threads = 3}));
  search::Options options;
  for (const Symmetry& symmetry : find_symmetries(stages)) {
    options.symmetries.push_back(symmetry.blocks);
  }
  EXPECT_TRUE(lists_from_a_diagram(stages.problem, options));
}

}  // namespace
}  // namespace wm::test
