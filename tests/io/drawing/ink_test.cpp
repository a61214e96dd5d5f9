// From the ink of a printed page to its views.

#include "printed_page.hpp"
#include "reading_helpers.hpp"

namespace wm::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;

// A plate of 80 by 50 with a hole, and below it its edge.
void draw_plate(PrintedPage& page) {
  page.rectangle({40, 110}, {120, 160});
  page.circle({65, 135}, 8);
  page.rectangle({40, 70}, {120, 80});
}

void annotate_plate(PrintedPage& page) {
  page.dimension({40, 160}, {120, 160}, 180);
  page.dimension({40, 160}, {65, 160}, 170);
  page.centre_mark({65, 135}, 8);
  const Vec2 outwards = Vec2(3, 1).normalized();
  page.arrow(Vec2(65, 135) + 30 * outwards, Vec2(65, 135) + 8 * outwards);
  page.thin_lines({Vec2(65, 135) + 8 * outwards, Vec2(65, 135) - 8 * outwards});
  // A diameter sign and the figure 10, in strokes, on the face of the plate.
  page.circle({98, 145}, 1.2, page.sheet.marks.back().width);
  page.thin_lines({{97, 143.3}, {99, 146.7}});
  page.thin_lines({{101, 146}, {102, 147}, {102, 143.5}});
  page.rectangle({103, 143.5}, {105, 147}, page.sheet.marks.back().width);
}

// The numbers of lines and of curves in each view.
std::vector<std::size_t> ink_counts(const Drawing& drawing) {
  std::vector<std::size_t> counts;
  for (const View& view : drawing.views)
    counts.insert(counts.end(), {view.lines.size(), view.curves.size()});
  return counts;
}

TEST(Ink, AnnotationsAreSetAsideInAnyPen) {
  for (const double pen : {0.18, PrintedPage::thick}) {
    SCOPED_TRACE(pen);
    PrintedPage page(pen);
    page.frame(io::Angle::first);
    draw_plate(page);
    annotate_plate(page);
    const io::Reading reading = page.reading();
    EXPECT_THAT(view_names(reading.drawing), ElementsAre("front", "top"));
    EXPECT_THAT(ink_counts(reading.drawing), ElementsAre(4, 1, 4, 0));
    EXPECT_THAT(things_set_aside(reading.set_aside),
                IsSupersetOf({"frame and title block", "dimensions and leaders", "centre marks"}));
    EXPECT_EQ(reading.drawing.views[1].hidden_lines, HiddenLines::omitted);
  }
}

TEST(Ink, APenOfDimensionsSpeaksForItsOtherLines) {
  PrintedPage page;
  draw_plate(page);
  page.rectangle({90, 115}, {110, 125}, 0.25);
  const auto lines_on_plate = [&] { return page.reading().drawing.views.at(1).lines.size(); };
  EXPECT_EQ(lines_on_plate(), 8U) << "tangent edges are thin too";
  annotate_plate(page);
  EXPECT_EQ(lines_on_plate(), 4U);
}

TEST(Ink, ALineFromCentreToCentreIsNoEdge) {
  PrintedPage page(PrintedPage::thick);
  draw_plate(page);
  page.circle({100, 135}, 8);
  page.thin_lines({{65, 135}, {100, 135}});
  EXPECT_THAT(ink_counts(page.reading().drawing), ElementsAre(4, 0, 4, 2));
}

TEST(Ink, AThickBoxIsNotTheOutline) {
  PrintedPage page;
  draw_plate(page);
  annotate_plate(page);
  page.rectangle({150, 60}, {280, 195}, 1);
  EXPECT_THAT(ink_counts(page.reading().drawing), ElementsAre(4, 0, 4, 1));
}

TEST(Ink, TheProjectionSymbolGivesTheAngle) {
  for (const io::Angle angle : {io::Angle::first, io::Angle::third}) {
    PrintedPage page;
    page.frame(angle);
    draw_plate(page);
    EXPECT_THAT(page.reading().summary,
                testing::StartsWith(angle == io::Angle::first ? "first" : "third"));
  }
}

TEST(Ink, AConeThatIsThePartIsNoSymbol) {
  PrintedPage page;
  page.edges({{100, 103}, {112, 100}, {112, 112}, {100, 109}, {100, 103}});
  for (const double radius : {3.0, 6.0}) page.circle({125, 106}, radius);
  EXPECT_EQ(page.reading().drawing.views.size(), 2U);
}

