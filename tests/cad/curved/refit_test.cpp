// Surfaces that are a little off are fitted to their marks and their ties.

#include <gmock/gmock.h>

#include "cad/curved/parts.hpp"
#include "cad/curved/trials.hpp"
#include "cad/solid/models.hpp"
#include "wm/cad/projection.hpp"

namespace wm::test {
namespace {

namespace curved = detail::curved;

std::optional<curved::Surfaces> refit_of(const curved::Surfaces& surfaces, const Drawing& drawing) {
  const curved::Sketches sketches(drawing, 5);
  return trial_of(surfaces, sketches, 5)
      .refitted(sketches, curved::Sketches(drawing, 1).scale.tolerance, {});
}

// The surfaces of a part, and no others.
curved::Surfaces surfaces_in(const Drawing& drawing) {
  return trial_of(cad::propose_surfaces(drawing), curved::Sketches(drawing, 1), 1).borne_out();
}

cad::Solid plate_with_holes(double first, double second) {
  return without(without(plate(), rod({15, 20, -1}, {15, 20, 21}, first)),
                 rod({40, 20, -1}, {40, 20, 21}, second));
}

TEST(Refit, LeavesExactSurfacesAlone) {
  Dice dice(5);
  for (int i = 0; i < 4; ++i) {
    const Drawing drawing = cad::project(random_curved_part(dice));
    EXPECT_FALSE(refit_of(surfaces_in(drawing), drawing));
  }
}

TEST(Refit, BringsSurfacesBackToTheirMarks) {
  const Drawing drawing = cad::project(plate_with_holes(4, 6));
  curved::Surfaces surfaces = surfaces_in(drawing);
  for (cad::Cylinder* hole : shapes_among<cad::Cylinder>(surfaces)) {
    hole->radius += 0.004;
    hole->origin.x() -= 0.003;
    hole->axis = (hole->axis + Vec3(0, 1e-4, 0)).normalized();
  }
  const curved::Surfaces fitted = refit_of(surfaces, drawing).value();
  const auto holes = shapes_among<cad::Cylinder>(fitted);
  ASSERT_EQ(holes.size(), 2);
  for (const cad::Cylinder* hole : holes) {
    const bool is_first = hole->radius < 5;
    EXPECT_NEAR(hole->radius, is_first ? 4 : 6, 1e-5);
    EXPECT_NEAR(hole->origin.x(), is_first ? 15 : 40, 1e-5);
    EXPECT_EQ(hole->axis.cwiseAbs(), Vec3::UnitZ());
  }
}

// A surface, with one rough mark that holds it where it is.
struct Held {
  cad::SurfaceShape shape;
  Vec3 point;
  double allowance = 0.01;
};

std::optional<curved::Surfaces> refit_of(const std::vector<Held>& held) {
  const curved::Scale scale(100, 1e-4, 2);
  const Box3 box(Vec3::Constant(-20), Vec3::Constant(20));
  curved::Surfaces surfaces;
  std::vector<curved::Carrier> carriers;
  std::vector<curved::Term> marks;
  for (const Held& each : held) {
    const detail::Index i = surfaces.add({each.shape, box}).index();
    carriers.emplace_back(each.shape, scale);
    marks.push_back({i, i, each.allowance,
                     [point = carriers[i].nearest(each.point)](const auto& own, const auto&) {
                       return curved::Errors(own.distance(point), 0, 0, 0);
                     }});
  }
  return refitted(surfaces, marks, ties_among(carriers, std::vector(held.size(), box), scale),
                  scale, {});
}

TEST(Refit, MakesANearlyTangentCylinderTangent) {
  const curved::Surfaces fitted =
      refit_of({{Plane{Vec3::UnitZ(), 0}, Vec3::Zero(), 1e-4},
                {cad::Cylinder{{0, 0, 5.01}, Vec3(1, 0, 2e-4).normalized(), 5}, {0, 0, 12}}})
          .value();
  const Plane& floor = *shapes_among<Plane>(fitted).at(0);
  const cad::Cylinder& rod = *shapes_among<cad::Cylinder>(fitted).at(0);
  EXPECT_NEAR(floor.offset, 0, 1e-4);
  EXPECT_NEAR(floor.distance(rod.origin), rod.radius, 1e-6);
  EXPECT_NEAR(rod.axis.dot(floor.normal), 0, 1e-8);
}

TEST(Refit, RunsATorusOnFromACylinderAndLaysItOnAnother) {
  const curved::Surfaces fitted =
      refit_of({{cad::Cylinder{{0, 10, 0}, Vec3::UnitX(), 2}, {0, 10, 3}},
                {cad::Cylinder{{0.004, 0, 0}, Vec3::UnitZ(), 8}, {9, 0, 0}},
                {cad::Torus{{0, 0.003, 0.005}, Vec3::UnitZ(), 10.004, 2.006}, {13, 0, 0}}})
          .value();
  const auto rods = shapes_among<cad::Cylinder>(fitted);
  const cad::Torus& bend = *shapes_among<cad::Torus>(fitted).at(0);
  EXPECT_NEAR(bend.minor_radius, rods[0]->radius, 1e-6);
  EXPECT_NEAR(bend.centre.z(), rods[0]->origin.z(), 1e-6);
  EXPECT_NEAR(bend.centre.y() + bend.major_radius, rods[0]->origin.y(), 1e-6);
  EXPECT_NEAR((bend.centre - rods[1]->origin).head<2>().norm(), 0, 1e-6);
  EXPECT_NEAR(bend.major_radius - bend.minor_radius, rods[1]->radius, 1e-6);
}

TEST(Refit, LaysAConeOnAPlane) {
  const Vec3 axis(std::cos(0.5), 0, std::sin(0.5));
  const curved::Surfaces fitted = refit_of({{Plane{Vec3::UnitZ(), 0}, Vec3::Zero(), 1e-4},
                                            {cad::Cone{{-15, 0, 0.005}, axis, 0.5002}, {0, 0, 20}}})
                                      .value();
  const cad::Cone& cone = *shapes_among<cad::Cone>(fitted).at(0);
  EXPECT_NEAR(shapes_among<Plane>(fitted).at(0)->distance(cone.apex), 0, 1e-6);
  EXPECT_NEAR(cone.axis.z(), std::sin(cone.half_angle), 1e-7);
}

TEST(Refit, GivesNoSurfaceWithoutARadius) {
  const curved::Scale scale(100, 1e-4, 2);
  curved::Surfaces surfaces;
  surfaces.add({cad::Sphere{Vec3::Zero(), 0.01}, Box3(-Vec3::Ones(), Vec3::Ones())});
  const auto to_radius = [&](double radius) {
    const curved::Term mark{0, 0, 1e-4, [radius](const auto& own, const auto&) {
                              return curved::Errors(own.radius() - radius, 0, 0, 0);
                            }};
    return curved::refitted(surfaces, {mark}, {}, scale, {});
  };
  EXPECT_TRUE(to_radius(0.005));
  EXPECT_FALSE(to_radius(-0.005));
}

TEST(Refit, GivesUpATieThatExactMarksRuleOut) {
  const cad::Solid stepped = without(without(plate(), rod({30, 20, -1}, {30, 20, 10}, 6)),
                                     rod({30.02, 20, 9}, {30.02, 20, 21}, 9));
  const Drawing drawing = cad::project(stepped);
  curved::Surfaces surfaces = surfaces_in(drawing);
  for (cad::Cylinder* bore : shapes_among<cad::Cylinder>(surfaces)) bore->radius += 0.003;
  const curved::Surfaces fitted = refit_of(surfaces, drawing).value();
  const auto bores = shapes_among<cad::Cylinder>(fitted);
  ASSERT_EQ(bores.size(), 2);
  EXPECT_NEAR(std::abs(bores[0]->origin.x() - bores[1]->origin.x()), 0.02, 1e-5);
}

}  // namespace
}  // namespace wm::test
