// Faces that graze one another.

#include <gmock/gmock.h>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/projection.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

cad::Solid drilled_plate() {
  return without(plate(), rod({30, 20, -1}, {30, 20, 21}, 6));
}

// With a twin of each cylinder, whose axis is a little to the side.
IdVector<SurfaceId, cad::Surface> with_twins(const Drawing& drawing, double shift) {
  auto surfaces = cad::propose_surfaces(drawing);
  for (cad::Surface surface : cad::propose_surfaces(drawing)) {
    auto* cylinder = std::get_if<cad::Cylinder>(&surface.shape);
    if (cylinder == nullptr) continue;
    cylinder->origin.x() += shift;
    surfaces.push_back(surface);
  }
  return surfaces;
}

TEST(Slivers, AFaceThatOnlyShadowsAnotherEnclosesNoBlock) {
  const Drawing drawing = cad::project(drilled_plate());
  const auto surfaces = with_twins(drawing, 0.004);
  const std::size_t needed =
      cad::build_blocks(drawing, cad::propose_surfaces(drawing)).volumes.size();
  EXPECT_EQ(cad::build_blocks(drawing, surfaces, {.slack = 2}).volumes.size(), needed);
  EXPECT_GT(cad::build_blocks(drawing, surfaces, {.slack = 2, .fineness = 300}).volumes.size(),
            needed);
}

// A flat face between two fillets, seen edge on, whose line the CAD program has lost.
TEST(Slivers, OnlyALineBetweenFilletsMayLapse) {
  const cad::Solid part = filleted(plate(), 4, [](const Box3&) { return true; });
  const auto without_top_line = [](const cad::Solid& solid) {
    Drawing drawing = cad::project(solid);
    const auto is_top = [](const Line& line) {
      return std::min(line.from.y(), line.to.y()) > 19.9;
    };
    EXPECT_GT(std::erase_if(drawing.views.front().lines, is_top), 0);
    return drawing;
  };
  EXPECT_THAT(cad::check(part, without_top_line(part)), testing::IsEmpty());
  EXPECT_THAT(cad::check(part, without_top_line(part), 2), testing::Not(testing::IsEmpty()));
  EXPECT_THAT(cad::check(drilled_plate(), without_top_line(drilled_plate())),
              testing::Not(testing::IsEmpty()));
}

TEST(Slivers, TheCurvedStagesMayHaveThreadsOfTheirOwn) {
  const Drawing drawing = cad::project(sloping_tab());
  Outcome one = solve(drawing);
  Outcome two = solve(drawing, {.curved_threads = 2});
  EXPECT_THAT(two.curved()->blocks.volumes,
              testing::ElementsAreArray(one.curved()->blocks.volumes));
  EXPECT_EQ(two.next()->assignment, one.next()->assignment);
}

}  // namespace
}  // namespace wm::test
