// What solve() does when an attempt fails inside wm.

#include <gmock/gmock.h>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "solve/cad/lists.hpp"
#include "solve/kernel.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/projection.hpp"
#include "wm/search/decide.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

// The real attempts, but for the first few curved ones.
class FailingWorkbench final : public detail::Workbench {
public:
  FailingWorkbench(std::unique_ptr<Workbench> real, int failures)
      : real_(std::move(real)), failures_(failures) {}

  Axis axis() override { return Axis::none; }
  bool has_rough_curves() override { return real_->has_rough_curves(); }
  double unreached_share() override { return real_->unreached_share(); }
  [[nodiscard]] std::size_t work() const override { return real_->work(); }
  [[nodiscard]] bool may_be_mirrored() const override { return real_->may_be_mirrored(); }
  std::unique_ptr<detail::SolidList> turned() override { return real_->turned(); }
  std::unique_ptr<detail::SolidList> closest(Route route) override { return real_->closest(route); }

  std::unique_ptr<detail::SolidList> curved(const detail::CurvedSettings& settings) override {
    fail_if_due();
    return real_->curved(settings);
  }

  std::unique_ptr<detail::SolidList> on_cells() override {
    fail_if_due();
    return real_->on_cells();
  }

private:
  void fail_if_due() {
    if (failures_-- > 0) throw GeometryError("the kernel gave up");
  }

  std::unique_ptr<Workbench> real_;
  int failures_;
};

class FailingKernel final : public Kernel {
public:
  // The effort starts as if so many faces had been built.
  explicit FailingKernel(int failures, std::size_t faces_built = 0)
      : failures_(failures), faces_built_(faces_built) {}

  [[nodiscard]] Part adopt(const Solid& solid) const override { return real_->adopt(solid); }

  [[nodiscard]] PartFile parse(std::string_view bytes, PartFormat format, const std::string& file,
                               const Budget& budget) const override {
    return real_->parse(bytes, format, file, budget);
  }

  [[nodiscard]] std::unique_ptr<detail::Workbench> open(const io::Reading& reading,
                                                        const SolveOptions& options,
                                                        detail::Effort& effort) const override {
    effort.note(detail::Work::face, faces_built_);
    return std::make_unique<FailingWorkbench>(real_->open(reading, options, effort), failures_);
  }

private:
  const Kernel* real_ = detail::find_kernel({}, "a test");
  int failures_;
  std::size_t faces_built_;
};

cad::Solid bored_plate() {
  return without(plate(), rod({15, 22, -1}, {15, 22, 21}, 4));
}

double first_volume_after(int failures) {
  const FailingKernel kernel(failures);
  Outcome outcome =
      solve(cad::project(bored_plate()), {.kernel = [&](const auto&) { return &kernel; }});
  const Answer* first = outcome.next();
  return first == nullptr ? 0 : first->part.volume();
}

TEST(Attempts, AFailureGoesOnToTheNext) {
  EXPECT_NEAR(first_volume_after(1), bored_plate().volume(), 1e-3);
}

TEST(Attempts, FailuresAreNotPassedOffAsNoSolution) {
  EXPECT_THAT([] { (void)first_volume_after(100); },
              testing::ThrowsMessage<GeometryError>(testing::HasSubstr("the kernel gave up")));
}

TEST(Attempts, EndWhenTheirEffortIsSpentAndSaySo) {
  const FailingKernel kernel(0, 100'000);
  const Drawing drawing = cad::project(bored_plate());
  SolveOptions options{.kernel = [&](const auto&) { return &kernel; }};
  const auto warnings = [&] { return solve(drawing, options).reading()->warnings; };
  EXPECT_THAT(warnings(), testing::Contains(testing::HasSubstr("took the effort allowed")));
  options.search.effort = 10;
  EXPECT_THAT(warnings(), testing::IsEmpty());
}

TEST(Attempts, SpendTheSameOnAnyNumberOfThreads) {
  Dice dice(3);
  const Drawing drawing = cad::project(random_curved_part(dice));
  const auto spent_on = [&](unsigned threads, double limit) {
    detail::Effort effort;
    effort.limit_to(limit);
    const io::Reading reading{.drawing = drawing};
    const SolveOptions options{.curved_threads = threads};
    try {
      (void)detail::find_kernel({}, "a test")->open(reading, options, effort)->curved({});
    } catch (const detail::OutOfEffort&) {
      return -effort.spent();
    }
    return effort.spent();
  };
  const double whole = spent_on(1, 100);
  EXPECT_GT(whole, 0);
  EXPECT_EQ(spent_on(3, 100), whole);
  EXPECT_NEAR(spent_on(3, whole / 10), -whole / 10, 1e-8);
}

TEST(Attempts, AreFewForASlipAmongLinesAndArcs) {
  const auto attempts_with = [](const Curve& stray) {
    Drawing drawing = cad::project(bored_plate());
    drawing.views[0].curves.push_back(stray);
    int count = 0;
    EXPECT_EQ(solve(drawing, {.on_attempt = [&](const auto&, const auto&) { ++count; }}).next(),
              nullptr);
    return count;
  };
  const int with_arc = attempts_with({Arc{{40, 10}, 5, 0, 2}});
  EXPECT_LE(with_arc, 8);
  const Spline spline{.points = {{35, 5}, {38, 15}, {44, 3}, {50, 12}},
                      .knots = {0, 0, 0, 0, 1, 1, 1, 1}};
  EXPECT_GT(attempts_with({spline}), 2 * with_arc);
}

TEST(Attempts, AcceptASeamAmongLinesAndArcs) {
  const cad::Solid part = rod({0, 0, 0}, {0, 0, 30}, 10);
  Drawing drawing = cad::project_like(part, outside_views({"front", "right", "top"}));
  for (View& view : drawing.views) view.hidden_lines = HiddenLines::drawn;
  drawing.views[0].lines.push_back({{0, 0}, {0, 30}, Visibility::visible});
  Outcome outcome = solve(drawing, {.route = Route::curved});
  const Answer* first = outcome.next();
  ASSERT_NE(first, nullptr);
  EXPECT_NEAR(first->part.volume(), part.volume(), 1e-3);
}

TEST(Attempts, AListOnNarrowedSurfacesSaysThatItMayLackSolids) {
  const Drawing drawing = cad::project(bored_plate());
  const SolveOptions options;
  const auto sentences = [&](bool is_narrowed) {
    return detail::curved_list(cad::build_curved_stages(drawing), true, drawing, options, {},
                               is_narrowed)
        ->assumptions();
  };
  const auto warns = testing::Contains(testing::HasSubstr("The list lacks any solid"));
  EXPECT_THAT(sentences(true), warns);
  EXPECT_THAT(sentences(false), testing::Not(warns));
}

TEST(Attempts, BuildingASolidHeedsTheBudget) {
  const cad::CurvedStages stages = cad::build_curved_stages(cad::project(bored_plate()));
  const Assignment found = search::find_solution(stages.problem).value();
  const Budget spent{.deadline = Budget::Clock::now()};
  EXPECT_THROW((void)cad::build_solid(stages.blocks, found, spent), Interrupted);
}

}  // namespace
}  // namespace wm::test
