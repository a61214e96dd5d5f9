#include "reading_helpers.hpp"
#include "wm/io/wireframe_file.hpp"
#include "wm/io/write_drawing.hpp"
#include "wm/simplify_curves.hpp"

namespace wm::test {
namespace {

using testing::HasSubstr;

std::string json_with(const std::string& view) {
  return R"({"version": 1, "author": "anyone", "views": [{)" + view + "}]}";
}

View simplified(const CurveShape& shape) {
  return simplify_curves({.views = {{.curves = {{shape}}}}, .tolerance = 1e-6}).views[0];
}

Spline quarter_circle() {
  return {2, {{2, 0}, {2, 2}, {0, 2}}, {0, 0, 0, 1, 1, 1}, {1, std::sqrt(0.5), 1}};
}

TEST(JsonDrawing, ListsGiveVisibilityAndPlaces) {
  const View view =
      likeliest_reading(json_with(R"("name": "aux", "u": [0.6, 0.8, 0], "v": [0, 0, 1],
      "hidden": [[0, 0, 1, 0], {"type": "arc", "centre": [0, 0], "radius": 2, "start": 270, "end": 90}])"),
                        "a")
          .drawing.views.at(0);
  EXPECT_EQ(view.frame.u, Vec3(0.6, 0.8, 0));
  EXPECT_EQ(view.lines.at(0).visibility, Visibility::hidden);
  EXPECT_EQ(view.curves.at(0).source, "views[0].hidden[1]");
  EXPECT_THAT(point_at(view.curves[0].shape, 0.5), IsAt(2, 0));
}

TEST(JsonDrawing, OnlyViewsThatShowLessNeedVersion2) {
  Drawing drawing{
      .views = {{.name = "top", .frame = *standard_frame("top"), .lines = {{{0, 0}, {4, 0}}}}}};
  EXPECT_THAT(io::format_json(drawing), HasSubstr(R"("version": 1)"));
  View& view = drawing.views[0];
  view.hidden_lines = HiddenLines::omitted;
  view.cutting_planes = {{2.5, {{0, 0}, {1, 0}, {0, 1}}}};
  view.cut_only = true;
  view.border = {{0, 0}, {5, 0}, {0, 5}};
  std::string text = io::format_json(drawing);
  const View again = likeliest_reading(text, "a.json").drawing.views.at(0);
  EXPECT_EQ(again.hidden_lines, HiddenLines::omitted);
  EXPECT_EQ(again.cutting_planes.at(0).depth, 2.5);
  EXPECT_EQ(again.cutting_planes.at(0).border, view.cutting_planes[0].border);
  EXPECT_TRUE(again.cut_only);
  EXPECT_EQ(again.border, view.border);

  text[text.find(R"("version": 2)") + 11] = '1';
  const io::Reading old = likeliest_reading(text, "a.json");
  EXPECT_TRUE(is_complete(old.drawing));
  EXPECT_THAT(old.warnings, testing::Contains(HasSubstr("views[0].border was not read")));
}

TEST(JsonDrawing, FaultsAreRefusedWithTheirPlace) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {json_with(R"("name": "top", "edges": [[0, 0, 1]])"),
       "a.json: views[0].edges[0]: expected a list of 4 numbers"},
      {json_with(R"("name": "top", "edges": [[0, 0, "1", 1]])"), "edges[0][2]: expected a number"},
      {json_with(R"("name": "top", "edges": [], "hiden": [])"), R"(meant to be "hidden")"},
      {json_with(R"("name": "top", "edges": [], "edges": [])"), "occurs twice"},
      {json_with(R"("name": "oblique", "edges": [])"), R"(needs "u" and "v")"},
      {json_with(R"("name": "top", "edges": [[0, 0, 1e999, 1]])"), "too large"},
      {json_with(R"("name": "top", "edges": [{"type": "circle", "centre": [0, 0], "radius": -1}])"),
       "radius"},
      {"{\"version\": 1,\n \"views\": [,]}", "line 2, column 12"},
      {R"({"version": 1, "views": [)", "ends too early"},
      {R"({"views": []})", R"("version" is missing)"},
      {R"({"version": 3, "views": []})", "needs a newer wm"},
      {std::string(100, '['), "nested deeper"}};
  for (const auto& [text, message] : cases)
    EXPECT_THAT(refusal_of(text, "a.json"), HasSubstr(message));
}

TEST(JsonWireframe, ItReadsBack) {
  const std::string text =
      R"({"version": 1, "unit": "in", "wireframe": [[0, 0, 0, 1, 0, 0], [0, 0, 0, 0, 0.1, 0]]})";
  const std::string written = io::format_json(io::parse_wireframe(text, "a.json"));
  EXPECT_TRUE(io::is_wireframe(written));
  EXPECT_EQ(io::parse_wireframe(written, "b.json").edges.size(), 2U);
  EXPECT_EQ(io::parse_wireframe(written, "b.json").unit, Unit::inch);
  EXPECT_FALSE(io::is_wireframe(json_with(R"("name": "wireframe")")));
  EXPECT_THAT(refusal_of<UnsupportedError>(text, "a.json"), HasSubstr("3D wireframe"));
}

TEST(SimplifyCurves, AStraightSplineIsALineOverItsWholeTravel) {
  const Line line = simplified(Spline{2, {{0, 0}, {2, 2}, {0, 0}}, {0, 0, 0, 1, 1, 1}}).lines.at(0);
  EXPECT_THAT(line.from.cwiseMax(line.to), IsAt(1, 1));
  EXPECT_THAT(line.from.cwiseMin(line.to), IsAt(0, 0));
}

TEST(SimplifyCurves, ConicsAreRecognised) {
  const Arc arc = std::get<Arc>(simplified(quarter_circle()).curves.at(0).shape);
  EXPECT_THAT(arc.centre, IsAt(0, 0));
  EXPECT_NEAR(arc.sweep, full_turn / 4, 1e-9);
  const CurveShape stretched =
      transformed(quarter_circle(), Eigen::Affine2d(Eigen::Scaling(3.0, 1.0)));
  EXPECT_NEAR(std::get<EllipticArc>(simplified(stretched).curves.at(0).shape).ratio, 1.0 / 3, 1e-6);
  EXPECT_TRUE(std::holds_alternative<Arc>(simplified(EllipticArc{}).curves.at(0).shape));
  const Line flat = simplified(EllipticArc{.major = {0, 3}, .ratio = 1e-9}).lines.at(0);
  EXPECT_NEAR((flat.to - flat.from).norm(), 6, 1e-9);
}

TEST(SimplifyCurves, AParabolaStaysASpline) {
  Spline parabola = quarter_circle();
  parabola.weights.clear();
  EXPECT_TRUE(std::holds_alternative<Spline>(simplified(parabola).curves.at(0).shape));
}

}  // namespace
}  // namespace wm::test
