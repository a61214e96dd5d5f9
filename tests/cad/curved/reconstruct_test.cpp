// Curved parts, drawn and then reconstructed.

#include "wm/cad/reconstruct.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <TopoDS_Shape.hxx>
#include <gp_Quaternion.hxx>
#include <gp_Trsf.hxx>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/cad/projection.hpp"
#include "wm/io/read_drawing.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::test {
namespace {

using testing::HasSubstr;

cad::Solid drilled(const Vec3& from, const Vec3& to, double radius) {
  return without(plate(), rod(from, to, radius));
}

TEST(CurvedParts, HolesOfEveryKindComeFirst) {
  const cad::Solid through = drilled({20, 15, -1}, {20, 15, 21}, 4);
  EXPECT_EQ(rank_of(through), 1);
  EXPECT_EQ(rank_of(drilled({20, 15, 8}, {20, 15, 21}, 4)), 1) << "blind";
  EXPECT_EQ(rank_of(without(through, rod({20, 15, 14}, {20, 15, 21}, 7))), 1) << "counterbored";
  EXPECT_EQ(rank_of(without(through, rod({20, 15, 17}, {20, 15, 20}, 4, 7))), 1) << "countersunk";
  EXPECT_EQ(rank_of(without(plate(), slot({15, 15}, {40, 15}, 4, 12))), 1) << "slot";
}

TEST(CurvedParts, HolesMayCrossAndSlope) {
  const cad::Solid through = drilled({20, 15, -1}, {20, 15, 21}, 5);
  EXPECT_EQ(rank_of(without(through, rod({-1, 15, 10}, {61, 15, 10}, 3))), 1) << "a smaller one";
  EXPECT_EQ(rank_of(without(through, rod({20, -1, 9}, {20, 41, 9}, 5))), 1) << "an equal one";
  EXPECT_EQ(rank_of(without(through, rod({22, -1, 9}, {22, 41, 9}, 4))), 1) << "off its axis";
  EXPECT_EQ(rank_of(drilled({15, 15, -10}, {35, 15, 30}, 4)), 1) << "sloping";
}

TEST(CurvedParts, SpheresAndToriAreFound) {
  EXPECT_EQ(rank_of(joined(plate(), ball({25, 18, 17}, 9))), 1) << "dome";
  EXPECT_EQ(rank_of(without(plate(), ring({25, 18, 20}, Vec3::UnitZ(), 10, 3))), 1) << "groove";
  EXPECT_EQ(rank_of(filleted(plate(), 4, [](const Box3&) { return true; })), 1) << "every edge";
}

TEST(CurvedParts, TangentEdgesMayBeDrawnOrLeftOut) {
  const cad::Solid boss = joined(plate(), rod({25, 18, 10}, {25, 18, 34}, 8));
  const cad::Solid part = filleted(boss, 2.5, [](const Box3& edge) {
    return edge.min().z() > 19 && edge.sizes().z() < 1 && edge.sizes().x() > 10 &&
           edge.sizes().x() < 20;
  });
  for (const auto edges : {cad::TangentEdges::left_out, cad::TangentEdges::drawn}) {
    EXPECT_EQ(rank_of(part, cad::project(part, {"front", "top", "right"}, edges)), 1);
  }
}

TEST(CurvedParts, AFilletNeedNotShowItsTrueShape) {
  const cad::Solid part = sloping_tab();
  EXPECT_EQ(rank_of(part), 1);
}

TEST(CurvedParts, TwoViewsLeaveSeveralSolidsAndEachFits) {
  const cad::Solid part = drilled({20, 15, -1}, {20, 15, 21}, 4);
  const Drawing drawing = cad::project(part, {"front", "top"});
  cad::Reconstruction solids = cad::reconstruct(drawing);
  std::vector<double> volumes;
  for (const cad::Solid& solid : solids) {
    EXPECT_TRUE(solid.is_valid());
    EXPECT_TRUE(cad::check(solid, drawing).empty());
    volumes.push_back(solid.volume());
  }
  EXPECT_EQ(solids.route(), cad::Route::curved);
  EXPECT_EQ(solids.status(), Status::complete);
  EXPECT_THAT(volumes, testing::Contains(testing::DoubleNear(part.volume(), 1e-3)));
  EXPECT_EQ(cad::count_solutions(drawing).value, volumes.size());
  EXPECT_THAT(solids.assumptions(), testing::ElementsAre(HasSubstr("supported surfaces")));
}

TEST(CurvedParts, StepHoldsTheDrawnRadius) {
  cad::Reconstruction solids =
      cad::reconstruct(cad::project(drilled({20, 15, -1}, {20, 15, 21}, 4.25)));
  const cad::Solid* solid = solids.next();
  ASSERT_NE(solid, nullptr);
  EXPECT_EQ(solid->face_count(), 7);
  EXPECT_THAT(cad::format_step(*solid),
              testing::ContainsRegex("CYLINDRICAL_SURFACE\\('',#[0-9]+,4\\.25\\)"));
}

TEST(CurvedParts, ARoundEndReadsBackFromStepAlongAnyAxis) {
  for (const Vec3& axis : {Vec3(1, 0, 0), Vec3(0, 1, 0), Vec3(0, 0, 1)}) {
    // It is made about z, where the kernel's own sphere has its poles.
    const cad::Solid upright =
        joined(joined(ball(Vec3::Zero(), 10), rod({0, 0, -20}, Vec3::Zero(), 10)),
               rod(Vec3::Zero(), {0, 0, 40}, 3));
    gp_Trsf turn;
    turn.SetRotation(gp_Quaternion(gp_Vec(0, 0, 1), gp_Vec(axis.x(), axis.y(), axis.z())));
    const cad::Solid pin(upright.shape().Moved(turn), 1e-6);
    const Drawing drawing = cad::project(pin);
    cad::Reconstruction solids = cad::reconstruct(cad::Route::curved, drawing);
    const cad::Solid* solid = solids.next();
    ASSERT_NE(solid, nullptr);
    EXPECT_NEAR(cad::parse_step(cad::format_step(*solid)).volume() / pin.volume(), 1, 1e-3);
  }
}

TEST(CurvedParts, StraightLinesKeepTheirRoute) {
  EXPECT_EQ(cad::reconstruct(cad::project(plate())).route(), cad::Route::polyhedral);
}

TEST(CurvedParts, ALineThatNoSurfaceExplainsIsNamed) {
  Drawing drawing = cad::project(drilled({20, 15, -1}, {20, 15, 21}, 4));
  drawing.views[1].curves.push_back({Arc{{45, 22}, 3}, Visibility::visible, "stray"});
  cad::Reconstruction solids = cad::reconstruct(drawing);
  EXPECT_EQ(solids.next(), nullptr);
  EXPECT_EQ(solids.status(), Status::complete);
  const std::vector<Fault> faults = solids.faults();
  ASSERT_EQ(faults.size(), 1);
  EXPECT_EQ(faults[0].kind, Fault::Kind::unexplained);
  EXPECT_EQ(faults[0].view, 1);
  EXPECT_EQ(faults[0].source, "stray");
}

TEST(CurvedParts, ASpentBudgetEndsTheList) {
  const Drawing drawing = cad::project(drilled({20, 15, -1}, {20, 15, 21}, 4));
  const ReconstructOptions options{.search = {.budget = Budget::of(std::chrono::seconds(-1))}};
  cad::Reconstruction solids = cad::reconstruct(drawing, options);
  EXPECT_EQ(solids.next(), nullptr);
  EXPECT_EQ(solids.status(), Status::deadline);
  EXPECT_FALSE(cad::count_solutions(drawing, options).exact());
}

// Through a DXF sheet, so that the views are found and aligned as well.
TEST(CurvedParts, RandomPartsAreAmongTheirSolutions) {
  const char* seeds = std::getenv("WM_SEEDS");
  for (std::uint64_t seed = 0; seed < (seeds != nullptr ? std::stoull(seeds) : 12); ++seed) {
    Dice dice(seed);
    const cad::Solid part = random_curved_part(dice);
    const auto edges = seed % 3 == 0 ? cad::TangentEdges::drawn : cad::TangentEdges::left_out;
    const std::string sheet = io::format_dxf(cad::project(part, {"front", "top", "right"}, edges));
    EXPECT_GT(rank_of(part, io::interpret_bytes(sheet, "part.dxf").readings.front().drawing), 0)
        << "seed " << seed;
  }
}

}  // namespace
}  // namespace wm::test