TEST(Ink, HolesOfALargePlateAreNotViews) {
  PrintedPage page;
  page.frame(io::Angle::third);
  page.rectangle({30, 60}, {170, 170});
  page.rectangle({200, 60}, {203, 170});
  for (const double x : {60, 140}) {
    for (const double y : {90, 140}) page.circle({x, y}, 12);
  }
  EXPECT_THAT(ink_counts(page.reading().drawing), ElementsAre(4, 4, 4, 0));
}

TEST(Ink, ADetailIsSetAsideWithItsRing) {
  PrintedPage page;
  draw_plate(page);
  page.circle({120, 160}, 9);
  // It is as high as the plate, and in line with it.
  page.rectangle({170, 110}, {180, 160});
  page.text({165, 100}, "DETAIL B");
  const io::Reading reading = page.reading();
  EXPECT_THAT(ink_counts(reading.drawing), ElementsAre(4, 0, 4, 1));
  EXPECT_THAT(things_set_aside(reading.set_aside),
              IsSupersetOf({"borders of details", "detail and auxiliary views"}));
}

TEST(Ink, ABrokenViewIsJoinedAcrossItsGap) {
  PrintedPage page;
  page.edges({{101, 100}, {40, 100}, {40, 120}, {99, 120}});
  page.edges({{109, 100}, {170, 100}, {170, 120}, {107, 120}});
  for (const double x : {100, 108})
    page.thin_lines({{x + 1, 97}, {x + 1, 108}, {x - 1, 112}, {x - 1, 123}});
  page.circle({210, 110}, 10);
  const io::Reading reading = page.reading();
  EXPECT_THAT(ink_counts(reading.drawing), ElementsAre(4, 0, 0, 1));
  EXPECT_THAT(things_set_aside(reading.set_aside), Contains("break lines"));
}

TEST(Ink, DashesOnAHiddenLayerAreOneLine) {
  PrintedPage page;
  draw_plate(page);
  const std::size_t first = page.sheet.marks.size();
  for (const double x : {57, 73}) {
    for (const double y : {70.0, 73.6, 77.2}) page.stroke({{x, y}, {x, y + 2.8}}, 0.35);
  }
  for (std::size_t i = first; i < page.sheet.marks.size(); ++i)
    page.sheet.marks[i].layer = "Hidden (ISO)";
  const View front = page.reading().drawing.views.at(0);
  EXPECT_EQ(std::ranges::count(front.lines, Visibility::hidden, &Line::visibility), 2);
  EXPECT_EQ(front.hidden_lines, HiddenLines::drawn);
}

// The plate's section through its hole, with its lower left corner here.
void draw_cut_plate(PrintedPage& page, const Vec2& at) {
  page.rectangle(at, at + Vec2(80, 10));
  for (const double x : {17, 33}) page.edges({at + Vec2(x, 0), at + Vec2(x, 10)});
  page.hatch(at, at + Vec2(17, 10));
  page.hatch(at + Vec2(33, 0), at + Vec2(80, 10));
}

TEST(Sections, ASectionBetweenTwoViewsTakesNeithersPlace) {
  PrintedPage page;
  page.rectangle({40, 130}, {120, 180});
  page.circle({65, 155}, 8);
  page.cutting_line({{32, 155.05}, {128, 155.05}}, {0, 1}, "A");
  draw_cut_plate(page, {40, 95});
  page.text({75, 85}, "A-A");
  page.rectangle({40, 55}, {120, 65});
  const Drawing drawing = page.reading().drawing;
  ASSERT_EQ(drawing.views.size(), 3U);
  const auto cut = std::ranges::find_if(
      drawing.views, [](const View& view) { return !view.cutting_planes.empty(); });
  ASSERT_NE(cut, drawing.views.end());
  EXPECT_NEAR(std::abs(cut->cutting_planes.at(0).depth), 25, 1e-6) << "through the hole's centre";
  EXPECT_EQ(cut->hatches.at(0).lines.size(), 8U);
  for (const View& view : drawing.views) EXPECT_NE(view.name, "back");
}

