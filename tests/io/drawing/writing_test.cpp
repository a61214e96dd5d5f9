#include <algorithm>

#include "reading_helpers.hpp"
#include "support/fixtures.hpp"
#include "untidy_sheet.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::test {
namespace {

using testing::HasSubstr;
using testing::Not;

Drawing with_every_kind_of_line() {
  Drawing drawing = bracket();
  drawing.unit = Unit::inch;
  View& view = drawing.views[0];
  view.lines.push_back({{1, 1}, {5, 9}, Visibility::unstated});
  view.curves = {
      {Arc{{30, 30}, 4, 5, 3}, Visibility::hidden},
      {Arc{{50, 30}, 4}, Visibility::visible},
      {EllipticArc{{70, 30}, {3, 4}, 0.5, 1, 4}, Visibility::visible},
      {Spline{3, {{10, 10}, {12, 19}, {17, 3}, {22, 15}, {25, 9}}, {0, 0, 0, 0, 1, 3, 3, 3, 3}},
       Visibility::visible}};
  view.centre_lines = {{{-5, 9}, {120, 9}}};
  view.hatches = {Hatch{{Line{{90, 5}, {80, 5}}}, {Curve{Arc{{85, 5}, 5, 0, full_turn / 2}}}}};
  return drawing;
}

double length_of(const std::vector<Line>& lines, const std::vector<Curve>& curves,
                 Visibility visibility) {
  double length = 0;
  for (const Line& line : lines)
    length += line.visibility == visibility ? (line.to - line.from).norm() : 0;
  for (const Curve& curve : curves) {
    const std::vector<Vec2> points = flatten(curve.shape, 1e-5);
    for (std::size_t i = 1; i < points.size() && curve.visibility == visibility; ++i)
      length += (points[i] - points[i - 1]).norm();
  }
  return length;
}

Box2 box_of_curves(const std::vector<Curve>& curves) {
  return bounds(View{.curves = curves});
}

TEST(Writing, EveryFormatReadsBack) {
  const ScratchFolder folder;
  const Drawing drawing = with_every_kind_of_line();
  const View& before = drawing.views[0];
  for (const char* name : {"a.json", "a.dxf", "a.SVG"}) {
    SCOPED_TRACE(name);
    io::write_drawing(drawing, folder.path() / name);
    const Drawing read = io::read_drawing(folder.path() / name);
    EXPECT_EQ(view_names(read), view_names(drawing));
    EXPECT_EQ(read.unit, Unit::inch);
    const View& after = read.views.at(0);
    for (const Visibility kind : {Visibility::visible, Visibility::hidden, Visibility::unstated}) {
      EXPECT_NEAR(length_of(after.lines, after.curves, kind),
                  length_of(before.lines, before.curves, kind), 1e-3);
    }
    EXPECT_TRUE(box_of_curves(after.curves).isApprox(box_of_curves(before.curves), 1e-6));
    EXPECT_EQ(after.centre_lines.size(), 1U);
    EXPECT_TRUE(box_of_curves(after.hatches.at(0).curves)
                    .isApprox(box_of_curves(before.hatches[0].curves), 1e-6));
  }
}

TEST(Writing, SheetsAreLaidOutInTheirAngle) {
  const ScratchFolder folder;
  const Drawing drawing = io::read_drawing(fixture("sheets/six-views.dxf"));
  for (const io::Angle angle : {io::Angle::first, io::Angle::third}) {
    io::Sheet sheet = io::read_sheet(folder.write("a.dxf", io::format_dxf(drawing, angle)));
    for (io::Mark& mark : sheet.marks) mark.layer = "0";
    const io::Reading reading = io::choose_reading(io::interpret(sheet));
    EXPECT_EQ(reading.summary, angle == io::Angle::first ? "first angle" : "third angle");
    EXPECT_TRUE(same_solutions(drawing, reading.drawing));
  }
}

TEST(Writing, OnlyJsonHoldsObliqueViews) {
  Drawing drawing = bracket();
  drawing.views[1].frame = {{0.6, 0.8, 0}, {0, 0, 1}};
  EXPECT_THROW((void)io::format_dxf(drawing), UnsupportedError);
  EXPECT_EQ(likeliest_reading(io::format_json(drawing), "a").drawing.views[1].frame.u,
            Vec3(0.6, 0.8, 0));
  EXPECT_THROW(io::write_drawing(drawing, "a.png"), OutputError);
}

TEST(Picture, ItShowsViewsFaultsAndWhatWasSetAside) {
  const io::Reading reading =
      io::interpret_file(fixture("sheets/with-everything.dxf")).readings.at(0);
  const std::vector<Fault> faults{{.view = 1, .path = {{0, 0}, {9, 0}}, .message = "It is open."}};
  const std::string svg = io::picture_of(reading, faults);
  for (const char* text : {">front<", ">hidden<", ">at fault<", ">It is open.<", "pictorial views"})
    EXPECT_THAT(svg, HasSubstr(text));
  EXPECT_THAT(io::picture_of(reading), Not(HasSubstr("at fault")));
}

TEST(Picture, NamesStayText) {
  Drawing drawing = bracket();
  drawing.views[0].name = "<script>\"&\x01\xFF";
  EXPECT_THAT(io::picture_of(drawing), HasSubstr(">&#60;script&#62;&#34;&#38; \uFFFD<"));
}

TEST(Files, AWriteReplacesTheWholeFileOrNothing) {
  const ScratchFolder folder;
  const auto path = folder.write("a", "a longer, older text");
  std::filesystem::create_symlink(path, folder.path() / "link");
  io::write_file(folder.path() / "link", "new");
  EXPECT_EQ(io::read_file(path), "new");
  EXPECT_THROW(io::write_file(folder.path() / "missing" / "a", ""), OutputError);
  EXPECT_THROW(io::write_file(folder.path(), ""), OutputError);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 2);
}

TEST(Files, ReadingIsLimited) {
  const ScratchFolder folder;
  EXPECT_THROW((void)io::read_file(folder.write("a", "12345"), 4), UnsupportedError);
  EXPECT_THROW((void)io::read_file(folder.path() / "missing"), InputError);
  EXPECT_THROW((void)io::read_file(folder.path()), InputError);
  EXPECT_THROW(
      (void)io::read_drawing(fixture("sheets/six-views.dxf"), {.limits = {.entities = 50}}),
      UnsupportedError);
}

TEST(Files, OtherFormatsGetAdvice) {
  EXPECT_THAT(refusal_of<UnsupportedError>("AC1032", "a.dxf"), HasSubstr("dwg2dxf"));
  EXPECT_THAT(refusal_of(" \n", "a.dxf"), HasSubstr("a.dxf: the file is empty"));
}

}  // namespace
}  // namespace wm::test
