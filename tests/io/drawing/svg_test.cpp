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

// The path with the id `p`, inside `<g class='a b' data-k='x-y'>`, between two other lines.
bool is_shown_by(const std::string& css, const std::string& attributes = "") {
  const io::Sheet sheet =
      svg_sheet("<style>" + css +
                    "</style><g class='a b' data-k='x-y'><line x2='1'/><path id='p' d='M0 5h7' " +
                    attributes + "/><line x2='2'/></g>",
                "width='96px' height='48px'");
  return std::ranges::any_of(sheet.marks,
                             [](const io::Mark& mark) { return far_end(mark).x() == 7; });
}

TEST(SvgStyle, SelectorsSelectWhatTheyName) {
  for (const std::string selector :
       {"g > path", "svg path", "line + path", "line ~ #p", ".a.b *", "[data-k] path",
        "[data-k|=x] path", "[data-k^='x'] path", "[data-k$=Y i] path", "path:nth-child(2)",
        ":nth-last-child(even)", "path:only-of-type", "g :not(line)", ":is(rect, path)",
        ":root g path", "*|path", "#\\70"}) {
    EXPECT_FALSE(is_shown_by(selector + "{display:none}")) << selector;
  }
  for (const std::string selector :
       {"svg > path", "path + path", ".a.c path", "[data-k=x] path", "path:first-child",
        "path:hover", "path::before", "path:not(#p)"}) {
    EXPECT_TRUE(is_shown_by(selector + "{display:none}")) << selector;
  }
}

TEST(SvgStyle, TheCascadeRanksDeclarations) {
  EXPECT_TRUE(is_shown_by("#p{display:inline} g path{display:none}"));
  EXPECT_TRUE(is_shown_by("path{display:none} path{display:inline}", "display='none'"));
  EXPECT_TRUE(is_shown_by("#p{display:none}", "style='display:inline'"));
  EXPECT_FALSE(is_shown_by("path{DISPLAY:NONE ! important}", "style='display:inline'"));
  EXPECT_TRUE(is_shown_by("path{display:inline} @layer x{#p{display:none}}"));
  EXPECT_TRUE(is_shown_by("g{visibility:hidden} path{visibility:visible}"));
  EXPECT_FALSE(is_shown_by("svg{--a:none} g{--b:var(--a)} path{display:var(--b)}"));
  EXPECT_FALSE(is_shown_by("path{display:var(--missing, none)}"));
  EXPECT_TRUE(is_shown_by("path{--a:var(--a); stroke:var(--a)}"));
  EXPECT_FALSE(is_shown_by("@font-face{src:url('a}b')} @import 'x;y'; path{display:none}"));
}

TEST(SvgStyle, MediaQueriesAskAboutThePageOnAScreen) {
  for (const std::string query : {"print", "(max-width:10px)", "screen and (min-width:2in)",
                                  "(prefers-color-scheme:dark)", "not screen"})
    EXPECT_TRUE(is_shown_by("@media " + query + "{a{fill:red} path{display:none}}")) << query;
  for (const std::string query :
       {"all", "print, screen", "(width >= 1in)", "only screen and (orientation:landscape)"})
    EXPECT_FALSE(is_shown_by("@media " + query + "{path{display:none}}")) << query;
}

TEST(SvgStyle, AStrokeThatLeavesNoInkIsNoLine) {
  for (const std::string attribute :
       {"stroke='transparent'", "stroke-width='0mm'", "stroke='#0000'", "stroke='rgba(1,2,3,0)'",
        "stroke='white'", "opacity='0%'", "stroke-opacity='0'",
        "stroke='currentColor' color='transparent'", "stroke='url(#missing)'",
        "systemLanguage='tlh'", "xmlns='urn:other'"}) {
    EXPECT_FALSE(is_shown_by("path{fill:none}", attribute)) << attribute;
  }
}

