// The one call, in a program that is not linked with wm::cad.

#include "wm/solve.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/fixtures.hpp"
#include "support/shapes.hpp"
#include "wm/detail/base/assert.hpp"
#include "wm/detail/core/invariants.hpp"
#include "wm/tell_apart.hpp"

namespace wm::test {
namespace {

TEST(Solve, TakesAFileItsBytesOrADrawing) {
  const std::filesystem::path file = fixture("../examples/two-wedges.json");
  const std::string bytes = io::read_file(file);
  for (int way = 0; way < 3; ++way) {
    Outcome outcome = way == 0   ? solve(file)
                      : way == 1 ? solve(FileContent{bytes, "wedges"})
                                 : solve(two_wedges());
    EXPECT_EQ(outcome.status(), Status::unfinished);
    EXPECT_EQ(std::ranges::distance(outcome.begin(), Outcome::end()), 2);
    EXPECT_EQ(outcome.status(), Status::complete);
    EXPECT_EQ(outcome.route(), Route::polyhedral);
  }
}

TEST(Solve, TakesTheFirstReadingThatHasASolutionAndSaysSo) {
  Drawing faulty = two_wedges();
  faulty.views[0].lines.pop_back();
  std::vector<std::size_t> tried;
  const io::Interpretation readings{
      .readings = {{.drawing = faulty, .summary = "likely"},
                   {.drawing = two_wedges(), .summary = "next", .rank = 1},
                   {.drawing = two_wedges(), .summary = "last", .rank = 2}}};
  const Outcome outcome =
      solve(readings, {.on_attempt = [&](const Attempt& attempt, const io::Reading&) {
              tried.push_back(attempt.reading);
            }});
  EXPECT_THAT(tried, testing::ElementsAre(0, 1));
  EXPECT_EQ(outcome.reading()->summary, "next");
  EXPECT_THAT(outcome.reading()->notes, testing::Contains(testing::HasSubstr("another was taken")));
}

TEST(Solve, ASpentBudgetEndsTheListAndIsNoError) {
  Outcome outcome =
      solve(two_wedges(), {.search = {.budget = Budget::of(std::chrono::seconds(0))}});
  EXPECT_EQ(outcome.next(), nullptr);
  EXPECT_EQ(outcome.status(), Status::deadline);
  EXPECT_FALSE(outcome.count().exact());
}

TEST(Solve, SaysWhatNeedsTheKernel) {
  EXPECT_THAT([] { (void)solve(fixture("../examples/bearing.dxf")); },
              testing::ThrowsMessage<UnsupportedError>(testing::HasSubstr("needs wm::cad")));
}

TEST(Solve, TheFurtherViewLeavesOneOfTwoSolutions) {
  Drawing drawing = two_wedges();
  Outcome outcome = solve(drawing);
  const Part first = outcome.next()->part;
  const Part second = outcome.next()->part;
  const std::optional<FurtherView> further = tell_apart(first, second, drawing);
  ASSERT_TRUE(further);
  drawing.views.push_back(first.project_like({{further->view}}).views.front());
  EXPECT_THAT(first.check(drawing), testing::IsEmpty());
  EXPECT_THAT(second.check(drawing), testing::Not(testing::IsEmpty()));
  EXPECT_FALSE(tell_apart(first, first, drawing));
}

TEST(Invariants, CatchBrokenTopology) {
  if (!detail::assertions_enabled) GTEST_SKIP() << "this build has no assertions";
  Stages stages = build_stages(two_wedges());
  stages.wireframe.edges.push_back(stages.wireframe.edges.front());
  EXPECT_THROW(detail::assert_topology(stages.wireframe), detail::BrokenInvariant);
  stages.faces.faces.front().loops.front().pop_back();
  EXPECT_THROW(detail::assert_topology(stages.faces), detail::BrokenInvariant);
  std::swap(stages.blocks.blocks.front().shells, stages.blocks.blocks.back().shells);
  EXPECT_THROW(detail::assert_topology(stages.blocks), detail::BrokenInvariant);
  Solid open = cubes({Vec3::Zero()});
  open.faces.pop_back();
  EXPECT_THROW(detail::assert_topology(open), detail::BrokenInvariant);
}

}  // namespace
}  // namespace wm::test
