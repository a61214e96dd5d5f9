#include "sheet/figures/callout.hpp"

#include <gmock/gmock.h>

#include "base/text.hpp"
#include "sheet/figures/remarks.hpp"

namespace wm::io::detail::figures {
namespace {

// What was read, in one fixed order.
std::string digest(std::string_view text) {
  const std::optional<Callout> read = parse_callout(text);
  if (!read) return "none";
  const auto deep = [](const std::optional<double>& depth) {
    return depth ? " deep " + rounded(*depth) : "";
  };
  std::vector<std::string> parts;
  if (read->count > 0) parts.push_back(std::to_string(read->count) + " of");
  if (read->size) {
    const std::array kinds{"length ", "diameter ", "radius "};
    parts.push_back(kinds[static_cast<int>(read->quantity)] + rounded(read->size->value) +
                    deep(read->depth));
  }
  parts.emplace_back(symbol(read->unit));
  if (read->through) parts.emplace_back("through");
  if (read->thread)
    parts.push_back(read->thread->designation + " is " + rounded(read->thread->major) +
                    deep(read->thread->depth));
  if (read->counterbore)
    parts.push_back("bore " + rounded(read->counterbore->diameter.value) +
                    deep(read->counterbore->depth));
  if (read->countersink)
    parts.push_back("sink " + rounded(read->countersink->diameter.value) + " at " +
                    rounded(read->countersink->angle));
  if (read->doubtful) parts.emplace_back("?");
  return joined(parts, " ");
}

using Cases = std::vector<std::pair<std::string, std::string>>;

void expect_digests(const Cases& cases) {
  for (const auto& [text, expected] : cases) EXPECT_EQ(digest(text), expected) << text;
}

TEST(Callout, Sizes) {
  expect_digests({{"12,5", "length 12.5"},
                  {".250", "length 0.25"},
                  {"1 1/2\"", "length 1.5 in"},
                  {"(25)", "length 25"},
                  {"25.4 [1.00]", "length 25.4"},
                  {"20.0 TYP", "length 20"},
                  {"32 ±0,1", "length 32"},
                  {"3x45°", "length 3"},
                  {"5x10=50", "length 50"},
                  {"2x M3 ⌵=50", "length 50"},
                  {"10x6", "10 of length 6 ?"},
                  {"R2.5", "radius 2.5"},
                  {"%%c10 H7", "diameter 10"},
                  {"8 DIA", "diameter 8"},
                  {"4-Ø3.2", "4 of diameter 3.2"},
                  {"⌀5 (4x)", "4 of diameter 5"},
                  {"3 HOLES ⌀6", "3 of diameter 6"}});
}

TEST(Callout, TheLastDigitSaysHowAFigureIsRounded) {
  EXPECT_DOUBLE_EQ(parse_callout("12")->size->step, 1);
  EXPECT_DOUBLE_EQ(parse_callout("12.50")->size->step, 0.01);
}

TEST(Callout, HoleNotes) {
  expect_digests({{"⌀5 ↧8", "diameter 5 deep 8"},
                  {"⌀5 x 8", "diameter 5 deep 8"},
                  {"⌀5 x 8 DEEP", "diameter 5 deep 8"},
                  {"5 DIA 8 DEEP", "diameter 5 deep 8"},
                  {"4XØ3.2THRU ⌴6.5 ↧3.5", "4 of diameter 3.2 through bore 6.5 deep 3.5"},
                  {"⌀.25 THRU, C'BORE ⌀.5 .2 DEEP", "diameter 0.25 through bore 0.5 deep 0.2"},
                  {"⌀6.6 ⌀11x6U", "diameter 6.6 bore 11 deep 6"},
                  {"2x ⌀3.4 贯穿 ⌵⌀6.4 X 82°", "2 of diameter 3.4 through sink 6.4 at 82"},
                  {"⌀4.5 ⌀9x100°", "diameter 4.5 sink 9 at 100"}});
}

TEST(Callout, Threads) {
  expect_digests({{"4XM3X0.5 ↧7MIN", "4 of M3x0.5 is 3 deep 7"},
                  {"M8x12", "M8 is 8 deep 12"},
                  {"M8x1x12", "M8x1 is 8 deep 12"},
                  {"M6x10/⌀5x14", "diameter 5 deep 14 M6 is 6 deep 10"},
                  {"2 x M3 - 6H ↧6 ⌀2.5 ↧8", "2 of diameter 2.5 deep 8 M3 is 3 deep 6"},
                  {"1/4-20 UNC-2B THRU", "through 1/4-20 UNC is 6.35"},
                  {"10-32 UNF", "#10-32 UNF is 4.826"},
                  {"1-8 UNC", "1-8 UNC is 25.4"},
                  {"G1/4", "G1/4 is 0"},
                  {"1/8-27 NPT", "1/8-27 NPT is 0"}});
}

TEST(Callout, OtherTextIsNoFigure) {
  for (const char* text :
       {"", "45°", "±0.1", "+0.2", "1:2", "SHEET 1 OF 1", "Ra 1.6", "⌴", "M",
        "1 - TAPPED HOLES CAN BE FROM EACH END", "99999999999999999999", "\xFF\xFE["})
    EXPECT_EQ(digest(text), "none") << text;
}

Remarks remarks_in(const std::vector<std::string>& lines) {
  std::vector<Label> labels;
  labels.reserve(lines.size());
  for (const std::string& line : lines)
    labels.push_back({{0, -5.0 * static_cast<double>(labels.size())}, 3, line, Vec2::UnitX(), 30});
  return read_remarks(labels);
}

TEST(Remarks, Thickness) {
  for (const char* text :
       {"THICKNESS 3 mm", "2. Thickness: 3", "3mm THICK 6061", "3 THK", "t=3", "Blechdicke 3,0"}) {
    const Remarks remarks = remarks_in({text});
    ASSERT_EQ(remarks.thicknesses.size(), 1U) << text;
    EXPECT_EQ(remarks.thicknesses[0].value, 3) << text;
  }
  EXPECT_EQ(remarks_in({"1/8\" THICK"}).thicknesses.at(0).value, 0.125);
  EXPECT_EQ(remarks_in({"THICKNESS", "4 mm"}).thicknesses.at(0).value, 4);
  for (const char* text : {"LAYER THICKNESS 20 µm", "WALL THICKNESS 2", "THICKNESS 16 GA", "T6"})
    EXPECT_THAT(remarks_in({text}).thicknesses, testing::IsEmpty()) << text;
}

TEST(Remarks, ScalesAndUnits) {
  const Remarks remarks =
      remarks_in({"SCALE 1 : 4", "12:30", "DIMENSIONS ARE IN INCHES", "DETAIL B", "SCALE 2:1"});
  ASSERT_EQ(remarks.scales.size(), 2U);
  EXPECT_EQ(remarks.scales[0].scale, 0.25);
  EXPECT_FALSE(remarks.scales[0].of_a_view);
  EXPECT_TRUE(remarks.scales[1].of_a_view);
  EXPECT_EQ(remarks.unit, Unit::inch);
  EXPECT_EQ(remarks_in({"INCHES", "MILLIMETERS"}).unit, Unit::unknown);
}

}  // namespace
}  // namespace wm::io::detail::figures
