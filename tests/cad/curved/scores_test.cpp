// Which of the proposed surfaces do the views bear out?

#include <gmock/gmock.h>

#include "cad/curved/parts.hpp"
#include "cad/curved/trials.hpp"
#include "cad/solid/models.hpp"
#include "curved/soft_program.hpp"
#include "solve/cad/selection.hpp"
#include "wm/cad/projection.hpp"
#include "wm/search/decide.hpp"

namespace wm::test {
namespace {

namespace curved = detail::curved;

TEST(SoftProgram, KeepsARowWithTheCheapestUnknownsIfThatIsWorthIt) {
  for (const float price : {0.5F, 10.0F}) {
    curved::SoftProgram program;
    const std::array unknowns{program.add_unknown(), program.add_unknown(), program.add_unknown()};
    const auto [dear, cheap, follower] = unknowns;
    program.set_cost(dear, 3);
    program.set_cost(cheap, 1);
    program.set_cost(follower, 1);
    program.add_row({.target = 1, .price_below = price},
                    std::array{program.add_sum(std::array{dear, cheap})});
    program.add_row({.price_below = 20, .price_above = 20}, std::array{cheap},
                    std::array{follower});
    program.improve(300);
    const float taken = price > 2 ? 1 : 0;
    EXPECT_NEAR(program.value(dear), 0, 0.01);
    EXPECT_NEAR(program.value(cheap), taken, 0.01);
    EXPECT_NEAR(program.value(follower), taken, 0.01);
    EXPECT_NEAR(program.excess(0), taken - 1, 0.01);
  }
}

cad::Solid bored_and_notched() {
  return without(without(plate(), rod({30, 20, -1}, {30, 20, 21}, 6)),
                 block({-1, -1, 18}, {2, 2, 21}));
}

TEST(Scores, TakeTheFacesOfThePartAndNoOthers) {
  const Drawing drawing = cad::project(bored_and_notched());
  const curved::Surfaces all = cad::propose_surfaces(drawing);
  const curved::Trial trial = trial_of(all, curved::Sketches(drawing, 1), 1);
  EXPECT_LT(trial.misfit(), 1e-3);
  EXPECT_GT(all.size(), bored_and_notched().face_count());
  EXPECT_EQ(trial.borne_out().size(), bored_and_notched().face_count());
}

TEST(Scores, OutlastAMissingFaceAndMeasureTheGap) {
  const Drawing drawing = cad::project(bored_and_notched());
  curved::Surfaces surfaces;
  for (const cad::Surface& surface : cad::propose_surfaces(drawing)) {
    const auto* plane = std::get_if<Plane>(&surface.shape);
    if (plane == nullptr || std::abs(std::abs(plane->offset) - 18) > 1e-6) surfaces.add(surface);
  }
  EXPECT_FALSE(search::find_solution(cad::build_curved_stages(drawing, surfaces, {}).problem));
  const curved::Trial trial = trial_of(surfaces, curved::Sketches(drawing, 1), 1);
  EXPECT_GE(trial.borne_out().size(), 7);    // The plate's sides, and the hole.
  EXPECT_GE(trial.scores.unexplained, 3.9);  // The floor of the notch, in two views.
  EXPECT_LT(trial.misfit(), 0.5);
}

TEST(Scores, PreferTheExactOneOfTwoSurfacesThatBothFit) {
  const Drawing drawing = cad::project(bored_and_notched());
  const curved::Surfaces exact = cad::propose_surfaces(drawing);
  curved::Surfaces both = exact;
  for (cad::Cylinder* cylinder : shapes_among<cad::Cylinder>(both)) cylinder->radius += 0.01;
  // Those that come later are doubted more.
  for (const cad::Surface& surface : exact) {
    if (std::holds_alternative<cad::Cylinder>(surface.shape)) both.add(surface);
  }
  const curved::Surfaces kept = trial_of(both, curved::Sketches(drawing, 5), 5).borne_out();
  const auto holes = shapes_among<cad::Cylinder>(kept);
  ASSERT_EQ(holes.size(), 1);
  EXPECT_NEAR(holes[0]->radius, 6, 1e-6);
}

TEST(Scores, GiveTheSourceWithTheLeastSlackAndTheSameOnTwoThreads) {
  Dice dice(11);
  for (int i = 0; i < 4; ++i) {
    const cad::Solid part = random_curved_part(dice);
    const Drawing drawing = cad::project(part);
    const auto scored_on = [&](unsigned threads) {
      const SolveOptions options{.curved_threads = threads};
      detail::Effort effort;
      const auto list =
          curved::Selection(drawing, options, effort).scored(cad::propose_surfaces(drawing), 5);
      if (!list) return std::pair(0.0, 0.0);
      EXPECT_EQ(list->curved()->slack, 1);
      return std::pair(list->advance().value().part.volume(), effort.spent());
    };
    const auto one = scored_on(1);
    EXPECT_NEAR(one.first / part.volume(), 1, 1e-5);
    EXPECT_EQ(scored_on(2), one);
  }
}

}  // namespace
}  // namespace wm::test
