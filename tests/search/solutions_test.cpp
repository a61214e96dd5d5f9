#include "wm/search/solutions.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>

#include "families.hpp"
#include "problems.hpp"
#include "wm/stages.hpp"

namespace wm::test {
namespace {

using search::Order;

TEST(Solutions, AreThoseOfBruteForceInEitherOrder) {
  int solvable = 0;
  for (unsigned seed = 0; seed < 480; ++seed) {
    const DecisionProblem problem = small_random_problem(seed);
    search::Options options = varied_options(seed);
    const std::vector<Assignment> expected = brute_force(problem, options);
    if (!expected.empty()) ++solvable;
    ASSERT_EQ(sorted(list(problem, options)), expected) << "seed " << seed;
    options.order = Order::search;
    ASSERT_EQ(sorted(list(problem, options)), expected) << "seed " << seed;
  }
  EXPECT_GT(solvable, 200);
  EXPECT_LT(solvable, 470);
}

TEST(Solutions, AreThoseOfBruteForceWhereTheSearchBranchesAboveItsTables) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    const DecisionProblem problem = random_problem(seed, 16);
    ASSERT_EQ(sorted(list(problem, {.order = Order::search})), brute_force(problem)) << seed;
  }
}

TEST(Solutions, OfAGridAreThoseOfBruteForceUnderEachFilter) {
  const DecisionProblem problem = build_stages(families::grid(3, 2, 2)).problem;
  for (unsigned seed = 0; seed < 8; ++seed) {
    const search::Options options = varied_options(seed);
    EXPECT_EQ(sorted(list(problem, options)), brute_force(problem, options)) << "seed " << seed;
  }
}

TEST(Solutions, AreAllFoundWhenLearningCutsDeadEndsShort) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    const DecisionProblem problem = random_clauses(seed, 90, 365);
    const search::Count counted = search::count(problem);
    const search::Summary visited =
        search::enumerate(problem, {}, [&](const Assignment& solution, unsigned) {
          if (solution.words()[0] % 61 != 0) return;
          EXPECT_TRUE(search::is_solution(problem, solution));
        });
    EXPECT_EQ(counted.value, visited.solutions) << "seed " << seed;
  }
}

TEST(Solutions, OfAProblemTooHardForBacktrackingAreFound) {
  const DecisionProblem problem = random_clauses(1, 400, 1450);
  const std::vector<Assignment> found = list(problem, {.limit = 50, .order = Order::search});
  ASSERT_EQ(found.size(), 50U);
  for (const Assignment& solution : found) EXPECT_TRUE(search::is_solution(problem, solution));
}

TEST(Solutions, SayWhetherTheListIsComplete) {
  const DecisionProblem problem = build_stages(families::octahedra(1)).problem;
  for (const Order order : {Order::ranked, Order::search}) {
    for (const std::uint64_t limit : {0, 34, 35, 36}) {
      search::Solutions solutions(problem, {.limit = limit, .order = order});
      EXPECT_EQ(solutions.status(), Status::unfinished);
      std::uint64_t given = 0;
      while (solutions.next() != nullptr) ++given;
      EXPECT_EQ(given, std::min<std::uint64_t>(limit, 35));
      EXPECT_EQ(solutions.status(), limit < 35 ? Status::limit : Status::complete);
      EXPECT_EQ(solutions.next(), nullptr);
      EXPECT_EQ(solutions.quick_count().value, 35U);
    }
  }
}

TEST(Solutions, EndWhenCancelled) {
  const DecisionProblem problem = build_stages(families::octahedra(3)).problem;
  for (const Order order : {Order::ranked, Order::search}) {
    std::stop_source source;
    search::Solutions solutions(problem, {.order = order, .budget = {.stop = source.get_token()}});
    EXPECT_NE(solutions.next(), nullptr);
    source.request_stop();
    EXPECT_EQ(solutions.next(), nullptr);
    EXPECT_EQ(solutions.status(), Status::cancelled);
  }
}

TEST(Solutions, AreDividedAmongShardsWithoutOverlap) {
  const DecisionProblem problem = build_stages(families::grid(4, 3, 2)).problem;
  for (const Order order : {Order::ranked, Order::search}) {
    std::vector<Assignment> joined;
    for (std::uint32_t index = 0; index < 3; ++index) {
      const search::Options options{.order = order, .shard = {index, 3}, .effort = 0.002};
      const std::vector<Assignment> part = list(problem, options);
      EXPECT_GT(part.size(), 1706U / 5);
      EXPECT_EQ(search::count(problem, options).value, part.size());
      joined.insert(joined.end(), part.begin(), part.end());
    }
    EXPECT_EQ(sorted(joined), sorted(list(problem)));
  }
}

TEST(Solutions, ThatAreFewerThanTheShardsAreStillGivenOnce) {
  for (unsigned seed = 0; seed < 48; ++seed) {
    const DecisionProblem problem = small_random_problem(seed);
    search::Options options = varied_options(seed);
    std::vector<Assignment> joined;
    for (options.shard = {0, 5}; options.shard.index < 5; ++options.shard.index) {
      for (const Assignment& solution : list(problem, options)) joined.push_back(solution);
    }
    ASSERT_EQ(sorted(joined), brute_force(problem, options)) << "seed " << seed;
  }
}

TEST(Enumerate, GivesSearchOrderOnOneThreadAndTheSameSetOnSeveral) {
  for (const Drawing& drawing : {families::grid(4, 3, 2), families::octahedra(2)}) {
    const DecisionProblem problem = build_stages(drawing).problem;
    const auto visit_on = [&](unsigned threads) {
      std::vector<std::vector<Assignment>> found(threads);
      const search::Summary summary = search::enumerate(
          problem, {.threads = threads},
          [&](const Assignment& solution, unsigned thread) { found[thread].push_back(solution); });
      std::vector<Assignment> all;
      for (const auto& some : found) all.insert(all.end(), some.begin(), some.end());
      EXPECT_EQ(summary.solutions, all.size());
      EXPECT_EQ(summary.status, Status::complete);
      return all;
    };
    const std::vector<Assignment> expected = list(problem, {.order = Order::search});
    EXPECT_EQ(visit_on(1), expected);
    EXPECT_EQ(sorted(visit_on(3)), sorted(expected));
  }
}

TEST(Enumerate, ReportsProgressUntilItIsCancelled) {
  const DecisionProblem problem = build_stages(families::octahedra(20)).problem;
  for (const unsigned threads : {1U, 2U}) {
    std::stop_source source;
    std::uint64_t reported = 0;
    search::Options options{.threads = threads, .budget = {.stop = source.get_token()}};
    options.progress = [&](const search::Progress& progress) {
      reported = progress.statistics.solutions;
      if (reported > 0) source.request_stop();
    };
    const search::Summary summary = search::enumerate(problem, options);
    EXPECT_EQ(summary.status, Status::cancelled);
    EXPECT_GE(summary.solutions, reported);
    EXPECT_EQ(summary.statistics.variables, 160U);
    EXPECT_EQ(summary.statistics.components, 20U);
  }
}

TEST(Enumerate, PassesOnAnExceptionFromAnyThread) {
  const DecisionProblem problem = build_stages(families::octahedra(20)).problem;
  const auto fail = [](const Assignment&, unsigned thread) {
    if (thread == 1) throw std::logic_error("from the visitor");
  };
  EXPECT_THROW(search::enumerate(problem, {.threads = 2}, fail), std::logic_error);
}

}  // namespace
}  // namespace wm::test