TEST(Sections, AnOffsetSectionHasAPlaneForEachStep) {
  PrintedPage page;
  page.rectangle({40, 130}, {120, 180});
  page.circle({65, 145}, 8);
  page.cutting_line({{32, 145}, {90, 145}, {90, 170}, {128, 170}}, {0, 1}, "B");
  draw_cut_plate(page, {40, 95});
  const View front = page.reading().drawing.views.at(0);
  ASSERT_EQ(front.cutting_planes.size(), 2U);
  EXPECT_NEAR(std::abs(front.cutting_planes[0].depth - front.cutting_planes[1].depth), 25, 1e-6);
}

TEST(Sections, AShortSectionIsRemovedOrPartial) {
  for (const bool partial : {false, true}) {
    PrintedPage page;
    page.rectangle({40, 130}, {120, 180});
    page.circle({65, 155}, 8);
    page.cutting_line({{32, 155}, {90, 155}}, {0, 1}, "A");
    page.rectangle({40, 95}, {57, 105});
    page.rectangle({73, 95}, {90, 105});
    page.hatch({40, 95}, {57, 105});
    page.hatch({73, 95}, {90, 105});
    for (const double y : {95, 105}) {
      if (partial) page.edges({{57, y}, {73, y}});
    }
    const View front = page.reading().drawing.views.at(0);
    EXPECT_EQ(front.cut_only, !partial);
    EXPECT_EQ(contains(front.border, {70, 5}), !partial);
  }
}

TEST(Ink, ASheetInInchesIsInThirdAngle) {
  PrintedPage page;
  page.rectangle({40, 110}, {120, 160});
  page.rectangle({40, 70}, {120, 80});
  page.rectangle({150, 110}, {160, 160});
  EXPECT_THAT(view_names(page.reading().drawing), ElementsAre("front", "top", "left"));
  page.text({200, 20}, "DIMENSIONS ARE IN INCHES");
  EXPECT_THAT(view_names(page.reading().drawing), ElementsAre("front", "bottom", "right"));
}

TEST(Sections, OrdinateDimensionsAreNoCuttingLine) {
  PrintedPage page;
  page.rectangle({40, 130}, {120, 180});
  page.circle({65, 155}, 8);
  page.dimension({40, 180}, {120, 180}, 190);
  page.thin_lines({{28, 140}, {132, 140}});
  for (const double x : {30, 130}) page.arrow({x, 131}, {x, 140});
  draw_cut_plate(page, {40, 95});
  const io::Reading reading = page.reading();
  EXPECT_NEAR(std::abs(reading.drawing.views.at(0).cutting_planes.at(0).depth), 25, 1e-6);
  EXPECT_THAT(reading.assumptions,
              Contains(testing::Field(&Assumption::message, HasSubstr("no cutting line"))));
}

// The plate's edge, opened from its left end to a freehand line past the hole.
TEST(Sections, AThinFreehandLineEndsABrokenOutSection) {
  PrintedPage page;
  draw_plate(page);
  page.dimension({40, 160}, {120, 160}, 180);
  for (const double x : {57, 73}) page.edges({{x, 70}, {x, 80}});
  page.hatch({40, 70}, {57, 80});
  page.hatch({73, 70}, {85, 80});
  page.thin_lines({{85, 70}, {85, 74}, {85.05, 74.3}, {85, 74.6}, {85, 80}});
  const View front = page.reading().drawing.views.at(0);
  ASSERT_EQ(front.cutting_planes.size(), 1U);
  EXPECT_TRUE(contains(front.cutting_planes[0].border, {25, 5}));
  EXPECT_FALSE(contains(front.cutting_planes[0].border, {60, 5}));
  EXPECT_THAT(front.curves, IsEmpty());
}

TEST(Ink, ALoneSteppedShaftGetsItsAxis) {
  PrintedPage page;
  page.frame(io::Angle::first);
  page.rectangle({40, 100}, {90, 130});
  EXPECT_THAT(page.reading().drawing.views.at(0).centre_lines, IsEmpty()) << "it may be a plate";
  page.edges({{90, 105}, {130, 105}, {130, 125}, {90, 125}});
  const io::Reading reading = page.reading();
  EXPECT_EQ(reading.drawing.views.at(0).centre_lines.size(), 1U);
  EXPECT_EQ(reading.assumptions.size(), 1U);
}

}  // namespace
}  // namespace wm::test
