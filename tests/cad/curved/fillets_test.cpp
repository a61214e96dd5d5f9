// Fillets along edges that are neither lines nor arcs.

#include <gmock/gmock.h>

#include <BRepAdaptor_Surface.hxx>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "curved/balls.hpp"
#include "kernel/kernel.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/projection.hpp"
#include "wm/search/decide.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

namespace curved = detail::curved;

// A thin rod that stands on a thick one, with a fillet all round its foot.
cad::Solid filleted_tee(double radius = 3) {
  const cad::Solid tee = joined(rod({0, 0, 0}, {60, 0, 0}, 15), rod({25, 0, 0}, {25, 0, 30}, 7));
  return filleted(tee, radius, [](const Box3& edge) {
    return edge.min().z() > 10 && edge.max().z() < 16 && edge.sizes().z() > 0.1;
  });
}

// The plate with a hollow in its top and a round corner below it. A fillet follows the top's rim.
cad::Solid rounded_wedge() {
  const cad::Solid hollowed = without(plate(), rod({60, -1, 45}, {60, 41, 45}, 35));
  const cad::Solid cornered = filleted(hollowed, 12, [](const Box3& edge) {
    return edge.min().x() > 59 && edge.sizes().z() > 1 && edge.max().y() < 1;
  });
  return filleted(cornered, 2, [](const Box3& edge) {
    return edge.min().z() > 5 && edge.max().y() < 1 && edge.min().x() > 30 && edge.sizes().x() > 1;
  });
}

void expect_rolled(const cad::Solid& part) {
  EXPECT_TRUE(std::ranges::any_of(expect_found_again(part), [](const cad::Surface& surface) {
    return surface.fillet.has_value();
  }));
}

TEST(Fillets, ABallRollsRoundTheFootOfARod) {
  expect_rolled(filleted_tee());
}

TEST(Fillets, ABallRollsOnFromAFlatWallToARoundOne) {
  expect_rolled(rounded_wedge());
}

// No view shows this one's radius as an arc.
TEST(Fillets, ABallIsPutWhereAWallCutsAFillet) {
  expect_rolled(without(without(filleted_tee(), block({-1, -20, -20}, {21, 20, 40})),
                        block({-1, -20, -20}, {61, 3, 40})));
}

// The rod is cut off below the top of its fillet, where the ball rests on what is gone.
TEST(Fillets, ABallRollsOnPastTheEndOfAFace) {
  expect_rolled(without(filleted_tee(), block({-1, -20, 16.5}, {61, 20, 40})));
}

// As CAD programs save the outline of a spline face.
Drawing with_splines_for_arcs(Drawing drawing, double radius) {
  for (View& view : drawing.views) {
    for (Curve& curve : view.curves) {
      const auto* arc = std::get_if<Arc>(&curve.shape);
      if (arc == nullptr || std::abs(arc->radius - radius) > 1e-3) continue;
      constexpr int chords = 24;
      Spline polyline{.degree = 1, .knots = {0}};
      for (int i = 0; i <= chords; ++i) {
        polyline.points.push_back(point_at(curve.shape, static_cast<double>(i) / chords));
        polyline.knots.push_back(i);
      }
      polyline.knots.push_back(chords);
      curve.shape = polyline;
    }
  }
  return drawing;
}

TEST(Fillets, AnOutlineThatIsASplineGivesTheExactRadius) {
  const Drawing drawing = with_splines_for_arcs(cad::project(filleted_tee(2.7)), 2.7);
  const curved::Sketches sketches(drawing, 1);
  const Budget budget;
  curved::Proposals proposals(sketches, budget);
  propose(proposals, curved::Breadth::edge_on);
  const auto balls = balls_at_outlines(proposals, open_marks_of(proposals));
  ASSERT_FALSE(balls.empty());
  for (const curved::ShownBall& shown : balls) EXPECT_NEAR(shown.ball.radius, 2.7, 1e-3);
}

TEST(Fillets, ALostSilhouetteIsForgivenOnlyWithMoreSlack) {
  Drawing drawing = cad::project(filleted_tee());
  const auto is_on_the_left = [](const Curve& curve) {
    const Vec2 middle = point_at(curve.shape, 0.5);
    return middle.x() < 18 && middle.y() > 15;
  };
  ASSERT_GT(std::erase_if(drawing.views.front().curves, is_on_the_left), 0);
  Outcome outcome = solve(drawing);
  const Answer* first = outcome.next();
  ASSERT_NE(first, nullptr);
  EXPECT_NEAR(first->part.volume() / filleted_tee().volume(), 1, 1e-4);
  EXPECT_THAT(outcome.assumptions(),
              testing::Contains(testing::Field(&Assumption::message, testing::HasSubstr("lost"))));
  EXPECT_THAT(first->part.check(drawing), testing::IsEmpty());
  EXPECT_THAT(cad::check(*first->part.cad_solid(), drawing, 1), testing::Not(testing::IsEmpty()));
}

// The strip narrows along the rod, and its surface must not bulge past it.
TEST(Fillets, TheSurfaceOfAFaceKeepsToItsStrip) {
  Outcome outcome = solve(cad::project(filleted_tee()));
  const Answer* first = outcome.next();
  ASSERT_NE(first, nullptr);
  int strips = 0;
  for (const TopoDS_Face& face : cad::detail::faces_of(first->part.cad_solid()->shape())) {
    const BRepAdaptor_Surface surface(face);
    if (surface.GetType() != GeomAbs_BSplineSurface) continue;
    ++strips;
    for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      const double u = std::lerp(surface.FirstUParameter(), surface.LastUParameter(), share);
      for (const double v : {surface.FirstVParameter(), surface.LastVParameter()}) {
        const Vec3 point = cad::detail::to_vec3(surface.Value(u, v));
        const double off_rods = std::min(std::abs(point.tail<2>().norm() - 15),
                                         std::abs((point.head<2>() - Vec2(25, 0)).norm() - 7));
        EXPECT_LT(off_rods, 0.01);
      }
    }
  }
  EXPECT_GT(strips, 0);
}

TEST(Fillets, TheCheckTellsTheRadius) {
  EXPECT_THAT(cad::check(filleted_tee(2.5), cad::project(filleted_tee())),
              testing::Not(testing::IsEmpty()));
}

TEST(Fillets, AreProposedOnlyOnRequestAndGiveTheSameBlocksOnTwoThreads) {
  const Drawing drawing = cad::project(rounded_wedge());
  const auto plain = cad::build_curved_stages(drawing, cad::propose_surfaces(drawing), {});
  EXPECT_FALSE(search::find_solution(plain.problem));
  const auto surfaces = cad::propose_surfaces(drawing, {.fillets = true});
  const cad::CurvedBlocks one = cad::build_blocks(drawing, surfaces);
  const cad::CurvedBlocks two = cad::build_blocks(drawing, surfaces, {.threads = 2});
  EXPECT_GT(one.volumes.size(), 1);
  EXPECT_THAT(two.volumes, testing::ElementsAreArray(one.volumes));
  EXPECT_EQ(two.edges.size(), one.edges.size());
}

TEST(Fillets, OneWithoutAPathIsRefused) {
  const Drawing drawing = cad::project(plate());
  auto surfaces = cad::propose_surfaces(drawing);
  surfaces.front().fillet = cad::Fillet{2, {{}, {}}};
  EXPECT_THAT([&] { return cad::build_blocks(drawing, surfaces); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("surface 0")));
}

}  // namespace
}  // namespace wm::test
