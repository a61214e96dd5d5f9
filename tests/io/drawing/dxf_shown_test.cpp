// What a DXF file shows is what is read, at its true size.

#include "dxf_file.hpp"
#include "wm/io/wireframe_file.hpp"
#include "wm/reconstruct.hpp"

namespace wm::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

const Straight& dxf_line(const io::Sheet& sheet, std::size_t mark) {
  return std::get<Straight>(sheet.marks.at(mark).shape);
}

std::string lines_through(const std::vector<Vec3>& points, const std::string& groups = "") {
  std::string text;
  for (std::size_t i = 1; i < points.size(); ++i) {
    text.append("0 LINE ").append(groups);
    for (int k = 0; k < 6; ++k) {
      text.append(std::to_string(10 + 10 * (k % 3) + k / 3))
          .append(" ")
          .append(std::to_string(points[k < 3 ? i - 1 : i][k % 3]))
          .append(" ");
    }
  }
  return text;
}

std::string rectangle_in_space(const Vec3& at, const Vec3& a, const Vec3& b) {
  return lines_through({at, at + a, at + a + b, at + b, at});
}

TEST(DxfShown, EveryUnitKeepsTheTrueSize) {
  for (const auto& [number, unit, length] : {std::tuple(9, Unit::inch, 1e-3),
                                             {10, Unit::foot, 3.0},
                                             {14, Unit::millimetre, 100.0},
                                             {7, Unit::metre, 1e3},
                                             {12, Unit::micrometre, 1e-3}}) {
    const std::string text =
        dxf_with(unit_line(), "", "", "9 $INSUNITS 70 " + std::to_string(number) + " ");
    EXPECT_EQ(dxf_sheet(text).unit, unit);
    EXPECT_DOUBLE_EQ(dxf_line(dxf_sheet(text), 0).to.x(), length);
    EXPECT_EQ(dxf_line(dxf_sheet(text, {.unit = Unit::millimetre}), 0).to.x(), 1);
  }
}

TEST(DxfShown, AnAbsurdSizeIsWarnedOf) {
  const std::string views = rectangle_in_space({0, 0, 0}, {40, 0, 0}, {0, 20, 0}) +
                            rectangle_in_space({0, 40, 0}, {40, 0, 0}, {0, 30, 0});
  EXPECT_THAT(likeliest_reading(dxf_with(views, "", "", "9 $INSUNITS 70 6 "), "a.dxf").warnings,
              Contains(HasSubstr("--unit")));
  EXPECT_THAT(likeliest_reading(dxf_with(views, "", "", "9 $INSUNITS 70 4 "), "a.dxf").warnings,
              testing::IsEmpty());
}

TEST(DxfShown, ALayerThatIsOffHidesItsOwnEntitiesOnly) {
  const std::string layers = "0 LAYER 2 old 62 -7 ";
  const std::string block = "0 BLOCK 2 B " + unit_line() + unit_line("8 new ") + "0 ENDBLK ";
  const io::Sheet sheet =
      dxf_sheet(dxf_with(unit_line("8 old ") + "0 INSERT 2 B 8 old ", block, layers));
  ASSERT_EQ(sheet.marks.size(), 1U);
  EXPECT_EQ(sheet.marks[0].layer, "new");
  EXPECT_THAT(dxf_sheet(dxf_with(unit_line("8 old "), "", layers)).warnings,
              ElementsAre(HasSubstr("switched off")));
}

TEST(DxfShown, AClipMovesWithItsBlock) {
  const io::Sheet sheet = dxf_sheet(dxf_with(
      "0 INSERT 5 A 2 B 10 10 20 0 41 8 ", "0 BLOCK 2 B " + unit_line() + "0 ENDBLK ", "", "",
      "0 DICTIONARY 5 B 330 A 0 DICTIONARY 5 C 330 B 0 SPATIAL_FILTER 330 C 10 0 20 -1 10 3.5 20 1 "
      "71 1 "
      "40 1 40 0 40 0 40 -3 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0 40 1 40 0 40 0 40 0 40 0 40 1 "
      "40 0 40 0 40 0 40 0 40 1 40 0 "));
  EXPECT_THAT(dxf_line(sheet, 0).to, IsAt(14, 0));
}

