#include <gmock/gmock.h>

#include <numbers>

#include "cad/turned/parts.hpp"

namespace wm::test {
namespace {

using cad::FeatureKind;
using testing::HasSubstr;
using testing::ThrowsMessage;

// A disc of diameter 40 with a bore and a round-ended pocket in one face, standing on its edge.
cad::CsgTree pocketed_disc() {
  const cad::Extrusion pocket{{Vec3(7, 0, 0), Vec3::UnitY(), Vec3::UnitZ()},
                              {{{8, -2}}, {{14, -2}, 1}, {{14, 2}}, {{8, 2}}},
                              5};
  return {.placement = {{1, 2, 3}, Vec3::UnitZ(), Vec3::UnitX()},
          .body = {.profile = cylinder(0, 10, 20)},
          .features = {coaxial(FeatureKind::through_bore, cylinder(0, 10, 5)),
                       {FeatureKind::keyway, {{"width", 4}, {"angle", 0.1}}, {pocket}}},
          .unit = Unit::inch};
}

TEST(CsgTree, EvaluatesToTheBodyMinusItsFeatures) {
  constexpr double pi = std::numbers::pi;
  const cad::Solid solid = cad::evaluate(pocketed_disc());
  EXPECT_NEAR(solid.volume(), pi * 10 * (400 - 25) - 3 * (24 + 2 * pi), 1e-6);
  EXPECT_TRUE(solid.bounds().isApprox(Box3(Vec3(-19, -18, 3), Vec3(21, 22, 13)), 1e-6));
  EXPECT_EQ(solid.unit(), Unit::inch);
}

TEST(CsgTree, JsonReadsBack) {
  const std::string text = cad::format_json(pocketed_disc());
  const cad::CsgTree tree = cad::parse_csg(text);
  EXPECT_EQ(cad::format_json(tree), text);
  EXPECT_EQ(describe(tree.features.at(1)), "keyway (G): width 4, angle 0.1");
  EXPECT_EQ(cad::evaluate(tree).volume(), cad::evaluate(pocketed_disc()).volume());
}

TEST(CsgTree, FaultyJsonIsRefusedWithItsPlace) {
  const auto reading = [](const std::string& from, const std::string& to) {
    std::string text = cad::format_json(pocketed_disc());
    text.replace(text.find(from), from.size(), to);
    return [text] { (void)cad::parse_csg(text, "disc.json"); };
  };
  EXPECT_THROW(reading(R"("version": 1)", R"("version": 2)")(), UnsupportedError);
  EXPECT_THAT(reading("keyway", "thread"),
              ThrowsMessage<InputError>(HasSubstr("disc.json: features[1].kind")));
  EXPECT_THAT(reading("[10, 20]", "[10, -20]"),
              ThrowsMessage<InputError>(HasSubstr("body.profile[1]")));
  EXPECT_THAT(reading(R"("length": 5)", R"("length": 0)"),
              ThrowsMessage<InputError>(HasSubstr("features[1].tools[0].length")));
  EXPECT_THAT(reading("[0, 0, 1]", "[0, 0, 2]"),
              ThrowsMessage<InputError>(HasSubstr("unit vectors")));
}

TEST(CsgTree, ATreeWithoutASolidIsRefused) {
  cad::CsgTree tree = pocketed_disc();
  tree.features = {coaxial(FeatureKind::through_bore, cylinder(-1, 11, 30))};
  EXPECT_THAT([&] { (void)cad::evaluate(tree); },
              ThrowsMessage<InputError>(HasSubstr("leave nothing")));
  std::swap(tree.body.profile[2], tree.body.profile[3]);
  EXPECT_THAT([&] { (void)cad::evaluate(tree); }, ThrowsMessage<InputError>(HasSubstr("crosses")));
}

TEST(CsgTree, OpenScadHasAModuleForEachFeature) {
  const std::string text = cad::format_openscad(pocketed_disc());
  EXPECT_THAT(text, HasSubstr("place([1, 2, 3], [0, 0, 1], [1, 0, 0]) render(convexity = 10) "
                              "difference() {\n  body();\n  through_bore_1();\n  keyway_2();\n}"));
  EXPECT_THAT(text, HasSubstr("// keyway (G): width 4, angle 0.1\nmodule keyway_2() {"));
  EXPECT_THAT(text, HasSubstr("[8, -2, 0], [14, -2, 1], [14, 2, 0], [8, 2, 0]], 5);"));
}

}  // namespace
}  // namespace wm::test
