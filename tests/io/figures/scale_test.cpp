#include "plate_page.hpp"
#include "wm/error.hpp"

namespace wm::test {
namespace {

using testing::IsEmpty;

PlatePage dimensioned(double size, const std::string& whole = "60",
                      const std::string& to_hole = "22") {
  PlatePage page(size);
  page.hole(22, 20, 8);
  page.length(0, 22, 1, to_hole);
  page.length(0, 60, 2, whole);
  return page;
}

TEST(Scale, FiguresOverruleTheTitleBlock) {
  PlatePage page = dimensioned(2);
  page.text({240, 15}, "SCALE 1:1");
  const io::Reading reading = page.reading();
  EXPECT_EQ(reading.scale, 2);
  EXPECT_NEAR(width_of(reading), 60, 1e-6);
  EXPECT_EQ(reading.measurements.size(), 2U);
  EXPECT_THAT(reading.notes, mentions("The sheet says 1:1"));
  EXPECT_THAT(reading.warnings, IsEmpty());
  EXPECT_LT((reading.placements[0] * Vec2(60, 40) - page.face(60, 40)).norm(), 1e-6);
}

TEST(Scale, Inches) {
  const io::Reading reading = dimensioned(25.4 / 20, "3.000", "1.100").reading();
  EXPECT_EQ(reading.drawing.unit, Unit::inch);
  EXPECT_EQ(reading.scale, 1);
  EXPECT_NEAR(width_of(reading), 3, 1e-6);
}

TEST(Scale, AFileWithoutAUnitGetsInchesFromItsFigures) {
  PlatePage page = dimensioned(1, ".600", ".220");
  page.sheet.paper = {};
  page.sheet.unit = Unit::unknown;
  const io::Reading reading = page.reading();
  EXPECT_EQ(reading.drawing.unit, Unit::inch);
  EXPECT_NEAR(width_of(reading), 0.6, 1e-9);
}

TEST(Scale, APageThatWasShrunkToFit) {
  const io::Reading reading = dimensioned(0.7071).reading();
  EXPECT_NEAR(reading.scale, 0.7071, 1e-6);
  EXPECT_NEAR(width_of(reading), 60, 1e-6);
}

TEST(Scale, WithoutFiguresTheTitleBlockIsTakenWithAWarning) {
  PlatePage page(0.5);
  EXPECT_THAT(page.reading().warnings, mentions("No dimension confirms the scale"));
  page.text({240, 15}, "1:2");
  EXPECT_NEAR(width_of(page.reading()), 60, 1e-6);
  EXPECT_THAT(page.reading().warnings, mentions("as the sheet says"));
}

TEST(Scale, OneFigureAloneIsWarnedOf) {
  const io::Reading reading = dimensioned(2, "60", "").reading();
  EXPECT_EQ(reading.scale, 2);
  EXPECT_THAT(reading.warnings, mentions("single figure"));
}

TEST(Scale, TheOptionOverrules) {
  const PlatePage page = dimensioned(2);
  const io::Reading reading = io::interpret(page.sheet, {.scale = 0.5}).readings.front();
  EXPECT_NEAR(width_of(reading), 240, 1e-6);
  EXPECT_THAT(reading.warnings, mentions("2 figures disagree"));
  EXPECT_THROW((void)io::interpret(page.sheet, {.scale = 0}), InputError);
}

TEST(Scale, AFigureThatDisagreesIsReported) {
  PlatePage page = dimensioned(1);
  page.length(22, 60, 3, "41");
  const io::Reading reading = page.reading();
  EXPECT_EQ(reading.scale, 1);
  EXPECT_THAT(reading.warnings, mentions("spans 38 mm"));
  EXPECT_EQ(std::ranges::count(reading.measurements, false, &io::Measurement::agrees), 1);
}

TEST(Scale, TheFiguresOfADetailDoNotVote) {
  PlatePage page = dimensioned(1);
  page.circle({220, 150}, 30, 0.25);
  page.edges({{200, 140}, {210, 140}, {210, 155}, {235, 155}, {235, 140}, {245, 140}});
  for (const auto& [to, figure] :
       {std::pair(210.0, "2"), std::pair(235.0, "7"), std::pair(245.0, "9")}) {
    page.dimension({200, 140}, {to, 140}, 320 - to);
    page.text({203, 321 - to}, figure);
  }
  const io::Reading reading = page.reading();
  EXPECT_EQ(reading.scale, 1);
  EXPECT_EQ(reading.measurements.size(), 2U);
}

TEST(Scale, ObliqueStrokesInPlaceOfArrows) {
  PlatePage page(2);
  const double level = 60;
  page.thin_lines({{48, level}, {172, level}});
  for (const double x : {50.0, 170.0}) {
    page.thin_lines({{x, 69}, {x, level - 2}});
    page.thin_lines({{x - 1, level - 1}, {x + 1, level + 1}});
  }
  page.text({108, level + 1}, "60");

  EXPECT_EQ(page.reading().scale, 2);
}

TEST(Scale, Ordinates) {
  PlatePage page(2);
  page.hole(22, 12, 8);
  for (const auto& [z, figure] :
       {std::pair(0.0, "0"), std::pair(12.0, "12"), std::pair(40.0, "40")}) {
    const Vec2 start = page.face(61, z);
    page.thin_lines({start, start + Vec2(10, 0)});
    page.text(start + Vec2(11, -1.5), figure);
  }
  const io::Reading reading = page.reading();
  EXPECT_EQ(reading.scale, 2);
  EXPECT_EQ(reading.measurements.size(), 2U);
}

TEST(Scale, DimensionsThatTheFileStatesDoNotRoundExactLines) {
  PlatePage page(0.50007);
  page.sheet.paper = {};
  for (const auto& [to, way, figure] : {std::tuple(page.face(60, 0), Vec2(1, 0), "60.0"),
                                        std::tuple(page.face(0, 40), Vec2(0, 1), "40.0")})
    page.sheet.dimensions.push_back(
        {io::DimensionKind::length, page.face(0, 0), to, way, {to, 3, figure}});
  EXPECT_NEAR(width_of(page.reading()), 60.0084, 1e-9);
}

TEST(Scale, AFileWithoutFiguresStaysAsItIs) {
  PlatePage page;
  page.sheet.paper = {};
  EXPECT_EQ(width_of(page.reading()), 60);
  EXPECT_THAT(page.reading().warnings, IsEmpty());
}

TEST(Scale, ViewsFarSmallerThanTheDimensionsAreNotThePart) {
  PlatePage page(0.25);
  page.length(0, 60, 1, "15");
  for (const int row : {0, 1, 2}) {
    page.dimension({100, 150}, {200.0 + 10 * row, 150}, 140 - 10 * row);
    page.text({150, 141.0 - 10 * row}, std::to_string(100 + 10 * row));
    if (row == 0) {
      EXPECT_THAT(page.reading().warnings, mentions("A view may be missing"));
    }
  }
  EXPECT_THROW((void)page.reading(), InputError);
}

TEST(Scale, ABrokenViewGetsTheLengthOfItsFigure) {
  PrintedPage page;
  page.frame(io::Angle::third);
  for (const auto& [end, cut] : {std::pair(50.0, 100.0), std::pair(160.0, 108.0)}) {
    page.edges({{cut, 100}, {end, 100}, {end, 130}, {cut, 130}});
    page.thin_lines(
        {{cut, 97}, {cut, 112}, {cut + 2, 114}, {cut - 2, 116}, {cut, 118}, {cut, 133}});
  }
  page.circle({145, 115}, 4);
  page.rectangle({200, 100}, {220, 130});
  page.dimension({200, 100}, {220, 100}, 90);
  page.text({208, 91}, "20");
  page.dimension({50, 100}, {160, 100}, 85);
  EXPECT_THAT(page.reading().warnings, mentions("no figure says how much is left out"));
  page.text({80, 86}, "900");
  const io::Reading reading = page.reading();
  EXPECT_NEAR(width_of(reading), 900, 1e-6);
  EXPECT_NEAR(std::get<Arc>(view_named(reading, "front").curves.at(0).shape).centre.x(), 885, 1e-6);
  EXPECT_THAT(reading.warnings, IsEmpty());
}

}  // namespace
}  // namespace wm::test
