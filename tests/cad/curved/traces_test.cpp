// Faces that no view shows as a line, and that are fitted to the curves in which they end.

#include <gmock/gmock.h>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "wm/cad/projection.hpp"

namespace wm::test {
namespace {

// Whether one of the surfaces is a cylinder of that radius, along that direction.
bool has_cylinder(const IdVector<SurfaceId, cad::Surface>& surfaces, double radius,
                  const Vec3& along) {
  return std::ranges::any_of(surfaces, [&](const cad::Surface& surface) {
    const auto* cylinder = std::get_if<cad::Cylinder>(&surface.shape);
    return cylinder != nullptr && !surface.sweep && !surface.fillet &&
           std::abs(cylinder->radius - radius) < 1e-3 &&
           cylinder->axis.cross(along.normalized()).norm() < 1e-4;
  });
}

TEST(Traces, AHoleMaySlopeInEveryView) {
  const Vec3 from(18, 14, -4);
  const Vec3 to(40, 25, 24);
  const cad::Solid part = without(plate(), rod(from, to, 4));
  const Drawing drawing = cad::project(part);
  EXPECT_FALSE(has_cylinder(cad::propose_surfaces(drawing), 4, to - from));
  EXPECT_TRUE(has_cylinder(cad::propose_surfaces(drawing, {.sweeps = true}), 4, to - from));
  expect_found_again(part);
}

TEST(Traces, ASlopingHoleMayHaveAStep) {
  const Vec3 floor(33.4, 21.7, 15.6);
  const Vec3 way(22, 11, 28);
  expect_found_again(
      without(without(plate(), rod(floor - way, floor + way, 4)), rod(floor, floor + way, 6.5)));
}

TEST(Traces, AFilletMayFollowAnEdgeThatSlopesInEveryView) {
  const cad::Solid roof = turned(block({-20, -20, 20}, {90, 60, 60}), {0, 1, 0}, 0.15);
  const cad::Solid side = turned(block({-20, -40, -5}, {90, 0, 30}), {0, 0, 1}, 0.2);
  expect_found_again(filleted(without(without(plate(), roof), side), 3,
                              [](const Box3& edge) { return edge.sizes().minCoeff() > 1; }));
}

TEST(Traces, AnAxisNeedsNoCircle) {
  const cad::Solid post = joined(plate(), rod({30, 20, 20}, {30, 20, 30}, 6));
  expect_found_again(filleted(post, 2, [](const Box3& edge) { return edge.min().z() > 29; }));
}

}  // namespace
}  // namespace wm::test
