// Faces that the solids of one list share are tested once.

#include "kernel/known_faces.hpp"

#include <gmock/gmock.h>

#include "cad/solid/models.hpp"
#include "formats/cad/checked_step.hpp"
#include "formats/cad/step_bodies.hpp"
#include "wm/cad/exchange.hpp"

namespace wm::test {
namespace {

cad::Solid block_with_hole_at(double x) {
  return without(block({0, 0, 0}, {30, 20, 10}), rod({x, 10, -1}, {x, 10, 11}, 3));
}

TEST(KnownFaces, OnlyThoseThatDifferAreNew) {
  cad::detail::KnownFaces known;
  EXPECT_EQ(known.others_in(block_with_hole_at(10).shape()).size(), 7);
  known.add(block_with_hole_at(10).shape());
  EXPECT_THAT(known.others_in(block_with_hole_at(10).shape()), testing::IsEmpty());
  const auto others = known.others_in(block_with_hole_at(20).shape());
  EXPECT_EQ(others.size(), 3);  // The hole, and the two faces that it goes through.
  EXPECT_TRUE(cad::detail::faces_read_back(others, Unit::millimetre));
}

TEST(KnownFaces, AFurtherSolidIsWrittenWhole) {
  cad::detail::KnownFaces read_back;
  for (const double x : {10, 20}) {
    const cad::Solid solid = block_with_hole_at(x);
    EXPECT_EQ(cad::detail::format_checked_step(solid, "a", read_back),
              cad::format_step(solid, "a"));
    EXPECT_THAT(read_back.others_in(solid.shape()), testing::IsEmpty());
  }
}

TEST(KnownFaces, GiveEachSolidItsOwnVolume) {
  cad::detail::KnownVolumes volumes({15, 10, 5});
  const cad::Solid plain = block({0, 0, 0}, {30, 20, 10});
  // The dome and the dimple have the same edges.
  for (const cad::Solid& solid :
       {block_with_hole_at(10), block_with_hole_at(20), joined(plain, ball({15, 10, 10}, 4)),
        without(plain, ball({15, 10, 10}, 4)), rod({10, 10, 0}, {10, 10, 10}, 3)})
    EXPECT_NEAR(volumes.volume_of(solid.shape()) / solid.volume(), 1, 1e-7);
}

}  // namespace
}  // namespace wm::test
