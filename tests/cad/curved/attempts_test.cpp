// What solve() does when an attempt fails inside wm.

#include <gmock/gmock.h>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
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
  double unreached_share() override { return real_->unreached_share(); }
  [[nodiscard]] std::size_t work() const override { return real_->work(); }
  [[nodiscard]] bool had_all_faces() const override { return real_->had_all_faces(); }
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
  explicit FailingKernel(int failures) : failures_(failures) {}

  [[nodiscard]] Part adopt(const Solid& solid) const override { return real_->adopt(solid); }

  [[nodiscard]] PartFile parse(std::string_view bytes, PartFormat format, const std::string& file,
                               const Budget& budget) const override {
    return real_->parse(bytes, format, file, budget);
  }

  [[nodiscard]] std::unique_ptr<detail::Workbench> open(
      const io::Reading& reading, const SolveOptions& options) const override {
    return std::make_unique<FailingWorkbench>(real_->open(reading, options), failures_);
  }

private:
  const Kernel* real_ = detail::find_kernel({}, "a test");
  int failures_;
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

TEST(Attempts, BuildingASolidHeedsTheBudget) {
  const cad::CurvedStages stages = cad::build_curved_stages(cad::project(bored_plate()));
  const Assignment found = search::find_solution(stages.problem).value();
  const Budget spent{.deadline = Budget::Clock::now()};
  EXPECT_THROW((void)cad::build_solid(stages.blocks, found, spent), Interrupted);
}

}  // namespace
}  // namespace wm::test
