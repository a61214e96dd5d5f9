// Features E to I: built where the views determine them, and reported where they do not.

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "cad/turned/parts.hpp"
#include "support/fixtures.hpp"
#include "wm/cad/projection.hpp"
#include "wm/io/read_drawing.hpp"

namespace wm::test {
namespace {

using cad::FeatureKind;
using testing::HasSubstr;

cad::Feature hub_bore() {
  return coaxial(FeatureKind::through_bore, cylinder(0, 40, 10));
}

cad::Feature bolt_holes(int count, double angle = 0) {
  return pitch_holes(FeatureKind::through_holes, count, 36, cylinder(-1, 15, 4), angle);
}

cad::CsgTree spool() {
  cad::CsgTree tree =
      flange({bolt_holes(6), pitch_holes(FeatureKind::through_holes, 6, 36, cylinder(45, 61, 4))});
  tree.body.profile = {{{0, 0}},   {{60, 0}},  {{60, 50}}, {{46, 50}},
                       {{46, 20}}, {{14, 20}}, {{14, 50}}, {{0, 50}}};
  return tree;
}

// A wheel with a rounded recess in each face.
cad::CsgTree filleted_web() {
  const auto recess = [](double face, double way) {
    const double bulge = way * std::tan(full_turn / 16);
    const double wall = face + way * 7;
    const double floor = face + way * 10;
    return coaxial(FeatureKind::face_groove, {{{face, 20}},
                                              {{wall, 20}, bulge},
                                              {{floor, 23}},
                                              {{floor, 37}, bulge},
                                              {{wall, 40}},
                                              {{face, 40}}});
  };
  cad::CsgTree tree = flange({recess(0, 1), recess(30, -1)});
  tree.body.profile = cylinder(0, 30, 50);
  return tree;
}

struct FeatureCase {
  std::string name;
  cad::CsgTree source;
  std::vector<std::string> views;
};

void PrintTo(const FeatureCase& tested, std::ostream* out) {
  *out << tested.name;
}

std::vector<FeatureCase> feature_cases() {
  const std::vector<std::string> one{"front"};
  const std::vector<std::string> with_end{"front", "right"};
  const cad::Feature inner_keyway{
      FeatureKind::keyway,
      {},
      {cad::Extrusion{{}, {{{-1, -3}}, {{41, -3}}, {{41, 3}}, {{-1, 3}}}, 12.8}}};
  const cad::Feature shaft_bore = coaxial(FeatureKind::through_bore, cylinder(0, 120, 5));
  return {
      {"five_holes", flange({hub_bore(), bolt_holes(5, 17)}), with_end},
      {"counterbored_holes",
       flange({pitch_holes(FeatureKind::through_holes, 3, 36,
                           {{{-1, 0}}, {{15, 0}}, {{15, 3}}, {{5, 3}}, {{5, 6}}, {{-1, 6}}})}),
       with_end},
      {"drilled_holes",
       flange({hub_bore(), pitch_holes(FeatureKind::blind_holes, 4, 36,
                                       {{{-1, 0}}, {{11, 0}}, {{9, 3.5}}, {{-1, 3.5}}})}),
       with_end},
      {"holes_through_two_flanges", spool(), with_end},
      {"holes_that_meet",
       shaft({cross_hole(55, 8), cross_hole(55, 5, 90)}),
       {"front", "top", "right"}},
      {"filleted_web", filleted_web(), one},
      {"keyway_at_an_angle", shaft({keyway(45, 70, 8, 13, 40)}), with_end},
      {"opposite_keyways", shaft({keyway(45, 70, 8, 13), keyway(45, 70, 8, 13, 180)}), with_end},
      {"keyway_from_the_side", shaft({keyway(45, 70, 8, 13)}), one},
      {"keyway_in_the_bore", flange({hub_bore(), inner_keyway}), with_end},
      {"cross_hole_through_a_tube", shaft({shaft_bore, cross_hole(55, 6)}), with_end},
      {"cross_hole_from_the_side", shaft({cross_hole(105, 6)}), one},
      {"drilled_cross_hole", shaft({cross_hole(55, 8, 120, 4, 2.4)}), with_end},
      {"spanner_flats", shaft({flat(45, 65, 14), flat(45, 65, 14, 180)}), with_end},
      {"flat_from_the_side", shaft({flat(100, 125, 10)}), one},
      {"several_without_an_end_view",
       shaft({keyway(45, 70, 8, 13), cross_hole(20, 5, 90), flat(100, 125, 10, 180)}),
       {"front", "top"}},
  };
}

class TurnedFeature : public testing::TestWithParam<FeatureCase> {};

TEST_P(TurnedFeature, IsBuilt) {
  expect_reads_as(drawing_of(GetParam().source, GetParam().views), GetParam().source);
}

INSTANTIATE_TEST_SUITE_P(Each, TurnedFeature, testing::ValuesIn(feature_cases()),
                         [](const auto& tested) { return tested.param.name; });

TEST(TurnedFeatures, AreDimensionedAndPlacedAsOnTheSheet) {
  const Drawing sheet = io::read_drawing(fixture("turned/G-keyway-H.dxf"));
  const cad::TurnedPart keyed = cad::reconstruct_turned(sheet);
  EXPECT_EQ(describe(keyed.solutions.at(0).tree.features.at(0)),
            "keyway (G): width 6, length 20, depth 4, start 45, angle 0");
  EXPECT_THAT(cad::check(keyed.solutions[0].solid, sheet), testing::IsEmpty());

  const cad::TurnedPart bolted =
      cad::reconstruct_turned(io::read_drawing(fixture("turned/AE-bolt-holes-H.dxf")));
  EXPECT_NEAR(bolted.solutions.at(0).solid.volume(), 107913.70765, 1e-3);
  EXPECT_EQ(dimension_of(bolted.solutions[0].tree, FeatureKind::through_holes, "count"), 6);
  EXPECT_THAT(bolted.pitch_diameters, testing::ElementsAre(testing::DoubleNear(70, 1e-6)));
}

TEST(TurnedFeatures, ASectionMayShowAHoleTurnedIntoItsPlane) {
  const cad::CsgTree source = flange({hub_bore(), bolt_holes(4, 45)});
  View section = front_with_axis(40);
  for (const double sign : {1.0, -1.0}) {
    draw_cut(section, {{{0, 10}}, {{40, 10}}, {{40, 20}}, {{14, 20}}, {{14, 32}}, {{0, 32}}}, sign);
    draw_cut(section, {{{0, 40}}, {{14, 40}}, {{14, 50}}, {{0, 50}}}, sign);
  }
  expect_reads_as({.views = {section, drawing_of(source, {"right"}).views[0]}}, source);

  const cad::TurnedPart alone = cad::reconstruct_turned({.views = {section}});
  EXPECT_EQ(letters_of(alone.solutions.at(0).tree), "A");
  ASSERT_EQ(alone.omissions.size(), 1U);
  EXPECT_EQ(alone.omissions[0].kind, FeatureKind::through_holes);
}

TEST(TurnedFeatures, ARemovedSectionGivesTheDepthOfAKeyway) {
  const cad::CsgTree source = shaft({keyway(45, 70, 8, 13, 90)});
  View section{.name = "section 1", .frame = *standard_frame("right")};
  const double rim = std::sqrt(17.0 * 17 - 16);
  for (const double sign : {1.0, -1.0}) {
    draw_cut(section,
             {{{13, 0}},
              {{13, 4}},
              {{rim, 4}, std::tan((std::numbers::pi - std::atan2(4, rim)) / 4)},
              {{-17, 0}}},
             sign);
  }
  expect_reads_as({.views = {drawing_of(source).views[0], moved(section, 0, {60, -90})}}, source);
}

TEST(TurnedFeatures, WithoutHiddenLinesHolesAreSaidToGoThrough) {
  const cad::CsgTree source = flange({bolt_holes(4)});
  Drawing drawing = drawing_of(source, {"front", "right"});
  for (View& view : drawing.views) {
    std::erase_if(view.lines,
                  [](const Line& line) { return line.visibility == Visibility::hidden; });
    std::erase_if(view.curves,
                  [](const Curve& curve) { return curve.visibility == Visibility::hidden; });
    view.centre_lines.clear();
  }
  expect_reads_as(drawing, source);
  const cad::TurnedPart part = cad::reconstruct_turned(drawing);
  EXPECT_FALSE(part.axis.drawn);
  EXPECT_THAT(part.assumptions, testing::Contains(HasSubstr("taken to go through")));
}

TEST(TurnedOmissions, NameWhatOneViewCannotDetermine) {
  const cad::CsgTree source =
      shaft({cross_hole(20, 5, 90), keyway(45, 70, 8, 13, 90), flat(95, 110, 9, 90)});
  const cad::TurnedPart part = cad::reconstruct_turned(drawing_of(source));
  EXPECT_NEAR(part.solutions.at(0).solid.volume(), cad::evaluate(shaft()).volume(), 1e-3);
  ASSERT_EQ(part.omissions.size(), 3U);
  EXPECT_THAT(part.omissions[0].message, HasSubstr("cross hole (H): diameter 5, position 20"));
  EXPECT_THAT(part.omissions[1].message, HasSubstr("keyway (G): width 8, length 25, start 45"));
  EXPECT_EQ(part.omissions[2].kind, FeatureKind::flat);
  for (const Fault& line : part.omissions[0].lines) {
    for (const Vec2& point : line.path) EXPECT_NEAR((point - Vec2(20, 0)).norm(), 2.5, 1e-2);
  }
}

TEST(TurnedOmissions, HolesSeenFromTheSideAreNoGroove) {
  const cad::CsgTree source =
      flange({hub_bore(), pitch_holes(FeatureKind::blind_holes, 2, 36, cylinder(-1, 9, 4))});
  const cad::TurnedPart part = cad::reconstruct_turned(drawing_of(source));
  EXPECT_EQ(letters_of(part.solutions.at(0).tree), "A");
  ASSERT_EQ(part.omissions.size(), 1U);
  EXPECT_EQ(part.omissions[0].kind, FeatureKind::blind_holes);
}

TEST(TurnedOmissions, LinesThatMayBeAHoleOrABoreGiveTwoSolutions) {
  const cad::CsgTree disc{.body = {.profile = cylinder(0, 14, 50)}, .features = {bolt_holes(4)}};
  const cad::TurnedPart part = cad::reconstruct_turned(drawing_of(disc));
  ASSERT_EQ(part.solutions.size(), 2U);
  EXPECT_EQ(letters_of(part.solutions[0].tree), "");
  EXPECT_EQ(letters_of(part.solutions[1].tree), "A");
  ASSERT_EQ(part.omissions.size(), 1U);
  EXPECT_EQ(part.omissions[0].lines.size(), 6U);
}

TEST(TurnedOmissions, ListALineThatNothingExplains) {
  Drawing drawing = drawing_of(shaft(), {"front", "top"});
  drawing.views[1].lines.push_back({{40, 3}, {60, 9}, Visibility::visible, "handle 7A"});
  const cad::TurnedPart part = cad::reconstruct_turned(drawing);
  ASSERT_EQ(part.omissions.size(), 1U);
  EXPECT_EQ(part.omissions[0].kind, std::nullopt);
  EXPECT_EQ(part.omissions[0].lines.at(0).view, 1U);
  EXPECT_THAT(part.omissions[0].lines[0].message, HasSubstr("(40, 3) to (60, 9), handle 7A"));
}

TEST(TurnedOmissions, AnEndViewOfTheWrongVisibilityDoesNotPass) {
  Drawing drawing = drawing_of(flange({hub_bore()}), {"front", "right"});
  for (Curve& curve : drawing.views[1].curves) {
    if (bounds(curve.shape).max().norm() < 30) curve.visibility = Visibility::hidden;
  }
  EXPECT_FALSE(cad::reconstruct_turned(drawing).omissions.empty());
}

}  // namespace
}  // namespace wm::test
