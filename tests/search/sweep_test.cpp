// The sweep by itself, against the counter that branches. They share only the formula.

#include "wm/detail/search/sweep.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "families.hpp"
#include "problems.hpp"
#include "voxels.hpp"
#include "wm/detail/search/plan.hpp"
#include "wm/stages.hpp"

namespace wm::test {
namespace {

namespace inner = search::detail;
using SweepInputs = std::vector<inner::Variable>;

// A problem as one part.
struct Swept {
  explicit Swept(const DecisionProblem& problem)
      : plan(inner::make_plan(problem, options, meter)), part(inner::whole(plan.formula)) {}

  [[nodiscard]] bool is_trivial() const { return plan.cubes.empty() || part.inputs.empty(); }

  search::Natural by_branching() {
    search::Natural count;
    inner::Counter(plan.formula, meter).add_count(part, {}, count);
    return count;
  }

  search::Natural by_sweep(const inner::SweepSettings& settings = {}) {
    inner::Sweep sweep(plan.formula, part, settings);
    for (std::uint64_t steps = 1000; !sweep.is_done() && !sweep.has_failed(); steps *= 2) {
      sweep.run(steps, meter);
    }
    EXPECT_TRUE(sweep.is_done());
    return sweep.count();
  }

  [[nodiscard]] SweepInputs shuffled_inputs(unsigned seed) const {
    SweepInputs order(part.inputs.size());
    std::iota(order.begin(), order.end(), 0U);
    std::ranges::shuffle(order, std::mt19937(seed));
    return order;
  }

  // The count, and the states in all.
  std::pair<search::Natural, std::size_t> in_order(
      const SweepInputs& order, const std::vector<inner::Automorphism>& group = {}) {
    const inner::SweepProgram program(inner::SweepRules(plan.formula, part), order, group);
    inner::Frontier frontier(program, 1);
    std::size_t states = 0;
    while (!frontier.is_done()) states += frontier.advance(meter);
    return {frontier.count(), states};
  }

  std::vector<inner::Automorphism> symmetries() {
    return inner::find_automorphisms(inner::SweepRules(plan.formula, part), 100'000'000, meter);
  }

  search::Options options;
  inner::Monitor monitor{options};
  inner::Meter meter{monitor};
  inner::Plan plan;
  inner::Part part;
};

SweepInputs with_orbits_together(const SweepInputs& order, const inner::Automorphism& symmetry) {
  SweepInputs gathered;
  for (inner::Variable input : order) {
    for (; std::ranges::count(gathered, input) == 0; input = inner::variable_of(symmetry[input])) {
      gathered.push_back(input);
    }
  }
  return gathered;
}

// The problems have blank pieces, optional edges, fillings and long rings.
TEST(Sweep, AgreesWithBranchingInAnyOrder) {
  int swept_problems = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Swept swept(random_problem(seed, 4 + seed % 19));
    if (swept.is_trivial()) continue;
    ++swept_problems;
    const search::Natural expected = swept.by_branching();
    ASSERT_EQ(swept.in_order(swept.shuffled_inputs(seed)).first, expected) << "seed " << seed;
    ASSERT_EQ(swept.by_sweep(), expected) << "seed " << seed;
  }
  EXPECT_GT(swept_problems, 200);
}

TEST(Sweep, AgreesWithBranchingOnViewsWithoutHiddenLines) {
  int swept_problems = 0;
  for (unsigned seed = 0; seed < 24; ++seed) {
    Swept swept(Voxels::machined(seed, {4, 3, 3}, 3).problem(2 + static_cast<int>(seed % 2)));
    if (swept.is_trivial()) continue;
    ++swept_problems;
    ASSERT_EQ(swept.by_sweep(), swept.by_branching()) << "seed " << seed;
  }
  EXPECT_GT(swept_problems, 12);
}

// So many clauses need states of several words.
TEST(Sweep, AgreesWithBranchingOnWideStates) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    DecisionProblem problem = random_clauses(seed, 16, 80 + 30 * seed);
    const DecisionProblem more = random_clauses(seed + 100, 16, problem.pieces.size());
    for (std::size_t i = 0; i < problem.pieces.size(); ++i) {
      for (const auto& other : more.pieces[i].candidates) {
        problem.pieces[i].candidates.push_back(other);
      }
    }
    Swept swept(problem);
    ASSERT_EQ(swept.in_order(swept.shuffled_inputs(seed)).first, swept.by_branching()) << seed;
  }
}

