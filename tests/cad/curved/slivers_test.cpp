// Faces that graze one another, or just miss one another.

#include <gmock/gmock.h>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "curved/arrangement.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/projection.hpp"
#include "wm/search/decide.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

namespace curved = detail::curved;
using detail::Index;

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

TEST(Slivers, SiftingDropsGhostsAndOutlastsAMissingFace) {
  const Drawing drawing = cad::project(without(drilled_plate(), block({-1, -1, 18}, {2, 2, 21})));
  auto surfaces = cad::propose_surfaces(drawing);
  const auto is_the_notch_floor = [](const cad::Surface& surface) {
    const auto* plane = std::get_if<Plane>(&surface.shape);
    return plane != nullptr && std::abs(std::abs(plane->offset) - 18) < 1e-6;
  };
  const auto floor = std::ranges::find_if(surfaces, is_the_notch_floor);
  ASSERT_NE(floor, surfaces.end());
  floor->shape = cad::Sphere{{30, 20, 10}, 8};
  floor->extent = Box3(Vec3(22, 12, 2), Vec3(38, 28, 18));
  const auto blocks = curved::blocks_of(drawing, surfaces, {.slack = 2},
                                        {.allows = [](const auto&) { return true; }});
  ASSERT_TRUE(blocks);
  const std::vector<bool>& is_likely = blocks->geometry->is_likely;
  EXPECT_FALSE(is_likely.at(floor - surfaces.begin()));
  EXPECT_GE(std::ranges::count(is_likely, true), 7);  // The plate's sides, and the hole.
  EXPECT_FALSE(search::find_solution(cad::build_problem(drawing, *blocks)));
}

TEST(Slivers, ShortLinksAreDrawnTogether) {
  const std::vector<Vec3> corners{{0, 0, 0}, {10, 0, 0}, {10, 0.001, 0}, {0, 10, 0}};
  curved::Network network{corners};
  for (Index i = 0; i < 4; ++i) {
    const Index next = (i + 1) % 4;
    network.links.push_back({curved::SpaceCurve::line(corners[i], corners[next]), i, next, {0}});
  }
  const curved::Scale scale(10, 1e-4);
  EXPECT_EQ(contracted(network, 0.0005, scale).links.size(), 4);
  const curved::Network triangle = contracted(network, 0.002, scale);
  ASSERT_EQ(triangle.links.size(), 3);
  EXPECT_EQ(triangle.links[0].to, triangle.links[1].from);
}

TEST(Slivers, CoarsenessHasALimit) {
  const Drawing drawing = cad::project(drilled_plate());
  const auto surfaces = cad::propose_surfaces(drawing);
  EXPECT_EQ(cad::build_blocks(drawing, surfaces, {.coarseness = 10}).volumes.size(),
            cad::build_blocks(drawing, surfaces).volumes.size());
  for (const double coarseness : {0.5, 11.0, std::nan("")}) {
    EXPECT_THAT([&] { return cad::build_blocks(drawing, surfaces, {.coarseness = coarseness}); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("coarseness")));
  }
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
