#include <random>

#include "pdf_file.hpp"
#include "reading_helpers.hpp"
#include "support/fixtures.hpp"

namespace wm::test {
namespace {

using testing::HasSubstr;

// Content in which a unit is a millimetre.
std::string in_millimetres(const std::string& content) {
  return "2.83464566929 0 0 2.83464566929 0 0 cm " + content;
}

io::Sheet page_sheet(const std::string& bytes, const io::ReadOptions& options = {}) {
  const ScratchFolder folder;
  return io::read_sheet(folder.write("a.pdf", bytes), options);
}

const Straight& line_of_page(const io::Sheet& sheet, std::size_t mark) {
  return std::get<Straight>(sheet.marks.at(mark).shape);
}

TEST(Pdf, PathsHaveWidthsDashesAndFills) {
  const io::Sheet sheet = page_sheet(pdf_page(in_millimetres(
      "0.5 w 10 10 m 30 10 l S q [3 1] 0 d 10 20 m 30 20 l S [9 1 1 1] 0 d 10 30 m 30 30 l S Q "
      "60 50 m 60 55.523 55.523 60 50 60 c 44.477 60 40 55.523 40 50 c S "
      "1 1 m 4 1 l 4 2 l b 70 10 20 0.2 re f 1 G 0 5 m 9 5 l S")));
  EXPECT_EQ(sheet.unit, Unit::millimetre);
  EXPECT_THAT(sheet.paper.max(), IsAt(254, 127));
  ASSERT_EQ(sheet.marks.size(), 8);
  EXPECT_THAT(line_of_page(sheet, 0).to, IsAt(30, 10));
  EXPECT_NEAR(sheet.marks[0].width, 0.5, 1e-9);
  EXPECT_EQ(sheet.marks[1].kind, io::LineKind::hidden);
  EXPECT_EQ(sheet.marks[2].kind, io::LineKind::centre);
  EXPECT_EQ(sheet.marks[3].kind, io::LineKind::visible);
  EXPECT_NEAR(std::get<Arc>(curve_of(sheet.marks[3])).radius, 10, 0.01);
  EXPECT_TRUE(sheet.marks[4].filled);
  EXPECT_NEAR(sheet.marks[7].width, 0.2, 1e-9);
  EXPECT_THAT(things_set_aside(sheet.set_aside), testing::Contains("white lines"));
}

TEST(Pdf, ClipsFormsCoversAndRotationApply) {
  const io::Sheet sheet = page_sheet(pdf_page(
      in_millimetres("q 0 0 20 20 re W n 10 10 m 40 10 l S 30 5 m 40 5 l S Q /F Do "
                     "0 90 m 40 90 l S 1 g 25 80 30 20 re f"),
      "/Rotate 90 /Resources << /XObject << /F 5 0 R >> >>",
      {pdf_stream("0 1 m 99 1 l S", "/Subtype /Form /BBox [0 0 5 5] /Matrix [2 0 0 2 0 50]")}));
  ASSERT_EQ(sheet.marks.size(), 3);
  EXPECT_THAT(line_of_page(sheet, 0).to, IsAt(10, 254 - 20));
  EXPECT_THAT(line_of_page(sheet, 1).to, IsAt(52, 254 - 10));
  EXPECT_THAT(line_of_page(sheet, 2).to, IsAt(90, 254 - 25));
}

TEST(Pdf, AClippedSplineKeepsItsCourse) {
  const std::string curve = "0 0 m 10 40 20 0 60 30 c S";
  const io::Sheet whole = page_sheet(pdf_page(in_millimetres(curve)));
  const io::Sheet part = page_sheet(pdf_page(in_millimetres("5 0 30 50 re W n " + curve)));
  const CurveShape& kept = curve_of(part.marks.at(0));
  EXPECT_NEAR(point_at(kept, 0).x(), 5, 1e-6);
  EXPECT_NEAR(point_at(kept, 1).x(), 35, 1e-6);
  double nearest = 1;
  for (int i = 0; i <= 2000; ++i) {
    nearest = std::min(
        nearest, (point_at(curve_of(whole.marks.at(0)), i / 2000.0) - point_at(kept, 0.4)).norm());
  }
  EXPECT_LT(nearest, 0.03);
}

TEST(Pdf, LayersThatAreOffAreReadOnlyOnRequest) {
  const std::string bytes =
      pdf_page("/OC /a BDC 0 0 m 9 0 l S EMC /OC /b BDC 0 5 m 9 5 l S EMC",
               "/Resources << /Properties << /a 5 0 R /b 6 0 R >> >>",
               {"<< /Type /OCG /Name (Visible) >>", "<< /Type /OCG /Name (Old) >>"},
               "/OCProperties << /OCGs [5 0 R 6 0 R] /D << /OFF [6 0 R] >> >>");
  ASSERT_EQ(page_sheet(bytes).marks.size(), 1);
  EXPECT_EQ(page_sheet(bytes).marks[0].layer, "Visible");
  EXPECT_EQ(page_sheet(bytes, {.layers = {"old"}}).marks.at(1).layer, "Old");
}

TEST(Pdf, GlyphsAreDecodedAndJoined) {
  const io::Sheet sheet = page_sheet(pdf_page(
      in_millimetres(
          "0 0 m 9 0 l S BT /G 5 Tf 10 20 Td (n) Tj /C 5 Tf 2.8 0 Td [<0001> -20 <00020009>] TJ ET "
          "BT /S 5 Tf 0 1 -1 0 50 50 Tm (4\\101 \\260) Tj ET"),
      "/Resources << /Font << /G << /BaseFont /AIGDT >> /C 5 0 R "
      "/S << /Encoding << /Differences [65 /seven] >> >> >> >>",
      {"<< /Encoding /Identity-H /ToUnicode 6 0 R /DescendantFonts [<< /W [1 [500] 2 9 600] >>] >>",
       pdf_stream("1 beginbfrange <0001> <0002> <0031> endbfrange 1 beginbfchar <0009> <0035> "
                  "endbfchar")}));
  ASSERT_EQ(sheet.labels.size(), 2);
  EXPECT_EQ(sheet.labels[0].text, "⌀125");
  EXPECT_THAT(sheet.labels[0].point, IsAt(10, 20));
  EXPECT_NEAR(sheet.labels[0].width, 2.8 + 2.5 + 0.1 + 6, 1e-6);
  EXPECT_NEAR(sheet.labels[0].height, 3.5, 1e-6);
  EXPECT_EQ(sheet.labels[1].text, "47 °");
  EXPECT_THAT(sheet.labels[1].direction, IsAt(0, 1));
}

// A polyline through the points, in millimetres, rounded to a grid of 600 to the inch.
std::string printed_polyline(const std::vector<Vec2>& points) {
  constexpr double grid = 25.4 / 600;
  std::string content;
  for (const Vec2& point : points) {
    for (const double x : point)
      content.append(std::to_string(grid * std::round(x / grid))).append(" ");
    content += &point == points.data() ? "m " : "l ";
  }
  return content + "S ";
}

std::vector<Vec2> corners_on(const CurveShape& curve, int chords) {
  std::vector<Vec2> points;
  for (int i = 0; i <= chords; ++i) points.push_back(point_at(curve, 1.0 * i / chords));
  return points;
}

TEST(Pdf, ChordsOnAGridAreTheCircleThatWasPrinted) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> share;
  for (int round = 0; round < 30; ++round) {
    const Arc circle{{60 + share(random), 60 + share(random)},
                     1 + 40 * std::pow(share(random), 2),
                     6 * share(random)};
    const io::Sheet sheet =
        page_sheet(pdf_page(in_millimetres(printed_polyline(corners_on(circle, 24 + 3 * round)))));
    ASSERT_EQ(sheet.marks.size(), 1) << round;
    const Arc& found = std::get<Arc>(curve_of(sheet.marks[0]));
    EXPECT_LT((found.centre - circle.centre).norm() + std::abs(found.radius - circle.radius), 0.02)
        << round;
    EXPECT_EQ(found.sweep, full_turn) << round;
  }
}

TEST(Pdf, PolygonsStayAndOtherChordsBecomeTheirCurves) {
  const auto marks_of = [](const std::vector<Vec2>& points) {
    return page_sheet(pdf_page(in_millimetres(printed_polyline(points)))).marks;
  };
  for (const int sides : {6, 8, 12})
    EXPECT_EQ(marks_of(corners_on(Arc{{50, 50}, 4}, sides)).size(), sides);
  EXPECT_NEAR(std::get<EllipticArc>(
                  curve_of(marks_of(corners_on(EllipticArc{{50, 50}, {9, 0}, 0.6}, 60)).at(0)))
                  .ratio,
              0.6, 0.01);
  std::vector<Vec2> slot = corners_on(Arc{{70, 50}, 5, -full_turn / 4, full_turn / 2}, 16);
  for (const Vec2& point : corners_on(Arc{{50, 50}, 5, full_turn / 4, full_turn / 2}, 16))
    slot.push_back(point);
  slot.push_back(slot.front());
  const std::vector<io::Mark> marks = marks_of(slot);
  ASSERT_EQ(marks.size(), 4);
  EXPECT_NEAR(std::get<Arc>(curve_of(marks[2])).centre.x(), 50, 0.03);
}

TEST(Pdf, GlyphsWithoutUnicodeAreFoundInTheFont) {
  // One segment of a `cmap` table gives the glyph 5 to `n`.
  std::string font("\0\1\0\0\0\1\0\0\0\0\0\0cmap", 16);
  for (const int word :
       {0, 0, 0, 28, 0, 36, 0, 1, 3, 1, 0, 12, 4, 24, 0, 2, 0, 0, 0, 0x6E, 0, 0x6E, 0x10005 - 0x6E,
        0})
    font += {static_cast<char>(word >> 8), static_cast<char>(word)};
  const io::Sheet sheet =
      page_sheet(pdf_page("0 0 m 9 9 l S BT /A 9 Tf 20 20 Td <0005> Tj ET",
                          "/Resources << /Font << /A << /BaseFont /AIGDT /DescendantFonts [<< "
                          "/FontDescriptor << /FontFile2 5 0 R >> >>] >> >> >>",
                          {pdf_stream(font)}));
  EXPECT_EQ(sheet.labels.at(0).text, "⌀");
}

TEST(Pdf, PagesAreCountedAndChosen) {
  const std::string bytes =
      pdf_file({"<< /Type /Catalog /Pages 2 0 R >>",
                "<< /Type /Pages /Count 2 /Kids [3 0 R 4 0 R] /MediaBox [0 0 99 99] >>",
                "<< /Type /Page /Parent 2 0 R /Contents 5 0 R >>",
                "<< /Type /Page /Parent 2 0 R /Contents [5 0 R 6 0 R] >>",
                pdf_stream("0 0 m 9 0 l S"), pdf_stream("1 1 5 5 re S")});
  const ScratchFolder folder;
  EXPECT_EQ(io::page_count(folder.write("a.pdf", bytes)), 2);
  EXPECT_EQ(io::page_count(folder.write("a.svg", "<svg/>")), 1);
  EXPECT_THAT(page_sheet(bytes).notes, testing::ElementsAre(HasSubstr("first of 2 pages")));
  EXPECT_EQ(page_sheet(bytes, {.page = 2}).marks.size(), 5);
  EXPECT_THAT(refusal_of(bytes, "a.pdf", {.page = 3}), HasSubstr("no page 3"));
}

TEST(Pdf, WhatCannotBeReadIsRefused) {
  EXPECT_THAT(
      refusal_of<UnsupportedError>(pdf_page("720 0 0 360 0 0 cm BI /W 1 /H 1 ID x EI"), "a.pdf"),
      HasSubstr("page 1: this page is a scan"));
  EXPECT_THAT(refusal_of("%PDF-1.4\n1 0 obj", "a.pdf"), HasSubstr("damaged or cut short"));
  const std::string key = "(" + std::string(32, 'k') + ")";
  const std::string locked = pdf_file(
      {"<< /Type /Catalog >>"}, "/ID [(a) (a)] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O " +
                                    key + " /U " + key + " >>");
  EXPECT_THAT(refusal_of<UnsupportedError>(locked, "a.pdf"), HasSubstr("locked"));
  const std::string forms = "/Resources << /XObject << /F 5 0 R >> >>";
  EXPECT_THAT(
      refusal_of(pdf_page("/F Do", forms, {pdf_stream("/F Do", "/Subtype /Form")}), "a.pdf"),
      HasSubstr("draws itself"));
  const std::string boxes =
      pdf_page("/F Do /F Do /F Do", forms, {pdf_stream("1 1 5 5 re S", "/Subtype /Form")});
  EXPECT_THAT(refusal_of<UnsupportedError>(boxes, "a.pdf", {.limits = {.entities = 10}}),
              HasSubstr("limit of 10"));
  EXPECT_THAT(refusal_of<UnsupportedError>(boxes, "a.pdf", {.limits = {.nesting = 0}}),
              HasSubstr("nested deeper"));
  EXPECT_THAT(refusal_of<UnsupportedError>(boxes, "a.pdf", {.limits = {.file_bytes = 20}}),
              HasSubstr("unpack to more"));
}

}  // namespace
}  // namespace wm::test
