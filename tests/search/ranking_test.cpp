#include <gtest/gtest.h>

#include <algorithm>
#include <tuple>

#include "families.hpp"
#include "problems.hpp"
#include "wm/reconstruct.hpp"

namespace wm::test {
namespace {

// Measured on the built solid, which shares no code with the ranking.
auto demerits(const Solid& solid) {
  const bool plain = solid.is_connected() && solid.is_manifold();
  const auto cavities = std::ranges::count_if(solid.shells, &Solid::Shell::cavity);
  return std::tuple{!solid.is_connected(), !solid.is_manifold(), plain ? cavities : 0,
                    plain ? solid.faces.size() : 0, plain ? solid.edges.size() : 0};
}

TEST(Ranking, SortsEverySolutionWhenTheyAreFew) {
  for (const Drawing& drawing : {families::octahedra(1), families::grid(3, 2, 2)}) {
    Reconstruction solids = reconstruct(drawing, {.search = {.limit = 300}});
    std::vector<decltype(demerits(Solid{}))> order;
    for (const Solid& solid : solids) order.push_back(demerits(solid));
    EXPECT_TRUE(solids.order_is_exact());
    EXPECT_TRUE(std::ranges::is_sorted(order));
    EXPECT_LT(order.front(), order.back());
  }
}

TEST(Ranking, TakesTwoRectanglesForABoxBeforeAWedge) {
  Drawing drawing = families::grid(1, 1, 1);
  drawing.views.pop_back();
  std::vector<std::size_t> faces;
  for (const Solid& solid : reconstruct(drawing)) faces.push_back(solid.faces.size());
  ASSERT_GE(faces.size(), 5U);
  EXPECT_EQ(faces[0], 6U);
  EXPECT_EQ(faces[1], 5U);
}

TEST(Ranking, FindsTheSimplestSolidAmongVeryMany) {
  Reconstruction solids = reconstruct(families::octahedra(20));
  const Solid& first = *solids.next();
  EXPECT_FALSE(solids.order_is_exact());
  EXPECT_TRUE(first.is_manifold());
  EXPECT_EQ(first.faces.size(), 20U * 8);
  EXPECT_NEAR(first.volume(), 20 * 4.0 / 3, 1e-9);

  EXPECT_EQ(reconstruct(families::three_x(1)).next()->faces.size(), 4U);  // A tetrahedron.
}

TEST(Ranking, GivesUpFacesForBlocksThatAreWorthThem) {
  // The solutions of the first are all compared; those of the second are too many.
  for (const Drawing& drawing : {families::grid(3, 2, 2), families::grid(4, 4, 3)}) {
    DecisionProblem problem = build_stages(drawing).problem;
    const Assignment plainest = *search::Solutions(problem, {.effort = 0.1}).next();
    BlockId hole{1};
    while (plainest.is_solid(hole)) hole = BlockId{hole.index() + 1};
    problem.worths.resize(problem.block_count());
    problem.worths[hole] = 100;
    EXPECT_TRUE(search::Solutions(problem, {.effort = 0.1}).next()->is_solid(hole));
  }
}

TEST(Ranking, WithLittleEffortStillListsEachSolutionOnceAndAlwaysAlike) {
  for (unsigned seed = 48; seed < 96; ++seed) {
    const DecisionProblem problem = small_random_problem(seed);
    search::Options options = varied_options(seed);
    options.effort = seed % 3 * 1e-4;
    const std::vector<Assignment> found = list(problem, options);
    ASSERT_EQ(sorted(found), brute_force(problem, options)) << "seed " << seed;
    options.threads = 4;
    ASSERT_EQ(list(problem, options), found) << "seed " << seed;
  }
}

}  // namespace
}  // namespace wm::test
