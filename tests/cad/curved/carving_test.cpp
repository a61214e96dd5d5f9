// The likeliest solid of a drawing that no solid on the proposed surfaces fits.

#include <gtest/gtest.h>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "curved/arrangement.hpp"
#include "curved/carving/carve.hpp"
#include "curved/equal_features.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/cad/part.hpp"
#include "wm/cad/projection.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

namespace inner = detail::curved;

cad::Solid pocketed_plate() {
  return without(without(plate(), block({30, 10, 12}, {52, 32, 21})),
                 rod({15, 22, -1}, {15, 22, 21}, 4));
}

// The unpruned cells on the surfaces of a drawing.
struct Cells {
  explicit Cells(const Drawing& drawing)
      : sketches(drawing, 1, true),
        breaks(sketches),
        blocks(cad::build_blocks(drawing, cad::propose_surfaces(drawing, {.repair = true}),
                                 {.repair = true})) {}

  [[nodiscard]] const inner::CellComplex& complex() const { return *blocks.geometry->cells; }

  inner::Sketches sketches;
  inner::EdgeBreaks breaks;
  cad::CurvedBlocks blocks;
};

TEST(Carving, TheRunningCostIsThatOfAFreshCount) {
  const Cells cells(cad::project(pocketed_plate()));
  const inner::PlacedProblem demands = inner::demands_on(cells.complex(), cells.sketches, true, {});
  const inner::Site site(cells.complex(), cells.sketches, demands);
  const inner::Prices prices(site, cells.breaks, inner::Aim::closest_solid);
  inner::Ledger running(site, prices);
  Dice dice(3);
  for (int round = 0; round < 60; ++round) {
    const double before = running.cost();
    for (int flips = 0; flips < 4; ++flips) {
      running.flip(1 + dice.below(site.size() - 1));
      if (dice.below(2) == 0) (void)running.cost();
    }
    const bool is_kept = dice.below(2) == 0;
    is_kept ? running.keep() : running.undo();
    inner::Ledger fresh(site, prices);
    fresh.move_to(running.state());
    ASSERT_NEAR(running.cost(), is_kept ? fresh.cost() : before, 1e-6) << round;
  }
}

TEST(Carving, FindsThePartInItsStockDespiteStrayLines) {
  Drawing drawing = cad::project(pocketed_plate());
  drawing.views[0].lines.push_back({{22, 3}, {27, 3}, Visibility::hidden});
  drawing.views[0].lines.push_back({{4, 5}, {4, 14}, Visibility::visible});
  const Cells cells(drawing);
  inner::Carver carver(cells.complex(), cells.sketches, cells.breaks, {});
  carver.start_from_stock(0.2, {});
  carver.improve(0.2, {});
  const cad::Solid found = cad::build_solid(cells.blocks, carver.best());
  EXPECT_NEAR(found.volume(), pocketed_plate().volume(), 1e-3);
  EXPECT_EQ(found.face_count(), 12);
  EXPECT_NEAR(carver.cost_of(carver.best()), carver.best_cost(), 1e-6);
}

TEST(Carving, EdgeBreaksAreKnownByTheirProfiles) {
  const cad::Solid part = filleted(plate(), 1, [](const Box3&) { return true; });
  const Drawing pattern = outside_views({"front", "top"});
  const auto reach_in = [&](const cad::Solid& solid) {
    const Drawing drawing = cad::project_like(solid, pattern, cad::TangentEdges::drawn);
    return inner::EdgeBreaks(inner::Sketches(drawing, 1, true)).reach();
  };
  EXPECT_NEAR(reach_in(part), 1, 0.2);
  EXPECT_EQ(reach_in(plate()), 0);
}

// Half an elliptic cylinder with a line too many, so that no exact route gives it.
TEST(Carving, ArcsStandInForAFreeCurve) {
  Drawing drawing = cad::project(block({-20, 0, 0}, {20, 10, 8}));
  drawing.views[1].lines = {{{-20, 0}, {20, 0}}};
  drawing.views[1].curves = {{EllipticArc{{0, 0}, {20, 0}, 0.5, 0, full_turn / 2}}};
  drawing.views[0].lines.push_back({{3, 2}, {7, 5}});
  Outcome outcome = solve(drawing, {.repair = true});
  const Answer* closest = outcome.next();
  ASSERT_TRUE(closest != nullptr && outcome.is_closest());
  const double volume = cad::parse_step(closest->part.format(PartFormat::step)).volume();
  EXPECT_NEAR(volume / (full_turn / 4 * 20 * 10 * 8), 1, 0.01);
  EXPECT_FALSE(closest->corrections.empty());
}

TEST(Carving, AShortLineSpoilsOnlyAnExactMirror) {
  Drawing drawing = cad::project(without(plate(), rod({15, 20, -1}, {15, 20, 21}, 4)));
  const auto planes = [&](inner::Symmetry symmetry) {
    return inner::mirror_planes(inner::Sketches(drawing, 1, true), symmetry).size();
  };
  EXPECT_EQ(planes(inner::Symmetry::exact), 2);
  drawing.views[1].lines.push_back({{40, 3}, {41, 3}});
  EXPECT_EQ(planes(inner::Symmetry::exact), 1);
  EXPECT_EQ(planes(inner::Symmetry::rough), 2);
}

}  // namespace
}  // namespace wm::test
