#include "wm/search/count.hpp"

#include <gtest/gtest.h>

#include "families.hpp"
#include "problems.hpp"
#include "wm/stages.hpp"

namespace wm::test {
namespace {

std::string count_of(const Drawing& drawing, const search::Options& options = {}) {
  const search::Count count = search::count(build_stages(drawing).problem, options);
  return (count.exact() ? "" : "at least ") + count.value.to_string();
}

TEST(Count, AgreesWithBruteForce) {
  for (unsigned seed = 1000; seed < 1384; ++seed) {
    const DecisionProblem problem = small_random_problem(seed);
    const search::Options options = varied_options(seed);
    ASSERT_EQ(search::count(problem, options).value, brute_force(problem, options).size()) << seed;
  }
}

TEST(Count, AgreesWithEnumerationOnLargerProblemsAndSeveralThreads) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const DecisionProblem problem = random_problem(seed, 23);
    const std::uint64_t visited = search::enumerate(problem).solutions;
    ASSERT_EQ(search::count(problem).value, visited) << "seed " << seed;
    ASSERT_EQ(search::count(problem, {.threads = 2}).value, visited) << "seed " << seed;
  }
}

// The figures are clasp's, from an exact cut of the bounding box by every possible face plane.
TEST(Count, GivesKnownFigures) {
  EXPECT_EQ(count_of(families::grid(4, 3, 2)), "1706");
  EXPECT_EQ(count_of(families::grid(10, 2, 2), {.threads = 3}), "16238");
  EXPECT_EQ(count_of(families::octahedra(20)), "7609583501588058567047119140625");
  EXPECT_EQ(count_of(families::three_x(10)), "4241960049087527238090665470811975910583476601");
  EXPECT_EQ(count_of(families::three_x(1), {.connected = true, .threads = 2}), "6457");
  EXPECT_EQ(count_of(families::three_x(1), {.manifold = true}), "910");
}

// The counter that branches and the listing both confirm these, in several seconds each.
TEST(Count, GivesKnownFiguresOfWideGrids) {
  EXPECT_EQ(count_of(families::grid(5, 5, 2)), "31283898");
  EXPECT_EQ(count_of(families::grid(3, 3, 4), {.threads = 2}), "149936960");
}

// Of the three solids without an edge of contact, one is a box with a pyramidal pocket whose apex
// touches the inside of the top face.
TEST(Count, TakesAVertexThatTouchesAFaceAsNotManifold) {
  Drawing drawing = families::three_empty_views();
  families::add_path(drawing.views[0], {{0, 0}, {0, 2}, {2, 2}, {2, 0}, {0, 0}, {1, 2}, {2, 0}});
  families::add_path(drawing.views[1], {{0, 0}, {0, 4}, {2, 4}, {2, 0}, {0, 0}, {2, 4}});
  families::add_path(drawing.views[1], {{0, 4}, {2, 0}});
  families::add_path(drawing.views[2], {{0, 0}, {0, 2}, {4, 2}, {4, 0}, {0, 0}, {2, 2}, {4, 0}});
  EXPECT_EQ(count_of(drawing), "15");
  EXPECT_EQ(count_of(drawing, {.manifold = true}), "2");
}

TEST(Count, UnderFiltersDoesNotVisitEverySolution) {
  EXPECT_EQ(count_of(families::octahedra(20), {.manifold = true}), "12157665459056928801");  // 9^20
  EXPECT_EQ(count_of(families::octahedra(20), {.connected = true}), "0");
}

// Turning the grid on its side changes the order of the blocks, and must not change the count.
TEST(Count, OfALongGridIsTheSameInEachDirection) {
  const std::string along_x = count_of(families::grid(60, 2, 2));
  EXPECT_GT(along_x.size(), 20U);
  EXPECT_EQ(count_of(families::grid(2, 2, 60)), along_x);
}

TEST(Count, IsALowerBoundThatRisesWithTheEffort) {
  const DecisionProblem problem = build_stages(families::grid(4, 3, 3)).problem;
  search::Natural previous = 1;
  for (const double effort : {0.0, 0.001, 0.01, 0.02}) {
    const search::Count count = search::Solutions(problem, {.effort = effort}).quick_count();
    EXPECT_EQ(count.status, Status::limit);
    EXPECT_GE(count.value, previous);
    EXPECT_LE(count.value, 149936960U);
    previous = count.value;
  }
  EXPECT_GT(previous, 1000U);
  const search::Count count = search::Solutions(problem, {.effort = 100}).quick_count();
  EXPECT_TRUE(count.exact());
  EXPECT_EQ(count.value, 149936960U);
}

TEST(Count, CutShortNeverClaimsTooMany) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    const DecisionProblem problem = random_clauses(seed, 44, 100 + 8 * seed);
    const search::Natural exact = search::count(problem).value;
    for (const double effort : {1e-4, 1e-3, 1e-2}) {
      ASSERT_LE(search::Solutions(problem, {.effort = effort}).quick_count().value, exact) << seed;
    }
  }
}

TEST(Count, SaysWhyItStopped) {
  const DecisionProblem problem = build_stages(families::grid(6, 6, 6)).problem;
  EXPECT_EQ(search::count(problem, {.budget = cancelled_budget()}).status, Status::cancelled);
  const Budget budget = Budget::of(std::chrono::milliseconds(50));
  EXPECT_EQ(search::count(problem, {.threads = 2, .budget = budget}).status, Status::deadline);
}

}  // namespace
}  // namespace wm::test
