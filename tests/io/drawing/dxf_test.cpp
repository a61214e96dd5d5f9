#include <algorithm>

#include "dxf_file.hpp"
#include "untidy_sheet.hpp"
#include "wm/reconstruct.hpp"

namespace wm::test {
namespace {

using io::LineKind;
using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(Dxf, EveryWayToSaveTheBracketGivesTheBracket) {
  for (const auto& entry : std::filesystem::directory_iterator(fixture("sheets"))) {
    SCOPED_TRACE(entry.path());
    const Drawing drawing = io::read_drawing(entry.path());
    EXPECT_GE(drawing.views.size(), 3U);
    bool found = false;
    for (const Solid& solid : reconstruct(drawing))
      found = found || std::abs(solid.volume() - 207047) < 150;
    EXPECT_TRUE(found);
  }
}

TEST(Dxf, LineEndsAndEncodingsMakeNoDifference) {
  const std::string plain = io::read_file(fixture("sheets/entities-only.dxf"));
  for (const std::string_view ending : {"\r\n", "\r", "\r\r\n"}) {
    std::string text = "\xEF\xBB\xBF";
    for (const char& c : "\n999\na comment\n" + plain)
      text += c == '\n' ? ending : std::string_view(&c, 1);
    EXPECT_TRUE(same_solutions(bracket(), likeliest_reading(text, "sheet").drawing));
  }
  std::string wide = "\xFF\xFE";
  for (const char c : plain) wide += {c, '\0'};
  EXPECT_TRUE(same_solutions(bracket(), likeliest_reading(wide, "sheet").drawing));
}

TEST(Dxf, NumbersMayHaveDecimalCommas) {
  const io::Sheet sheet = dxf_sheet(dxf_with("0 LINE 10 0,5 20 +1.5E1 11 1 21 0 "));
  EXPECT_THAT(std::get<io::Straight>(sheet.marks.at(0).shape).from, IsAt(0.5, 15));
}

TEST(Dxf, NamesAreDecodedAndTheUnitIsKept) {
  const io::Sheet sheet =
      dxf_sheet(dxf_with(unit_line("8 \xD0\xE9\xCF\xDF ") + unit_line("8 K\\U+00F6rper "), "", "",
                         "9 $DWGCODEPAGE 3 ANSI_936 9 $INSUNITS 70 1 "));
  EXPECT_EQ(sheet.marks.at(0).layer, "虚线");
  EXPECT_EQ(sheet.marks.at(1).layer, "Körper");
  EXPECT_EQ(sheet.unit, Unit::inch);
}

TEST(Dxf, BulgesBecomeArcsOnTheRightSide) {
  const io::Sheet sheet = dxf_sheet(
      dxf_with("0 LWPOLYLINE 70 0 10 0 20 0 42 1 10 2 20 0 "
               "0 POLYLINE 70 0 0 VERTEX 10 0 20 0 42 -0.5 0 VERTEX 10 2 20 0 0 SEQEND "));
  EXPECT_THAT(point_at(curve_of(sheet.marks.at(0)), 0.5), IsAt(1, -1));
  EXPECT_THAT(point_at(curve_of(sheet.marks.at(1)), 0.5), IsAt(1, 0.5));
}

TEST(Dxf, ObjectCoordinatesAreMirroredOrSeenEdgeOn) {
  const io::Sheet sheet = dxf_sheet(
      dxf_with("0 ARC 10 5 20 0 40 1 50 0 51 90 210 0 220 0 230 -1 "
               "0 CIRCLE 10 0 20 0 30 3 40 2 210 1 220 0 230 0 "
               "0 ELLIPSE 10 0 20 0 11 2 21 0 40 0.5 41 0 42 3.14159265359 210 0 220 0 230 -1 "));
  EXPECT_THAT(bounds(curve_of(sheet.marks.at(0))).min(), IsAt(-6, 0));
  const auto& edge_on = std::get<io::Straight>(sheet.marks.at(1).shape);
  EXPECT_THAT(edge_on.from.cwiseMax(edge_on.to), IsAt(3, 2));
  EXPECT_THAT(point_at(curve_of(sheet.marks.at(2)), 0.5), IsAt(0, -1));
}

TEST(Dxf, ASplineOfFitPointsPassesThroughThem) {
  const io::Sheet sheet = dxf_sheet(dxf_with("0 SPLINE 71 3 11 0 21 0 11 3 21 4 11 6 21 0 "));
  EXPECT_THAT(point_at(curve_of(sheet.marks.at(0)), 0.5), IsAt(3, 4));
  EXPECT_THAT(point_at(curve_of(sheet.marks.at(0)), 0.25), IsAt(1.5, 2.75));
}

TEST(Dxf, HatchOutlinesKeepTheirClockwiseArcs) {
  const io::Sheet sheet =
      dxf_sheet(dxf_with("0 HATCH 10 0 20 0 70 0 91 1 92 1 93 2 72 1 10 1 20 0 11 -1 21 0 "
                         "72 2 10 0 20 0 40 1 50 180 51 360 73 0 97 0 75 0 98 1 10 9 20 9 "));
  ASSERT_EQ(sheet.hatches.at(0).lines.size(), 1U);
  EXPECT_THAT(point_at(sheet.hatches[0].curves.at(0).shape, 0.5), IsAt(0, 1));
}

TEST(Dxf, ArraysStepAlongTheTurnedAxesUnscaled) {
  const io::Sheet sheet =
      dxf_sheet(dxf_with("0 INSERT 2 b 10 10 20 0 41 2 42 1 50 90 70 2 44 5 ",
                         "0 BLOCK 2 B 10 1 20 0 0 CIRCLE 10 1 20 0 40 1 0 ENDBLK "));
  ASSERT_EQ(sheet.marks.size(), 2U);
  const auto& ellipse = std::get<EllipticArc>(curve_of(sheet.marks[1]));
  EXPECT_THAT(ellipse.centre, IsAt(10, 5));
  EXPECT_THAT(ellipse.major.cwiseAbs(), IsAt(0, 2));
}

TEST(Dxf, KindsComeFromPatternsAndThenFromNames) {
  const io::Sheet sheet =
      dxf_sheet(dxf_with(unit_line("6 a ") + unit_line("6 b ") + unit_line("6 c ") +
                             unit_line("6 HIDDEN2 ") + unit_line("8 L ") + unit_line(),
                         "",
                         "0 LTYPE 2 A 49 3 49 -1 0 LTYPE 2 B 49 9 49 -1 49 0 49 -1 "
                         "0 LTYPE 2 C 49 9 49 -1 49 1 49 -1 49 1 49 -1 0 LAYER 2 l 6 B "));
  std::vector<LineKind> kinds;
  kinds.reserve(sheet.marks.size());
  for (const io::Mark& mark : sheet.marks) kinds.push_back(mark.kind);
  EXPECT_THAT(kinds, ElementsAre(LineKind::hidden, LineKind::centre, LineKind::construction,
                                 LineKind::hidden, LineKind::centre, LineKind::visible));
}

TEST(Dxf, AFrozenLayerIsReadOnlyIfAskedFor) {
  const std::string text = dxf_with(unit_line("8 old "), "", "0 LAYER 2 old 70 1 ");
  EXPECT_THAT(things_set_aside(dxf_sheet(text).set_aside), ElementsAre("frozen layer \"old\""));
  EXPECT_EQ(dxf_sheet(text, {.layers = {"O*"}}).marks.size(), 1U);
}

TEST(Dxf, PaperSpaceIsReadWhenModelSpaceIsEmpty) {
  EXPECT_EQ(dxf_sheet(dxf_with(unit_line("67 1 "))).marks.size(), 1U);
  EXPECT_EQ(dxf_sheet(dxf_with(unit_line("67 1 ") + unit_line() + unit_line())).marks.size(), 2U);
}

TEST(Dxf, WhatIsSetAsideIsReported) {
  const io::Reading reading =
      io::interpret_file(fixture("sheets/with-everything.dxf")).readings.at(0);
  EXPECT_THAT(things_set_aside(reading.set_aside),
              testing::IsSupersetOf(
                  {"text", "dimensions and leaders", "frame and title block", "pictorial views"}));
  EXPECT_THAT(reading.notes, Contains(HasSubstr("third angle: front, top, right")));
  EXPECT_THAT(reading.drawing.views[0].lines[0].source, testing::StartsWith("handle "));
  EXPECT_EQ(reading.drawing.views[0].centre_lines.size(), 2U);
}

TEST(Dxf, EveryTruncationOfTheEntitiesIsRefused) {
  for (const char* name :
       {"sheets/entities-only.dxf", "sheets/binary-r12.dxf", "sheets/binary-r2018.dxf"}) {
    const std::string whole = io::read_file(fixture(name));
    for (std::size_t size = 30; size < whole.find("ENDSEC", whole.find("ENTITIES")); size += 97) {
      EXPECT_THAT(refusal_of(whole.substr(0, size), "a.dxf"), HasSubstr("cut short"))
          << name << size;
    }
  }
}

TEST(Dxf, BadValuesAreRefusedWithTheirPlace) {
  for (const std::string value : {"nan", "inf", "1e999", "wide"}) {
    EXPECT_THAT(refusal_of(dxf_with("0 LINE 10 " + value + " 20 0 11 1 21 0 "), "a.dxf"),
                HasSubstr("a.dxf: line 26: group 10 must be a finite number"));
  }
  EXPECT_THAT(refusal_of(dxf_with("0 CIRCLE 5 2F "), "a.dxf"),
              AllOf(HasSubstr("handle 2F"), HasSubstr("radius")));
  EXPECT_THAT(refusal_of(dxf_with("0 SPLINE 71 3 10 0 20 0 40 0 "), "a.dxf"),
              HasSubstr("control points"));
  EXPECT_THAT(
      refusal_of(dxf_with("0 INSERT 2 B 41 1e300 ", "0 BLOCK 2 B " + unit_line() + "0 ENDBLK "),
                 "a.dxf"),
      HasSubstr("too large"));
  EXPECT_THAT(refusal_of(dxf_with("0 3DSOLID "), "a.dxf"),
              AllOf(HasSubstr("no lines"), HasSubstr("3D bodies")));
}

TEST(Dxf, RunawayBlocksAreRefused) {
  EXPECT_THAT(
      refusal_of(dxf_with("0 INSERT 2 A ",
                          "0 BLOCK 2 A 0 INSERT 2 B 0 ENDBLK 0 BLOCK 2 B 0 INSERT 2 a 0 ENDBLK "),
                 "a.dxf"),
      HasSubstr("contains itself"));
  const auto chain = [](int depth, const std::string& array) {
    std::string blocks = "0 BLOCK 2 B0 " + unit_line() + "0 ENDBLK ";
    for (int i = 1; i <= depth; ++i) {
      blocks += "0 BLOCK 2 B" + std::to_string(i) + " 0 INSERT 2 B" + std::to_string(i - 1) +
                array + " 0 ENDBLK ";
    }
    return dxf_with("0 INSERT 2 B" + std::to_string(depth) + " ", blocks);
  };
  EXPECT_THAT(refusal_of<UnsupportedError>(chain(40, " 70 9 71 9"), "a.dxf"),
              HasSubstr("limit of 500000"));
  EXPECT_THAT(refusal_of<UnsupportedError>(chain(70, ""), "a.dxf"), HasSubstr("nested deeper"));
  EXPECT_EQ(dxf_sheet(chain(60, "")).marks.size(), 1U);
}

}  // namespace
}  // namespace wm::test