TEST(DxfShown, AWipeoutHidesWhatIsDrawnBeforeIt) {
  const std::string entities =
      unit_line("5 1 ") +
      "0 WIPEOUT 5 2 10 0.5 20 -1 11 2 21 0 12 0 22 2 13 1 23 1 14 -0.5 24 -0.5 14 0.5 24 0.5 " +
      unit_line("5 3 ");
  const io::Sheet sheet = dxf_sheet(dxf_with(entities));
  EXPECT_THAT(dxf_line(sheet, 0).to, IsAt(0.5, 0));
  EXPECT_THAT(dxf_line(sheet, 1).to, IsAt(1, 0));
  EXPECT_THAT(
      dxf_line(dxf_sheet(dxf_with(entities, "", "", "", "0 SORTENTSTABLE 331 1 5 10 ")), 0).to,
      IsAt(1, 0));
}

TEST(DxfShown, AMultilineHasItsElementsAndCaps) {
  const std::string elements = "13 0 23 1 74 2 41 4 41 0 74 2 41 -4 41 0 ";
  const io::Sheet sheet =
      dxf_sheet(dxf_with("0 MLINE 2 M 71 1 11 0 21 0 " + elements + "11 9 21 0 " + elements, "", "",
                         "", "0 MLINESTYLE 2 M 70 1040 49 1 6 HIDDEN 49 -1 6 BYLAYER "));
  ASSERT_EQ(sheet.marks.size(), 4U);
  EXPECT_THAT(dxf_line(sheet, 0).to, IsAt(9, 4));
  EXPECT_EQ(sheet.marks[0].kind, io::LineKind::hidden);
  EXPECT_EQ(sheet.marks[1].kind, io::LineKind::visible);
  EXPECT_THAT(point_at(curve_of(sheet.marks[3]), 0.5), IsAt(13, 0));
}

TEST(DxfShown, ASolidFillMarksACutOnlyInInkAndWithoutLinesThroughIt) {
  const auto hatches = [](const std::string& colour, const std::string& line) {
    return dxf_sheet(dxf_with("0 HATCH " + colour +
                              "70 1 92 2 10 0 20 -1 10 1 20 -1 10 1 20 1 10 0 20 1 " + line))
        .hatches.size();
  };
  EXPECT_EQ(hatches("", ""), 1U);
  EXPECT_EQ(hatches("62 254 ", ""), 0U);
  EXPECT_EQ(hatches("", unit_line("6 HIDDEN ")), 0U);
}

TEST(DxfShown, TheLayoutWithTheViewsIsRead) {
  const io::Sheet sheet =
      dxf_sheet(dxf_with(unit_line("67 1 ") + unit_line("67 1 "),
                         "0 BLOCK 2 *Paper_Space0 " + unit_line("6 HIDDEN ") + "0 ENDBLK "));
  EXPECT_EQ(sheet.marks.at(0).kind, io::LineKind::hidden);
}

TEST(DxfShown, WhatCannotBeReachedIsWarnedOf) {
  EXPECT_THAT(dxf_sheet(dxf_with("0 INSERT 2 X 0 INSERT 2 Y 0 REGION ",
                                 "0 BLOCK 2 X 70 4 1 x.dwg 0 ENDBLK "))
                  .warnings,
              ElementsAre(HasSubstr("external reference \"X\" to \"x.dwg\""),
                          HasSubstr("does not define"), HasSubstr("REGION")));
}

TEST(DxfShown, HarmlessDamageIsReadWithANote) {
  const std::string whole = dxf_with(unit_line());
  for (const std::string& text :
       {whole.substr(0, whole.size() - 6), dxf_with("0 TEXT 1 first second " + unit_line()),
        dxf_with("0 TEXT 1 A  " + unit_line()), dxf_with("0 CIRCLE 40 -1 "),
        dxf_with("0 TEXT 40 high " + unit_line())}) {
    const io::Sheet sheet = dxf_sheet(text);
    EXPECT_EQ(sheet.marks.size(), 1U) << text;
    EXPECT_EQ(sheet.notes.size(), 1U) << text;
  }
  EXPECT_EQ(dxf_sheet(dxf_with(unit_line(), "0 BLOCK 2 B 0 SPLINE 71 99 10 0 20 0 0 ENDBLK "))
                .marks.size(),
            1U);
}

TEST(DxfShown, DimensionsHaveTheFigureThatIsShown) {
  const std::string length = "0 DIMENSION 3 S 13 0 23 0 14 8 24 6 ";
  const io::Sheet sheet = dxf_sheet(dxf_with(
      length + length + "70 1 1 <>H7 1001 ACAD 1000 DSTYLE 1002 { 1070 144 1040 0.25 1002 } " +
          length + "2 *D1 0 DIMENSION 3 S 70 3 10 0 20 0 15 3 25 0 0 DIMENSION 70 2 ",
      "0 BLOCK 2 *D1 0 MTEXT 40 2 1 \\A1;{\\fGDT;n}7,5\\S+1^-2; 0 ENDBLK ",
      "0 DIMSTYLE 2 S 144 2 "));
  std::vector<std::string> figures;
  figures.reserve(sheet.dimensions.size());
  for (const io::DimensionMark& dimension : sheet.dimensions)
    figures.push_back(dimension.label.text);
  EXPECT_THAT(figures, ElementsAre("16", "2.5H7", "⌀7,5 +1 -2", "⌀6"));
  EXPECT_THAT(sheet.dimensions.at(1).direction, IsAt(0.8, 0.6));
}

