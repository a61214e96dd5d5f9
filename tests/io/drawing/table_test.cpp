#include <algorithm>

#include "reading_helpers.hpp"
#include "support/fixtures.hpp"
#include "untidy_sheet.hpp"
#include "wm/reconstruct.hpp"

namespace wm::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

std::string wedge_tables() {
  return io::read_file(fixture("tables/two-wedges.tsv"));
}

std::string with_each_replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != text.npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

TEST(Tables, MidhasTablesGiveTheTwoWedges) {
  const std::string tabs = wedge_tables();
  const std::string german = with_each_replaced(with_each_replaced(tabs, "\t", ";"), ".0", ",0");
  for (const std::string& text :
       {tabs, with_each_replaced(tabs, "\t", ","), with_each_replaced(tabs, "\t", "  "),
        with_each_replaced(tabs, "\t", " | "), with_each_replaced(german, "\n", ";;\r\n")}) {
    EXPECT_TRUE(same_solutions(two_wedges(), likeliest_reading(text, "a.csv").drawing)) << text;
  }
}

TEST(Tables, HisMistypedVertexIsPointedAt) {
  const io::Reading reading = likeliest_reading(
      with_each_replaced(wedge_tables(), "6\t6\t0.0\t2.0", "6\t6\t1.0\t2.0"), "a.tsv");
  EXPECT_THAT(
      reading.notes,
      Contains(HasSubstr("front view, vertex 6 (line 8) has the same coordinates as vertex 5")));
  EXPECT_EQ(reading.drawing.views[0].lines.at(5).source,
            "edge 6 from vertex 6 [in the same place as vertex 5] to vertex 1");
  EXPECT_EQ(reconstruct(reading.drawing).next(), nullptr);
}

TEST(Tables, CaptionsBelowNameTheViews) {
  const Drawing drawing = likeliest_reading(
                              "x1,y1,x2,y2\n0,0,1,0\nTable 1: the top "
                              "view\n\nx1,y1,x2,y2\n0,0,0,1\nTable 2: the left view\n",
                              "a.csv")
                              .drawing;
  EXPECT_THAT(view_names(drawing), testing::ElementsAre("top", "left"));
}

TEST(Tables, OneTableOfLinesMayHoldEveryView) {
  const Drawing drawing = io::read_drawing(fixture("tables/channel.csv"));
  EXPECT_EQ(drawing.unit, Unit::millimetre);
  EXPECT_EQ(drawing.views.at(1).lines.back().visibility, Visibility::hidden);
  Reconstruction solutions = reconstruct(drawing);
  const Solid* solid = solutions.next();
  ASSERT_NE(solid, nullptr);
  EXPECT_NEAR(solid->volume(), (30 * 20 - 10 * 7.5) * 40, 1e-6);
}

TEST(Tables, EachViewMayHaveTwoFilesWithoutHeadings) {
  const ScratchFolder folder;
  std::vector<io::ViewFile> files;
  for (const std::string view : {"front", "top", "side"}) {
    files.push_back({folder.write(view + "_edges.csv", "1,1,2\n2,2,3\n3,3,4\n4,4,1\n")});
    files.push_back({folder.write(view + "_vertices.csv", "1,0,0\n2,2,0\n3,2,2\n4,0,2\n")});
  }
  EXPECT_EQ(bounds(io::interpret_files(files).readings.at(0).drawing.views.at(2)).volume(), 4);
}

TEST(Tables, FaultsAreRefusedWithTheirLine) {
  const auto refusal = [](std::string_view from, std::string_view to) {
    return refusal_of(with_each_replaced(wedge_tables(), from, to), "a.tsv");
  };
  EXPECT_THAT(refusal("7\t2\t5", "7\t2\t55"),
              HasSubstr("a.tsv: line 17: the front view has no vertex 55"));
  EXPECT_THAT(refusal("2\t2\t1.0", "2\t1\t1.0"),
              HasSubstr("line 4: the front view has vertex 1 twice"));
  EXPECT_THAT(refusal("2\t2\t1.0", "2\t2\tnan"),
              HasSubstr("line 4: column 3 must be a finite number"));
  EXPECT_THAT(refusal("2\t2\t1.0", "2\t2\t1,000"), HasSubstr("thousands or decimals"));
  EXPECT_THAT(refusal("2\t2\t1.0", "2\t2\t1\t0"), HasSubstr("5 cells under 4 headings"));
  EXPECT_THAT(refusal_of("Dear all,\nhello\n", "a.txt"), HasSubstr("no table"));
}

}  // namespace
}  // namespace wm::test