TEST(SvgStyle, WhatCannotBeAppliedIsWarnedOf) {
  for (const std::string body :
       {"<style>@import url(a.css);</style>", "<style>g:has(a){display:none}</style>",
        "<style>@media (hover:none){a{stroke:none}}</style>", "<use href='other.svg#a'/>",
        "<image href='a.png'/>", "<g mask='url(#m)'/>", "<set to='none'/>",
        "<line x1='90' x2='99'/>"}) {
    EXPECT_THAT(svg_sheet(body, "width='9mm' height='9mm' viewBox='0 0 9 9'").warnings,
                testing::SizeIs(1))
        << body;
  }
}

TEST(Svg, SwitchesPrefixesAndEntitiesAreResolved) {
  const io::Sheet sheet = svg_sheet(
      "<switch><line requiredExtensions='x' x2='1'/><line x2='2'/><line x2='3'/></switch>"
      "<defs><s:line xmlns:s='http://www.w3.org/2000/svg' id='a' x2='4'/></defs><use "
      "xmlns:k='http://www.w3.org/1999/xlink' k:href='#a'/>"
      "<path display='none' transform='bad' d='worse'/>");
  ASSERT_EQ(sheet.marks.size(), 2U);
  EXPECT_THAT(far_end(sheet.marks[0]), IsAt(2, 0));
  EXPECT_THAT(far_end(sheet.marks[1]), IsAt(4, 0));
  const ScratchFolder folder;
  EXPECT_EQ(
      io::read_sheet(folder.write("a.svg", "<!DOCTYPE svg [<!ENTITY s 'stroke-dasharray:2'>]>" +
                                               svg_with("<line style='&s;' x2='9'/>")))
          .marks.at(0)
          .kind,
      LineKind::hidden);
}

TEST(Svg, ClipsAndOpaqueFillsHideLines) {
  const io::Sheet sheet = svg_sheet(
      "<clipPath id='c'><rect width='5' height='9'/></clipPath><path clip-path='url(#c)' d='M1 "
      "1h9'/>"
      "<path d='M1 20h9'/><rect x='7' y='15' width='9' height='9' fill='#fff' stroke='none'/>"
      "<svg y='30' width='3' height='3'><path d='M1 1h9'/></svg>");
  ASSERT_EQ(sheet.marks.size(), 3U);
  EXPECT_THAT(far_end(sheet.marks[0]), IsAt(5, -1));
  EXPECT_THAT(far_end(sheet.marks[1]), IsAt(7, -20));
  EXPECT_THAT(far_end(sheet.marks[2]), IsAt(3, -31));
}

TEST(Svg, ThePageGivesTheTrueSizeOrAWarning) {
  struct Case {
    std::string attributes;
    double length;
    Unit unit;
    bool guessed;
  };
  for (const auto& [attributes, length, unit, guessed] :
       std::vector<Case>{{"width='144mm'", 72, Unit::millimetre, false},
                         {"height='1in'", 1, Unit::inch, false},
                         {"style='width:144pt'", 25.4, Unit::millimetre, false},
                         {"width='100%' height='72cm'", 72, Unit::centimetre, false},
                         {"data-name='Layer 1'", 25.4, Unit::millimetre, true},
                         {"inkscape:version='1.2' width='144px'", 19.05, Unit::millimetre, true},
                         {"inkscape:version='0.48'", 20.32, Unit::millimetre, true},
                         {"width='500px'", 72, Unit::unknown, true}}) {
    const io::Sheet sheet = svg_sheet("<line x2='72'/>", "viewBox='0 0 144 72' " + attributes);
    EXPECT_NEAR(far_end(sheet.marks.at(0)).x(), length, 1e-9) << attributes;
    EXPECT_EQ(sheet.unit, unit) << attributes;
    EXPECT_EQ(testing::Matches(testing::Contains(HasSubstr("--unit")))(sheet.warnings), guessed)
        << attributes;
  }
}

TEST(Svg, AnArcJustShortOfAHalfKeepsItsCentre) {
  const io::Sheet sheet =
      svg_sheet("<path d='M19.999238476 28.087262032A5 5 0 0 1 10.000761524 28.087262032'/>");
  EXPECT_NEAR(std::get<Arc>(curve_of(sheet.marks.at(0))).centre.y(), -28, 1e-5);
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
