#include "plate_page.hpp"
#include "wm/reconstruct.hpp"

namespace wm::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::IsEmpty;

// Around the hidden lines of the top view, in which the face of the plate is at the foot.
Box2 hidden_box(const io::Reading& reading) {
  Box2 box;
  for (const Line& line : view_named(reading, "top").lines) {
    if (line.visibility == Visibility::hidden) box.extend(line.from).extend(line.to);
  }
  return box;
}

MATCHER_P4(Spans, left, low, right, high, "") {
  return arg.isApprox(Box2(Vec2(left, low), Vec2(right, high)), 1e-6);
}

PlatePage noted(const std::vector<double>& diameters, const std::vector<std::string>& lines) {
  PlatePage page(2);
  page.length(0, 60, 1, "60");
  page.length(0, 45, 2, "45");
  for (const double diameter : diameters) {
    page.hole(15, 8, diameter);
    page.hole(45, 20, diameter);
  }
  page.note(45, 20, diameters.back(), lines);
  return page;
}

TEST(HoleNotes, ADepthHoldsForAsManyHolesAsAreCounted) {
  const io::Reading both = noted({6}, {"2x ⌀6 ↧4"}).reading();
  EXPECT_THAT(hidden_box(both), Spans(12, 0, 48, 4));
  ASSERT_EQ(both.assumptions.size(), 1U);
  EXPECT_THAT(both.assumptions[0].message, testing::HasSubstr("2 holes"));
  EXPECT_THAT(hidden_box(noted({6}, {"⌀6 ↧4"}).reading()), Spans(42, 0, 48, 4));
}

TEST(HoleNotes, AHoleThatGoesThroughNeedsNoLines) {
  EXPECT_TRUE(hidden_box(noted({6}, {"2x ⌀6 THRU"}).reading()).isEmpty());
  EXPECT_TRUE(hidden_box(noted({6}, {"2x ⌀6 ↧12"}).reading()).isEmpty());
}

TEST(HoleNotes, CounterboreAndCountersink) {
  EXPECT_THAT(hidden_box(noted({4, 8}, {"2x ⌀4 THRU", "⌴⌀8 ↧3"}).reading()), Spans(11, 0, 49, 3));
  EXPECT_THAT(hidden_box(noted({4, 8}, {"2x ⌀4 THRU", "⌵⌀8 x 90°"}).reading()),
              Spans(11, 0, 49, 2));
}

TEST(HoleNotes, ADepthSignThatIsDrawn) {
  PlatePage page = noted({6}, {"⌀6"});
  const Vec2 at = page.sheet.labels.back().point + Vec2(5, 0);
  page.thin_lines({at + Vec2(0, 3), at + Vec2(2.6, 3)});
  page.thin_lines({at + Vec2(1.3, 3), at + Vec2(1.3, 0)});
  page.thin_lines({at + Vec2(0.3, 1.6), at + Vec2(1.3, 0), at + Vec2(2.3, 1.6)});
  page.text(at + Vec2(4, 0), "7");
  EXPECT_THAT(hidden_box(page.reading()), Spans(42, 0, 48, 7));
}

TEST(Threads, ATappedHoleIsBuiltAtItsMinorDiameter) {
  const io::Reading reading = noted({5, 6}, {"2x M6 ↧5"}).reading();
  EXPECT_THAT(diameters_in(view_named(reading, "front")),
              ElementsAre(DoubleNear(5, 1e-6), DoubleNear(5, 1e-6)));
  EXPECT_THAT(hidden_box(reading), Spans(12.5, 0, 47.5, 5));
  ASSERT_EQ(reading.screw_threads.size(), 2U);
  EXPECT_EQ(reading.screw_threads[0].designation, "M6");
  EXPECT_TRUE(reading.screw_threads[0].internal);
  EXPECT_NEAR(reading.screw_threads[0].minor_diameter, 5, 1e-6);
}

TEST(Threads, ThreeQuartersOfACircleNeedNoNote) {
  PlatePage page;
  page.hole(30, 20, 8.5);
  page.hole(30, 20, 10);
  page.sheet.marks.back().shape = CurveShape(Arc{page.face(30, 20), 5, 0.1, 0.75 * full_turn});
  const io::Reading reading = page.reading();
  EXPECT_THAT(diameters_in(view_named(reading, "front")), ElementsAre(DoubleNear(8.5, 1e-6)));
  ASSERT_EQ(reading.screw_threads.size(), 1U);
  EXPECT_EQ(reading.screw_threads[0].designation, "");
}

