// Fillets, chamfers and openings that views without hidden lines show only in part.

#include <gtest/gtest.h>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "curved/axes.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/cad/projection.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

// Of the first solid, once it has been through STEP.
void expect_part(const Drawing& drawing, const cad::Solid& part) {
  Outcome outcome = solve(drawing, {.search = {.limit = 1}, .route = Route::curved});
  const Answer* first = outcome.next();
  ASSERT_NE(first, nullptr);
  const cad::Solid read = cad::parse_step(first->part.format(PartFormat::step), "first");
  EXPECT_NEAR(read.volume(), part.volume(), 1e-2);
  EXPECT_NEAR(read.area(), part.area(), 1e-2);
}

// The view of this position is cut at a depth.
Drawing with_section(Drawing pattern, std::size_t view, double depth) {
  pattern.views[view].cutting_planes = {{.depth = depth}};
  return pattern;
}

// All that is on one side of a plane, within reach of the point.
cad::Solid beyond(const Vec3& point, const Vec3& normal) {
  return rod(point, point + 100 * normal, 100);
}

bool has_plane(const Drawing& drawing, const Vec3& point, const Vec3& normal) {
  return std::ranges::any_of(cad::propose_surfaces(drawing), [&](const cad::Surface& surface) {
    const auto* plane = std::get_if<Plane>(&surface.shape);
    return plane != nullptr && plane->normal.cross(normal.normalized()).norm() < 1e-6 &&
           std::abs(plane->distance(point)) < 1e-4 && surface.extent.contains(point);
  });
}

TEST(Unseen, AFilletEndsWhereItMeetsItsFaces) {
  const cad::Solid part = filleted(block({0, 0, 0}, {60, 60, 5}), 3.6,
                                   [](const Box3& edge) { return edge.max().z() > 4; });
  expect_part(
      cad::project_like(part, with_section(outside_views({"front", "top", "right"}), 0, -30)),
      part);
}

TEST(Unseen, AFilletIsAlsoInTheCornerThatItHides) {
  const cad::Solid angle =
      without(block({0, 0, 0}, {40, 25, 60}), block({-1, 4, -1}, {36, 26, 61}));
  const cad::Solid bent = filleted(
      angle, 2, [](const Box3& edge) { return (edge.center() - Vec3(36, 4, 30)).norm() < 0.1; });
  const cad::Solid part = without(bent, block({30, 4, 20}, {41, 26, 40}));
  expect_part(cad::project_like(part, outside_views({"front", "top", "right"})), part);
}

TEST(Unseen, EqualHolesHaveTheFilletOfTheOneThatIsCut) {
  cad::Solid drilled = plate();
  for (const Vec2& place : {Vec2(15, 12), Vec2(45, 28)})
    drilled = without(drilled, rod({place.x(), place.y(), -1}, {place.x(), place.y(), 21}, 4));
  const cad::Solid part = filleted(drilled, 1, [](const Box3& edge) {
    return edge.min().z() > 19 && edge.sizes().maxCoeff() < 10;
  });
  expect_part(
      cad::project_like(part, with_section(outside_views({"front", "top", "right"}), 0, -12)),
      part);
}

TEST(Unseen, ARampThatIsCutIsProposedWhereOnlyItsEdgesAreDrawn) {
  const auto notch = [](double x, double y) {
    return without(block({x, -1, 16}, {x + 10, y + 4, 21}),
                   beyond({x, y, 16}, Vec3(0, 1, -1).normalized()));
  };
  const cad::Solid part = without(without(plate(), notch(10, 12)), notch(40, 21));
  const Drawing pattern = with_section(outside_views({"front", "top", "right"}), 2, 15);
  EXPECT_TRUE(has_plane(cad::project_like(part, pattern), {45, 23, 18}, {0, 1, -1}));
}

TEST(Unseen, AChamferGoesRoundACornerOnTheFarSide) {
  // A plate with a sloping side, whose top and that side are chamfered at the back.
  const Vec3 slope = Vec3(2, 0, 1).normalized();
  const Vec3 corner(20, 6, 40);
  const Vec3 back = Vec3::UnitY();
  cad::Solid part = without(block({0, 0, 0}, {60, 6, 40}), beyond(corner, slope));
  for (const Vec3& side : {slope, Vec3(0, 0, 1)})
    part = without(part, beyond(corner - back, (side + back).normalized()));
  const Vec3 middle = corner + Vec3(10, 0, -20) - (back + slope) / 2;
  EXPECT_TRUE(has_plane(cad::project_like(part, outside_views({"front", "top", "left"})), middle,
                        slope + back));
}

TEST(Unseen, AHoleThatTouchesAFloorStaysOpenInStep) {
  const cad::Solid step = without(plate(), block({-1, -1, 6}, {61, 30, 21}));
  const cad::Solid part = without(step, rod({25, 30, 11}, {25, 41, 11}, 5));
  Drawing drawing = cad::project_like(part, outside_views({"front", "top", "right", "back"}));
  // Rounding lets the circle cross the line of the floor.
  for (View& view : drawing.views) {
    for (Curve& curve : view.curves) std::get<Arc>(curve.shape).radius += 1e-8;
  }
  expect_part(drawing, part);
}

TEST(Unseen, AnArcThatIsDrawnTwiceIsNoMoreOfACircle) {
  Drawing drawing = cad::project(plate());
  const auto rounds_with = [&](double start) {
    drawing.views[0].curves.push_back({Arc{{30, 10}, 5, start, full_turn / 4}});
    return detail::curved::axes_in(detail::curved::Sketches(drawing, 1).views).at(0).rounds.size();
  };
  EXPECT_EQ(rounds_with(0), 0U);
  EXPECT_EQ(rounds_with(0), 0U);
  EXPECT_EQ(rounds_with(full_turn / 4), 1U);
}

}  // namespace
}  // namespace wm::test