TEST(DxfShown, TextAndPensHaveTheirPlaceAndWidth) {
  const io::Sheet sheet =
      dxf_sheet(dxf_with(unit_line("8 L ") + "0 TEXT 40 2 50 90 72 2 11 5 21 5 1 9%%d ", "",
                         "0 LAYER 2 L 370 127 ", "9 $INSUNITS 70 1 "));
  EXPECT_DOUBLE_EQ(sheet.marks.at(0).width, 0.05);
  const io::Label& label = sheet.labels.at(0);
  EXPECT_EQ(label.text, "9°");
  EXPECT_THAT(Vec2(label.point + label.width * label.direction), IsAt(5, 5));
  EXPECT_THAT(label.direction, IsAt(0, 1));
}

TEST(DxfShown, ABezierChainIsItsLinesAndArcs) {
  const io::Sheet sheet =
      dxf_sheet(dxf_with("0 SPLINE 71 3 40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 2 40 2 40 2 40 2 "
                         "10 1 20 -3 10 1 20 -2 10 1 20 -1 10 1 20 0 10 1 20 0.55228475 10 "
                         "0.55228475 20 1 10 0 20 1 "));
  EXPECT_THAT(dxf_line(sheet, 0).to, IsAt(1, 0));
  EXPECT_THAT(std::get<Arc>(curve_of(sheet.marks.at(1))).centre, IsAt(0, 0));
}

TEST(DxfSpace, ViewsInTheirOwnPlanesGiveTheSolid) {
  const Vec3 x(4, 0, 0);
  const Vec3 y(0, 3, 0);
  const Vec3 z(0, 0, 2);
  for (const Vec3& apart : {Vec3(0, 0, 0), Vec3(1, 7, 9)}) {
    const std::string text =
        dxf_with(rectangle_in_space(-apart, x, z) + rectangle_in_space(Vec3::Zero(), x, y) +
                 rectangle_in_space(apart, y, z));
    EXPECT_FALSE(io::is_wireframe(text));
    const Drawing drawing = likeliest_reading(text, "a.dxf").drawing;
    EXPECT_THAT(view_names(drawing), ElementsAre("front", "top", "right"));
    std::vector<double> volumes;
    for (const Solid& solid : reconstruct(drawing)) volumes.push_back(solid.volume());
    EXPECT_THAT(volumes, ElementsAre(testing::DoubleNear(24, 1e-9)));
  }
}

TEST(DxfSpace, AWireframeAnUprightSheetAndASlipAreToldApart) {
  const std::string tetrahedron =
      dxf_with(lines_through({{0, 0, 0}, {4, 1, 0}, {1, 3, 0}, {0, 0, 0}, {1, 1, 2}, {4, 1, 0}}) +
               lines_through({{1, 3, 0}, {1, 1, 2}}));
  ASSERT_TRUE(io::is_wireframe(tetrahedron));
  EXPECT_EQ(io::parse_wireframe(tetrahedron, "a.dxf").edges.size(), 6U);
  EXPECT_THAT(
      dxf_line(dxf_sheet(dxf_with(rectangle_in_space({0, 5, 0}, {4, 0, 0}, {0, 0, 2}))), 1).to,
      IsAt(4, 2));
  EXPECT_EQ(dxf_sheet(dxf_with(rectangle_in_space({0, 0, 0}, {4, 0, 0}, {0, 2, 0}) +
                               lines_through({{1, 0, 0}, {1, 2, 3}})))
                .marks.size(),
            5U);
}

TEST(DxfSpace, AWireframesCylinderGetsItsSilhouettes) {
  const Drawing drawing =
      likeliest_reading(dxf_with("0 CIRCLE 40 2 0 CIRCLE 30 5 40 2 "), "a.dxf").drawing;
  EXPECT_EQ(drawing.views.at(0).lines.size(), 4U);
  EXPECT_THAT(Vec2(bounds(drawing.views[0]).sizes()), IsAt(4, 5));
}

}  // namespace
}  // namespace wm::test