TEST(Sweep, CarriesPastSixtyFourBits) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    Swept swept(random_clauses(seed, 150 + 50 * seed, 50));
    const search::Natural expected = swept.by_branching();
    ASSERT_GT(expected.to_string().size(), 40U);
    ASSERT_EQ(swept.by_sweep(), expected) << "seed " << seed;
  }
}

TEST(Sweep, CountsTheSameOnThreadsAndWithRowsSetAside) {
  Swept swept(build_stages(families::grid(3, 3, 3)).problem);
  EXPECT_EQ(swept.by_sweep({.threads = 3, .folds = false}), 722086U);
  EXPECT_EQ(swept.by_sweep({.threads = 2, .folds = false, .most_bytes = 400'000}), 722086U);
  EXPECT_EQ(swept.by_sweep({.most_bytes = 200'000}), 722086U);
}

TEST(Sweep, LeavesAPartToTheCounterWhenMemoryIsShort) {
  Swept swept(build_stages(families::grid(4, 4, 2)).problem);
  inner::Counter counter(swept.plan.formula, swept.meter);
  inner::PartCount count;
  inner::count_by_turns(swept.plan.formula, swept.part, {.most_bytes = 64}, counter, swept.meter,
                        count);
  EXPECT_FALSE(count.exact);
  EXPECT_GT(count.value, 0U);
  EXPECT_LE(count.value, 45496U);
}

TEST(Sweep, ThatDropsStatesGivesALowerBound) {
  Swept swept(build_stages(families::grid(3, 3, 3)).problem);
  const inner::Sweep sweep(swept.plan.formula, swept.part, {});
  const search::Natural narrow = sweep.narrow_count(1'000'000, swept.meter);
  EXPECT_GT(narrow, 1000U);
  EXPECT_LT(narrow, 722086U);
  EXPECT_EQ(sweep.narrow_count(1'000'000'000, swept.meter), 722086U);
}

TEST(Sweep, FindsTheSymmetriesOfAGridAndMergesByThem) {
  EXPECT_EQ(Swept(build_stages(families::grid(5, 4, 3)).problem).symmetries().size(), 7U);
  Swept cube(build_stages(families::grid(3, 3, 3)).problem);
  const std::vector<inner::Automorphism> group = cube.symmetries();
  ASSERT_EQ(group.size(), 47U);
  SweepInputs order(27);
  std::iota(order.begin(), order.end(), 0U);
  const auto plain = cube.in_order(order);
  const auto folded = cube.in_order(order, group);
  EXPECT_EQ(folded.first, 722086U);
  EXPECT_LT(2 * folded.second, plain.second);
}

// Each clause comes with its image under a swap of neighbouring blocks, or under one that also
// exchanges solid and hole.
TEST(Sweep, MergesBySymmetryWithoutChangingTheCount) {
  int merged = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    DecisionProblem problem = random_clauses(seed, 20, 10 + seed / 2);
    for (DecisionProblem::Piece piece : std::vector(problem.pieces)) {
      for (auto& candidate : piece.candidates) {
        candidate.edge = EdgeId{candidate.edge.index() ^ (2 + seed % 2)};
      }
      problem.pieces.push_back(piece);
    }
    Swept swept(problem);
    const std::vector<inner::Automorphism> group = swept.symmetries();
    if (group.empty()) continue;
    const SweepInputs order = with_orbits_together(swept.shuffled_inputs(seed), group.back());
    const auto folded = swept.in_order(order, group);
    ASSERT_EQ(folded.first, swept.by_branching()) << "seed " << seed;
    merged += folded.second < swept.in_order(order).second ? 1 : 0;
  }
  EXPECT_GT(merged, 15);
}

}  // namespace
}  // namespace wm::test
