#include "wm/search/closest.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <random>
#include <tuple>

#include "problems.hpp"
#include "voxels.hpp"

namespace wm::test {
namespace {

auto demerits(const DecisionProblem& problem, const Assignment& solid) {
  const bool manifold = search::is_manifold(problem, solid);
  return std::tuple{search::broken_demands(problem, solid).cost,
                    !search::is_connected(problem, solid), !manifold,
                    count_cavities(problem, solid), manifold ? count_faces(problem, solid) : 0};
}

// Every assignment that the options admit, whatever it breaks.
std::vector<Assignment> admitted(DecisionProblem problem, const search::Options& options = {}) {
  problem.pieces.clear();
  problem.fillings.clear();
  for (auto& edge : problem.edges) edge.rule = DecisionProblem::Rule::free;
  return brute_force(problem, options);
}

// Turns a drawn piece into a blank one or the reverse, `count` times.
void damage(DecisionProblem& problem, unsigned seed, int count) {
  std::mt19937 random(seed);
  for (int i = 0; i < count; ++i) {
    auto& piece = problem.pieces[random() % problem.pieces.size()];
    piece.blank = !piece.blank;
  }
}

TEST(Closest, CostsAsLittleAsBruteForceFinds) {
  int repaired = 0;
  int hopeless = 0;
  for (unsigned seed = 0; seed < 240; ++seed) {
    SCOPED_TRACE(seed);
    DecisionProblem problem = random_problem(seed, 2 + seed / 8 % 7);
    std::mt19937 random(seed);
    for (unsigned i = 0; i < 1 + seed % 12; ++i)
      problem.waivers.push_back(0.25 * (1U << (random() % 3 * 4)) + 1);
    const auto any_waiver = [&] {
      return random() % 6 == 0 ? WaiverId{} : WaiverId{random() % problem.waivers.size()};
    };
    problem.fillings.push_back({BlockId{1}, seed % 3 == 0});
    for (auto& filling : problem.fillings) filling.waiver = any_waiver();
    for (auto& piece : problem.pieces) piece.waiver = any_waiver();
    if (!problem.pieces.empty()) damage(problem, seed, 3);
    const search::Options options = varied_options(seed);
    const std::vector<Assignment> all = admitted(problem, options);
    double least = std::numeric_limits<double>::infinity();
    for (const Assignment& one : all) {
      least = std::min(least, search::broken_demands(problem, one).cost);
    }
    const auto closest = search::find_closest(problem, options);
    ASSERT_EQ(closest.has_value(), least != std::numeric_limits<double>::infinity());
    hopeless += closest ? 0 : 1;
    if (!closest) continue;
    repaired += least > 0 ? 1 : 0;
    ASSERT_TRUE(closest->is_cheapest);
    ASSERT_EQ(closest->broken.cost, least);
    ASSERT_TRUE(std::ranges::binary_search(all, closest->assignment));
  }
  EXPECT_GT(repaired, 80);
  EXPECT_GT(hopeless, 10);
}

TEST(Closest, IsTheSimplestAmongTheCheapest) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    DecisionProblem problem = Voxels::machined(seed, {2, 2, 2}, 0).problem(2 + seed % 2, 1);
    damage(problem, seed, 8);
    const auto closest = search::find_closest(problem);
    ASSERT_TRUE(closest && closest->is_simplest && closest->status == Status::complete);
    const auto found = demerits(problem, closest->assignment);
    for (const Assignment& other : admitted(problem)) ASSERT_LE(found, demerits(problem, other));
  }
}

TEST(Closest, CostsNoMoreThanUndoingTheDamage) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const Voxels part = Voxels::machined(seed, {7, 6, 6}, 3);
    DecisionProblem problem = part.problem(3 + seed % 4, 1);
    damage(problem, seed, 1 + static_cast<int>(seed));
    const auto closest = search::find_closest(problem);
    ASSERT_TRUE(closest && closest->is_cheapest);
    EXPECT_LE(demerits(problem, closest->assignment), demerits(problem, part.assignment()));
  }
}

TEST(Closest, IsTheFirstSolutionIfThereIsOne) {
  const DecisionProblem problem = Voxels::machined(1, {6, 6, 6}, 3).problem(3, 1);
  for (const double effort : {0.0, 1.0}) {
    const auto closest = search::find_closest(problem, {.effort = effort});
    ASSERT_TRUE(closest && closest->broken.empty() && closest->is_cheapest);
    EXPECT_EQ(closest->assignment, list(problem, {.limit = 1, .effort = effort})[0]);
  }
}

TEST(Closest, SaysWhenTheEffortOrTheBudgetEndedTheWork) {
  DecisionProblem problem = Voxels::machined(2, {6, 6, 6}, 3).problem(4, 1);
  damage(problem, 2, 30);
  const auto hasty = search::find_closest(problem, {.effort = 0});
  ASSERT_TRUE(hasty);
  EXPECT_FALSE(hasty->is_cheapest || hasty->is_simplest);
  EXPECT_EQ(hasty->status, Status::limit);
  EXPECT_EQ(hasty->broken.cost, search::broken_demands(problem, hasty->assignment).cost);
  EXPECT_THROW((void)search::find_closest(problem, {.budget = cancelled_budget()}), Interrupted);
}

}  // namespace
}  // namespace wm::test
