// One view: the axis, the profile and the coaxial features A to D.

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <random>

#include "cad/turned/parts.hpp"
#include "support/fixtures.hpp"
#include "wm/cad/projection.hpp"
#include "wm/io/read_drawing.hpp"
#include "wm/search/rules.hpp"

namespace wm::test {
namespace {

using cad::FeatureKind;
using std::numbers::pi;
using testing::HasSubstr;
using testing::ThrowsMessage;

// The half-profile of a bush: outside diameter 40, bore 16, counterbore 24 by 10.
cad::Contour bush_profile() {
  return {{{0, 12}}, {{10, 12}}, {{10, 8}}, {{30, 8}}, {{30, 20}}, {{0, 20}}};
}
constexpr double bush_volume = pi * (400 * 30 - 144 * 10 - 64 * 20);

View plain_cylinder(double length, double radius) {
  View view = front_with_axis(length);
  draw_mirrored(view, {{{0, 0}}, {{0, radius}}, {{length, radius}}, {{length, 0}}});
  return view;
}

cad::TurnedPart read_view(const View& view) {
  return cad::reconstruct_turned({.views = {view}});
}

void expect_volume(const cad::TurnedPart& part, double volume, const std::string& letters) {
  for (const cad::Omission& omission : part.omissions) ADD_FAILURE() << omission.message;
  ASSERT_EQ(part.solutions.size(), 1U);
  EXPECT_NEAR(part.solutions[0].solid.volume() / volume, 1, 1e-6);
  EXPECT_EQ(letters_of(part.solutions[0].tree), letters);
}

TEST(TurnedProfile, HiddenLinesGiveTheBoreAtAnySlope) {
  View view = plain_cylinder(30, 20);
  draw_mirrored(view, {{{0, 12}}, {{10, 12}}, {{10, 0}}}, Visibility::hidden);
  draw_mirrored(view, {{{10, 8}}, {{30, 8}}}, Visibility::hidden);
  for (const double degrees : {0.0, 90.0, 27.0, -63.5, 180.0}) {
    SCOPED_TRACE(degrees);
    const Drawing drawing{.views = {moved(view, degrees, {300, -70})}};
    const cad::TurnedPart part = cad::reconstruct_turned(drawing);
    expect_volume(part, bush_volume, "A");
    EXPECT_NEAR((part.axis.to - part.axis.from).norm(), 30, 1e-9);
    EXPECT_THAT(part.assumptions.at(0), HasSubstr("solid of revolution was assumed"));
    EXPECT_NEAR(dimension_of(part.solutions[0].tree, FeatureKind::through_bore, "diameter"), 16,
                1e-9);
    EXPECT_TRUE(search::is_solution(part.problem, part.solutions[0].assignment));
    EXPECT_THAT(cad::check(part.solutions[0].solid, drawing), testing::IsEmpty());
  }
}

TEST(TurnedProfile, HatchingMarksTheMaterialOfAFullSection) {
  View view = front_with_axis(30);
  draw_cut(view, bush_profile(), 1);
  draw_cut(view, bush_profile(), -1);
  expect_volume(read_view(moved(view, 115, {5, 5})), bush_volume, "A");
  // The edges behind the cut may be drawn as well.
  for (const auto& [x, r] : {std::pair(0, 12), {10, 12}, {30, 8}})
    view.lines.push_back({{x, -r}, {x, r}, Visibility::visible});
  expect_volume(read_view(view), bush_volume, "A");
}

TEST(TurnedProfile, AKeywayInTheBoreOfASectionLeavesTheBore) {
  View view = front_with_axis(40);
  draw_cut(view, {{{0, 11}}, {{40, 11}}, {{40, 15}}, {{0, 15}}}, 1);
  draw_cut(view, {{{0, 8}}, {{40, 8}}, {{40, 15}}, {{0, 15}}}, -1);
  view.lines.push_back({{0, 7.6}, {40, 7.6}, Visibility::visible});
  for (const double x : {0, 40}) view.lines.push_back({{x, -8}, {x, 11}, Visibility::visible});
  const cad::TurnedPart part = cad::reconstruct_turned({.views = {view}});
  EXPECT_EQ(dimension_of(part.solutions.front().tree, cad::FeatureKind::through_bore, "diameter"),
            16);
}

TEST(TurnedProfile, AHalfSectionIsEnough) {
  for (const double sign : {1.0, -1.0}) {
    View view = plain_cylinder(30, 20);
    draw_cut(view, bush_profile(), sign);
    view.lines.push_back({{0, 0}, {30, 0}, Visibility::visible});
    expect_volume(read_view(moved(view, 40, {0, 0})), bush_volume, "A");
  }
}

TEST(TurnedProfile, HatchingMayBeStripsAroundLooseLines) {
  View view = plain_cylinder(30, 20);
  draw_mirrored(view, {{{0, 8}}, {{30, 8}}});
  for (int x = -9; x < 30; x += 3) {
    for (const double y : {8.0, -20.0}) {
      const double from = std::max(0, x);
      const double to = std::min(30, x + 12);
      const Vec2 a(from, y + from - x);
      const Vec2 b(to, y + to - x);
      const Vec2 aside(0.75, -0.75);
      view.hatches.push_back({.lines = {{a - aside, b - aside},
                                        {b - aside, b + aside},
                                        {b + aside, a + aside},
                                        {a + aside, a - aside}}});
    }
  }
  expect_volume(read_view(view), pi * 30 * (400 - 64), "A");
}

TEST(TurnedProfile, ArcsBecomeSpheresAndTori) {
  View ball = front_with_axis(20);
  draw_mirrored(ball, {{{20, 0}, 1}, {{0, 0}}});
  expect_volume(read_view(ball), 4 * pi * 1000 / 3, "");

  View ring = front_with_axis(10);
  for (const double sign : {1.0, -1.0}) draw_cut(ring, {{{5, 15}, 1}, {{5, 25}, 1}}, sign);
  expect_volume(read_view(ring), 2 * pi * pi * 20 * 25, "A");
}

TEST(TurnedProfile, NamesBoresAndGroovesOnEitherEnd) {
  const cad::CsgTree source = flange(
      {coaxial(FeatureKind::blind_bore, {{{0, 0}}, {{9, 0}}, {{7, 4}}, {{0, 4}}}),
       coaxial(FeatureKind::blind_bore, cylinder(22, 40, 9)),
       coaxial(FeatureKind::face_groove, {{{0, 24}}, {{3, 24}, 1}, {{3, 30}}, {{0, 30}}}),
       coaxial(FeatureKind::shoulder_groove, {{{10, 36}}, {{14, 34}}, {{14, 44}}, {{10, 42}}})});
  const Drawing drawing = drawing_of(source);
  expect_reads_as(drawing, source);
  const cad::CsgTree tree = cad::reconstruct_turned(drawing).solutions.at(0).tree;
  EXPECT_NEAR(dimension_of(tree, FeatureKind::face_groove, "depth"), 6, 1e-6);
  EXPECT_NEAR(dimension_of(tree, FeatureKind::shoulder_groove, "outer diameter"), 88, 1e-6);
}

TEST(TurnedProfile, TakesTheCentreLineThatFitsRatherThanTheLongest) {
  View disc = plain_cylinder(10, 40);
  draw_mirrored(disc, {{{0, 6}}, {{3, 6}}, {{3, 0}}}, Visibility::hidden);
  draw_mirrored(disc, {{{10, 6}}, {{7, 6}}, {{7, 0}}}, Visibility::hidden);
  disc.centre_lines.push_back({{5, -45}, {5, 45}});
  const cad::TurnedPart part = read_view(disc);
  expect_volume(part, pi * (1600 * 10 - 36 * 6), "BB");
}

TEST(TurnedProfile, SeededShaftsSurviveSplittingAndRounding) {
  std::mt19937 random(7);
  const auto between = [&](int low, int high) {
    return low + static_cast<int>(random() % (high - low + 1));
  };
  for (int round = 0; round < 12; ++round) {
    SCOPED_TRACE(round);
    View view = front_with_axis(60);
    const double bore = between(2, 5);
    double volume = -pi * bore * bore * 60;
    for (int x = 0; x < 60; x += 10) {
      const double a = between(8, 20);
      const double b = between(0, 1) == 0 ? a : a + 0.7;
      if (x % 20 == 0) {
        draw_mirrored(view, {{{x, 0}},
                             {{x, a + 0.3}},
                             {{x + 4, a + 0.3 + 0.4 * (b - a)}},
                             {{x + 10, b + 0.3}},
                             {{x + 10, 0}}});
      } else {
        draw_mirrored(view, {{{x, 0}}, {{x, a}}, {{x + 10, b}}, {{x + 10, 0}}});
      }
      const double lift = x % 20 == 0 ? 0.3 : 0;
      volume +=
          pi * 10 * (std::pow(a + lift, 2) + (a + lift) * (b + lift) + std::pow(b + lift, 2)) / 3;
    }
    draw_mirrored(view, {{{0, bore}}, {{35, bore}}}, Visibility::hidden);
    draw_mirrored(view, {{{25, bore}}, {{60, bore}}}, Visibility::hidden);
    view = moved(view, between(0, 359), {between(-500, 500), between(-500, 500)});
    for (std::vector<Line>* lines : {&view.lines, &view.centre_lines}) {
      for (Line& line : *lines) {
        for (Vec2* end : {&line.from, &line.to}) *end = (*end * 1000).array().round() / 1000;
      }
    }
    const cad::TurnedPart part = cad::reconstruct_turned({.views = {view}, .tolerance = 0.004});
    for (const cad::Omission& omission : part.omissions) ADD_FAILURE() << omission.message;
    EXPECT_NEAR(part.solutions.at(0).solid.volume() / volume, 1, 5e-4);
  }
}

TEST(TurnedProfile, ReadsSheets) {
  const auto read = [](const char* name) {
    return cad::reconstruct_turned(io::read_drawing(fixture(name)));
  };
  expect_volume(read("turned/BCD-face-grooves-H-section.dxf"), 102551.00899, "BCD");
  expect_volume(read("turned/shaft-filleted-S.dxf"), 72990.94818, "");
}

TEST(TurnedProfile, SaysWhyAViewIsNoTurnedPart) {
  const auto refused = [](const View& view, const char* reason) {
    EXPECT_THAT([&] { (void)read_view(view); }, ThrowsMessage<UnsupportedError>(HasSubstr(reason)));
  };
  View view = plain_cylinder(30, 10);
  view.centre_lines.clear();
  refused(view, "needs a centre line");
  EXPECT_FALSE(cad::find_main_axis({.views = {view}}));
  view.centre_lines = {{{-5, 3}, {35, 9}}};
  refused(view, "not symmetric");

  View washer = front_with_axis(20);
  draw_mirrored(washer, {{{20, 0}, 1}, {{0, 0}}});
  draw_mirrored(washer, {{{14, 0}, 1}, {{6, 0}}});
  refused(washer, "looks along the axis");

  View open = front_with_axis(30);
  draw_mirrored(open, {{{0, 0}}, {{0, 10}}, {{10, 10}}});
  draw_mirrored(open, {{{20, 6}}, {{30, 6}}, {{30, 0}}});
  refused(open, "is open");

  View dome = plain_cylinder(30, 10);
  dome.curves.push_back(
      {EllipticArc{{30, 0}, {0, -10}, 0.5, 0, pi}, Visibility::visible, "handle 2F"});
  refused(dome, "handle 2F");
}

TEST(TurnedProfile, StopsWhenTheBudgetHasRunOut) {
  EXPECT_THROW((void)cad::reconstruct_turned({.views = {plain_cylinder(30, 10)}},
                                             Budget::of(std::chrono::seconds(0))),
               Interrupted);
}

}  // namespace
}  // namespace wm::test
