#include "reading_helpers.hpp"
#include "support/fixtures.hpp"

namespace wm::test {
namespace {

using io::LineKind;
using testing::HasSubstr;

std::string svg_with(const std::string& body, const std::string& attributes = "") {
  return "<svg xmlns='http://www.w3.org/2000/svg' stroke='black' " + attributes + ">\n" + body +
         "</svg>";
}

io::Sheet svg_sheet(const std::string& body, const std::string& attributes = "") {
  const ScratchFolder folder;
  return io::read_sheet(folder.write("sheet.svg", svg_with(body, attributes)));
}

Vec2 far_end(const io::Mark& mark) {
  return std::get<io::Straight>(mark.shape).to;
}

TEST(Svg, PathsMayBeRelativeAndTerse) {
  const io::Sheet sheet = svg_sheet("<path d='m1,1 2-1h.5.5V1e1z'/>");
  ASSERT_EQ(sheet.marks.size(), 5U);
  EXPECT_THAT(far_end(sheet.marks[0]), IsAt(3, 0));
  EXPECT_THAT(far_end(sheet.marks[3]), IsAt(4, -10));
  EXPECT_THAT(far_end(sheet.marks[4]), IsAt(1, -1));
}

TEST(Svg, TheFlagsOfAnArcChooseAmongFour) {
  const io::Sheet sheet =
      svg_sheet("<path d='M0 0A5 5 0 006 0M0 0A5 5 0 016 0M0 0A5 5 0 1 0 6 0M0 0A5 5 0 1 1 6 0'/>");
  const std::array<double, 4> heights{-1, 1, -9, 9};
  for (std::size_t i = 0; i < 4; ++i)
    EXPECT_THAT(point_at(curve_of(sheet.marks.at(i)), 0.5), IsAt(3, heights[i]));
}

TEST(Svg, FourCubicsAreACircleAndOthersASpline) {
  const io::Sheet sheet = svg_sheet(
      "<path d='M10 0C10 5.523 5.523 10 0 10S-10 5.523-10 0S-5.523-10 0-10S10-5.523 10 0'/>"
      "<path d='M0 0Q1 2 2 0T4 0'/>");
  ASSERT_EQ(sheet.marks.size(), 2U);
  EXPECT_NEAR(std::get<Arc>(curve_of(sheet.marks[0])).radius, 10, 1e-9);
  EXPECT_EQ(std::get<Arc>(curve_of(sheet.marks[0])).sweep, full_turn);
  EXPECT_THAT(point_at(curve_of(sheet.marks[1]), 0.75), IsAt(3, 1));
}

TEST(Svg, TransformsUsesAndThePageSizeCombine) {
  const io::Sheet sheet = svg_sheet(
      "<defs><line id='a' x2='1'/></defs><g transform='translate(10) rotate(90, 1, 0)'><use "
      "href='#a' x='2'/></g>",
      "width='200mm' height='100mm' viewBox='0 0 100 50'");
  ASSERT_EQ(sheet.marks.size(), 1U);
  EXPECT_THAT(far_end(sheet.marks[0]), IsAt(22, -4));
  EXPECT_EQ(sheet.unit, Unit::millimetre);
}

TEST(Svg, DashArraysComeFromAttributesStylesAndRules) {
  const io::Sheet sheet = svg_sheet(
      "<style>/* a */ g .a, #b {stroke-dasharray: 9 1 1 1} line {stroke-dasharray: none}</style>"
      "<g stroke-dasharray='3'><path d='M0 0h1'/><line x2='1'/><line class='c a' x2='1'/>"
      "<line id='b' style='stroke-dasharray:2px,1px' x2='1'/><line display='none' x2='1'/></g>");
  ASSERT_EQ(sheet.marks.size(), 4U);
  EXPECT_EQ(sheet.marks[0].kind, LineKind::hidden);
  EXPECT_EQ(sheet.marks[1].kind, LineKind::visible);
  EXPECT_EQ(sheet.marks[2].kind, LineKind::centre);
  EXPECT_EQ(sheet.marks[3].kind, LineKind::hidden);
}

TEST(Svg, BackgroundsTextAndArrowedLinesAreSetAside) {
  const io::Reading reading = likeliest_reading(
      svg_with(
          "<rect width='100' height='100' stroke='none' fill='white'/><text x='1' y='9'>A</text>"
          "<rect x='10' y='10' width='30' height='10'/><polygon points='10,40 40,40 40,60 10,60'/>"
          "<path d='M10 50H40' marker-end='url(#arrow)'/>"),
      "a.svg");
  EXPECT_THAT(view_names(reading.drawing), testing::ElementsAre("front", "top"));
  EXPECT_THAT(bounds(reading.drawing.views[0]).max(), IsAt(30, 20));
  EXPECT_THAT(things_set_aside(reading.set_aside),
              testing::UnorderedElementsAre("text", "dimensions and leaders", "filled shapes"));
}

TEST(Svg, BadInputIsRefusedWithItsPlace) {
  EXPECT_THAT(refusal_of(svg_with("<path id='p' d='M0 0L1 x'/>"), "a.svg"),
              HasSubstr("a.svg: path \"p\" on line 2: expected a number"));
  EXPECT_THAT(refusal_of(svg_with("<line x2='1e999'/>"), "a.svg"), HasSubstr("finite"));
  EXPECT_THAT(refusal_of("<svg>\n<g>", "a.svg"), HasSubstr("not valid XML"));
  EXPECT_THAT(refusal_of("<html/>", "a.svg"), HasSubstr("not SVG"));
  EXPECT_THAT(refusal_of(svg_with("<g id='a'><use href='#a'/></g>"), "a.svg"),
              HasSubstr("uses itself"));
}

TEST(Svg, RunawayUsesAndNestingAreRefused) {
  std::string body = "<g id='0'/>";
  std::string deep;
  for (int i = 1; i < 30; ++i) {
    const std::string use = "<use href='#" + std::to_string(i - 1) + "'/>";
    body.append("<g id='")
        .append(std::to_string(i))
        .append("'>")
        .append(use)
        .append(use)
        .append("</g>");
    deep.insert(0, "<g><g><g>").append("</g></g></g>");
  }
  EXPECT_THAT(refusal_of<UnsupportedError>(svg_with(body), "a.svg", {.limits = {.entities = 1000}}),
              HasSubstr("limit of 1000"));
  EXPECT_THAT(refusal_of<UnsupportedError>(svg_with(deep), "a.svg"), HasSubstr("nested deeper"));
}

}  // namespace
}  // namespace wm::test