TEST(Threads, AnArcThatEndsOnAnEdgeIsNoThread) {
  PlatePage page;
  page.hole(30, 20, 8.5);
  page.hole(30, 20, 10);
  page.sheet.marks.back().shape =
      CurveShape(Arc{page.face(30, 20), 5, full_turn / 8, 0.75 * full_turn});
  const double x = 30 + 5 * std::cos(full_turn / 8);
  page.edges({page.face(x, 0), page.face(x, 40)});
  EXPECT_THAT(page.reading().screw_threads, IsEmpty());
}

TEST(Threads, AThinCircleIsOneOnlyAtTheSizeOfAThread) {
  for (const auto& [major, threads] : {std::pair(24.0, 1U), std::pair(23.7, 0U)}) {
    PlatePage page;
    page.sheet.paper = {};
    page.hole(30, 20, 21);
    page.hole(30, 20, major, 0.25);
    page.sheet.marks.back().source = "the thin circle";
    EXPECT_EQ(page.reading().screw_threads.size(), threads) << major;
  }
}

TEST(Threads, AChamferIsNoThread) {
  const io::Reading reading = noted({5, 6}, {"2x ⌀6"}).reading();
  EXPECT_EQ(view_named(reading, "front").curves.size(), 4U);
  EXPECT_THAT(reading.screw_threads, IsEmpty());
}

TEST(Threads, ABoltIsBuiltAtItsMajorDiameter) {
  PrintedPage page;
  page.frame(io::Angle::third);
  page.rectangle({50, 100}, {70, 130});
  page.edges({{70, 107}, {130, 107}, {130, 123}, {70, 123}});
  page.edges({{130, 108.2}, {100, 108.2}});
  page.edges({{130, 121.8}, {100, 121.8}});
  page.edges({{100, 107}, {100, 123}});
  page.rectangle({15, 100}, {45, 130});
  page.dimension({50, 100}, {130, 107}, 85);
  page.text({88, 86}, "80");
  page.arrow({125, 140}, {115, 123});
  page.thin_lines({{125, 140}, {140, 140}});
  page.text({127, 141}, "M16");
  const io::Reading reading = page.reading();
  ASSERT_EQ(reading.screw_threads.size(), 1U);
  EXPECT_FALSE(reading.screw_threads[0].internal);
  std::size_t lines = 0;
  for (const View& view : reading.drawing.views) lines += view.lines.size();
  EXPECT_EQ(lines, 11U);
}

PrintedPage one_view() {
  PrintedPage page;
  page.frame(io::Angle::third);
  page.edges({{50, 80}, {130, 80}, {130, 100}, {90, 140}, {50, 140}, {50, 80}});
  page.rectangle({60, 90}, {80, 100});
  page.dimension({50, 80}, {130, 80}, 70);
  page.text({88, 71}, "40");
  return page;
}

double only_volume(const io::Reading& reading) {
  std::vector<double> volumes;
  for (const Solid& solid : reconstruct(reading.drawing)) volumes.push_back(solid.volume());
  return volumes.size() == 1 ? volumes[0] : 0;
}

TEST(Thickness, ANoteOrTheOptionMakesAPlate) {
  constexpr double area = 40 * 30 - 20 * 20 / 2.0 - 10 * 5;
  PrintedPage page = one_view();
  EXPECT_EQ(page.reading().drawing.views.size(), 1U);
  page.text({150, 100}, "3 mm THICK");
  EXPECT_NEAR(only_volume(page.reading()), 3 * area, 1e-3);
  EXPECT_NEAR(only_volume(io::interpret(page.sheet, {.thickness = 5}).readings.front()), 5 * area,
              1e-3);
  page.text({150, 120}, "t=4");
  EXPECT_THAT(page.reading().warnings, mentions("several thicknesses"));
}

TEST(Thickness, IsNotUsedWhereAViewShowsIt) {
  const io::Reading reading = io::interpret(PlatePage().sheet, {.thickness = 5}).readings.front();
  EXPECT_EQ(reading.drawing.views.size(), 2U);
  EXPECT_THAT(reading.warnings, mentions("thickness was not used"));
}

}  // namespace
}  // namespace wm::test
