#include "reading_helpers.hpp"
#include "support/fixtures.hpp"
#include "untidy_sheet.hpp"
#include "wm/io/write_drawing.hpp"
#include "wm/projection.hpp"
#include "wm/reconstruct.hpp"

namespace wm::test {
namespace {

using io::LineKind;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

io::Sheet tidy_bracket() {
  return io::read_sheet(fixture("sheets/version-r12.dxf"));
}

io::Reading chosen_reading(const io::Sheet& sheet, const io::ReadOptions& options = {}) {
  return io::choose_reading(io::interpret(sheet, options));
}

void add_line(io::Sheet& sheet, const Vec2& from, const Vec2& to,
              LineKind kind = LineKind::visible) {
  sheet.marks.push_back({io::Straight{from, to}, kind, "0"});
}

// A cylinder of radius 10 and height 30, without its circle, which belongs about (10, 60).
io::Sheet cylinder_side() {
  io::Sheet sheet;
  add_rectangle(sheet, {0, 0}, {20, 30});
  return sheet;
}

TEST(Layout, AnyMixOfHabitsGivesTheSameSolutions) {
  Dice dice(4);
  for (int round = 0; round < 60; ++round) {
    const Drawing drawing =
        round % 2 == 0 ? bracket() : project(make_solid(random_cut_box(dice, 2)));
    Habits habits;
    for (std::size_t i = 0; i < habit_count; ++i) habits[i] = dice.below(3) == 0;
    SCOPED_TRACE("round " + std::to_string(round) + ", habits " + habits.to_string());
    const io::Reading reading = chosen_reading(untidy_sheet(drawing, habits, dice));
    EXPECT_THAT(view_names(reading.drawing), ElementsAre("front", "top", "right"));
    EXPECT_TRUE(same_solutions(drawing, reading.drawing)) << testing::PrintToString(reading.notes);
  }
}

// A plate in two views, with a square through hole on a layer of its own.
io::Sheet plate_with_hole_on(const std::string& layer) {
  io::Sheet sheet;
  add_rectangle(sheet, {0, 0}, {60, 10});
  add_rectangle(sheet, {0, 30}, {60, 70});
  add_rectangle(sheet, {10, 40}, {25, 50}, layer);
  for (const double x : {10, 25})
    sheet.marks.push_back({io::Straight{{x, 0}, {x, 10}}, LineKind::hidden, layer});
  return sheet;
}

TEST(Layout, ALayersNameDoesNotDeleteAFeature) {
  for (const std::string layer : {"Holes", "CENTER_HOLE", "Guide slot", "Logo", "Frame", "Aux"}) {
    const Drawing drawing = chosen_reading(plate_with_hole_on(layer)).drawing;
    EXPECT_DOUBLE_EQ(reconstruct(drawing).next()->volume(), 24000 - 1500) << layer;
  }
  EXPECT_THAT(chosen_reading(plate_with_hole_on("Center")).notes,
              Contains(HasSubstr("taken for centre lines")));
}

TEST(Layout, UnevenDashesOnAHiddenLayerAreHiddenLines) {
  io::Sheet sheet = plate_with_hole_on("Holes");
  for (io::Mark& mark : sheet.marks) {
    if (mark.kind == LineKind::hidden) mark = {mark.shape, LineKind::centre, "Hidden", "DASHED2"};
  }
  EXPECT_DOUBLE_EQ(reconstruct(chosen_reading(sheet).drawing).next()->volume(), 24000 - 1500);
}

TEST(Layout, WarnsOfWhatMayBeAMistake) {
  io::Sheet sheet = plate_with_hole_on("Holes");
  EXPECT_THAT(chosen_reading(sheet).warnings, testing::IsEmpty());
  EXPECT_THAT(chosen_reading(sheet, {.ignored_layers = {"nope"}}).warnings,
              ElementsAre(HasSubstr("nope")));
  add_rectangle(sheet, {100, 100}, {147, 133});
  EXPECT_THAT(chosen_reading(sheet).warnings, ElementsAre(HasSubstr("lines up with no view")));
}

TEST(Layout, ViewsOfASolidInPiecesAreKeptWhole) {
  const Drawing drawing = project(cubes({{0, 0, 0}, {1.5, 0, 0}, {0, 0, 1.25}}));
  Dice dice(1);
  EXPECT_TRUE(same_solutions(drawing, chosen_reading(untidy_sheet(drawing, {}, dice)).drawing));
}

TEST(Layout, ADamagedSheetKeepsAllItsViews) {
  const io::Sheet whole = tidy_bracket();
  for (std::size_t i = 0; i < whole.marks.size(); ++i) {
    for (const bool drop : {true, false}) {
      io::Sheet sheet = whole;
      auto& line = std::get<io::Straight>(sheet.marks[i].shape);
      line = drop ? io::Straight{} : io::Straight{line.from + Vec2(3, 2), line.to + Vec2(3, 2)};
      for (const io::Reading& reading : io::interpret(sheet).readings)
        EXPECT_EQ(reading.drawing.views.size(), 3U) << i;
    }
  }
}

TEST(Layout, TheOtherAngleIsTakenWhenOnlyItHasASolution) {
  io::Sheet sheet = io::read_sheet(fixture("sheets/first-angle-right-view.dxf"));
  sheet.labels.push_back({{500, 500}, 3, "THIRD ANGLE PROJECTION"});
  const io::Reading reading = chosen_reading(sheet);
  EXPECT_EQ(reading.summary, "first angle");
  EXPECT_THAT(reading.notes, Contains(HasSubstr("(third angle) has no solution")));
  EXPECT_EQ(chosen_reading(sheet, {.angle = io::Angle::third}).summary, "third angle");
}

TEST(Layout, ASheetWithoutHiddenLinesIsFirstReadAsAllVisible) {
  const auto file = fixture("sheets/hidden-drawn-solid.dxf");
  std::vector<std::string> tried;
  for (const io::Reading& reading : io::interpret_file(file).readings)
    tried.push_back(reading.summary);
  EXPECT_THAT(tried,
              ElementsAre("third angle, all visible", "first angle, all visible",
                          "third angle, visibility not stated", "third angle, hidden lines omitted",
                          "first angle, hidden lines omitted"));
  EXPECT_EQ(io::read_drawing(file).views[0].lines[0].visibility, Visibility::unstated);
  EXPECT_EQ(
      io::read_drawing(file, {.continuous = Visibility::visible}).views[0].lines[0].visibility,
      Visibility::visible);
}

TEST(Layout, TheCallerMayJudgeTheReadings) {
  const io::Interpretation interpretation = io::interpret(tidy_bracket());
  int calls = 0;
  EXPECT_EQ(
      io::choose_reading(interpretation, [&](const Drawing&) { return ++calls == 2; }).summary,
      "first angle");
  EXPECT_EQ(io::choose_reading(interpretation, [](const Drawing&) { return false; }).summary,
            "third angle");
}

TEST(Layout, TheToleranceFollowsTheNoise) {
  const auto file = fixture("sheets/gaps-and-overshoots.dxf");
  EXPECT_LT(*bracket().tolerance, 1e-3);
  EXPECT_NEAR(*io::read_drawing(file).tolerance, 0.05, 0.02);
  EXPECT_EQ(*io::read_drawing(file, {.tolerance = 0.125}).tolerance, 0.125);
  EXPECT_THROW((void)io::read_drawing(file, {.tolerance = -1}), InputError);
}

TEST(Layout, ASmallExactStepIsNotNoise) {
  io::Sheet sheet;
  for (const double y : {0.0, 150.0}) {
    add_rectangle(sheet, {0, y}, {100, y + 100});
    add_line(sheet, {0.02, y}, {0.02, y + 100});
  }
  EXPECT_LT(*io::interpret(sheet).readings[0].drawing.tolerance, 0.001);
}

TEST(Layout, RulesOverrideLayersAndLinetypes) {
  io::Sheet sheet = tidy_bracket();
  for (io::Mark& mark : sheet.marks) {
    if (mark.kind == LineKind::hidden) mark = {mark.shape, LineKind::visible, "L7"};
  }
  add_rectangle(sheet, {75, 3}, {80, 8}, "stamp");
  const io::ReadOptions options{.ignored_layers = {"Stamp"}, .kinds = {{"l*", LineKind::hidden}}};
  EXPECT_TRUE(same_solutions(bracket(), chosen_reading(sheet, options).drawing));
  EXPECT_FALSE(same_solutions(bracket(), chosen_reading(sheet).drawing));
}

TEST(Layout, LayerNamesGiveKindsButDoNotHideThePart) {
  io::Sheet sheet = tidy_bracket();
  for (io::Mark& mark : sheet.marks) {
    mark = {mark.shape, LineKind::visible,
            mark.kind == LineKind::hidden ? "Verdeckte Kanten" : "Frame"};
  }
  add_rectangle(sheet, {75, 3}, {80, 8}, "DIM_01");
  EXPECT_TRUE(same_solutions(bracket(), chosen_reading(sheet).drawing));
}

TEST(Layout, RegionsOverrideTheSearchForViews) {
  const io::ViewRegion front{"front", {Vec2(-1, -1), Vec2(120, 60)}};
  const io::Reading reading =
      chosen_reading(tidy_bracket(), {.views = {front, {"side", {Vec2(130, -1), Vec2(300, 60)}}}});
  EXPECT_THAT(view_names(reading.drawing), ElementsAre("front", "right"));
  EXPECT_THAT(reading.placements[1] * Vec2(0, 0), IsAt(145, 0));
  EXPECT_THROW((void)io::interpret(tidy_bracket(), {.views = {front, front}}), InputError);
  EXPECT_THROW(
      (void)io::interpret(tidy_bracket(), {.views = {{"top", {Vec2(-9, -9), Vec2(-8, -8)}}}}),
      InputError);
}

TEST(Layout, EachViewMayHaveItsOwnFile) {
  const ScratchFolder folder;
  std::vector<io::ViewFile> files;
  for (View view : io::read_drawing(fixture("sheets/six-views.dxf")).views) {
    if (view.name != "front" && view.name != "top" && view.name != "left") continue;
    const auto path =
        folder.path() / ("top_cover_" + (view.name == "left" ? "side" : view.name) + ".dxf");
    io::write_drawing({{view}}, path);
    files.push_back({path});
  }
  const Drawing drawing = io::choose_reading(io::interpret_files(files)).drawing;
  EXPECT_THAT(view_names(drawing), ElementsAre("front", "top", "left"));
  EXPECT_TRUE(same_solutions(bracket(), drawing));
  EXPECT_EQ(io::view_named_by("stop.dxf"), std::nullopt);
}

TEST(Layout, ViewsThatDoNotLineUpAreDescribed) {
  io::Sheet sheet{.file = "a.dxf"};
  add_rectangle(sheet, {0, 0}, {40, 30});
  add_rectangle(sheet, {100, 100}, {120, 115});
  EXPECT_THAT([&] { (void)io::interpret(sheet); },
              testing::ThrowsMessage<InputError>(testing::AllOf(
                  HasSubstr("a.dxf: no two views line up"), HasSubstr("20 by 15 at (100, 100)"))));
}

TEST(Layout, HolesInAPlateAreNotViewsInAFrame) {
  io::Sheet sheet;
  add_rectangle(sheet, {0, 0}, {140, 100});
  for (const double x : {40.0, 100.0}) sheet.marks.push_back({CurveShape(Arc{{x, 50}, 10})});
  const Drawing drawing = chosen_reading(sheet).drawing;
  ASSERT_EQ(drawing.views.size(), 1U);
  EXPECT_EQ(drawing.views[0].curves.size(), 2U);
}

TEST(Layout, AFlangeAloneIsOneView) {
  io::Sheet sheet;
  add_rectangle(sheet, {0, -50}, {12, 50});
  add_rectangle(sheet, {12, -20}, {40, 20});
  for (const double y : {-40.0, -30.0, 30.0, 40.0})
    add_line(sheet, {0, y}, {12, y}, LineKind::hidden);
  add_line(sheet, {-5, 0}, {45, 0}, LineKind::centre);
  const Drawing drawing = chosen_reading(sheet).drawing;
  ASSERT_THAT(view_names(drawing), ElementsAre("front"));
  EXPECT_EQ(drawing.views[0].lines.size(), 12U);
  EXPECT_EQ(drawing.views[0].centre_lines.size(), 1U);
}

TEST(Layout, APolygonIsACircleUnlessItsCornersShow) {
  io::Sheet sheet = cylinder_side();
  const auto corner = [](int i) {
    return Vec2(10 + 10 * std::cos(i * full_turn / 24), 60 + 10 * std::sin(i * full_turn / 24));
  };
  for (int i = 0; i < 24; ++i) add_line(sheet, corner(i), corner(i + 1));
  const Drawing round = chosen_reading(sheet).drawing;
  EXPECT_NEAR(std::get<Arc>(round.views.at(1).curves.at(0).shape).radius, 10, 1e-9);
  for (int i = 1; i < 12; ++i) add_line(sheet, {corner(i).x(), 0}, {corner(i).x(), 30});
  EXPECT_FALSE(has_curves(chosen_reading(sheet).drawing));
}

TEST(Layout, DashedCirclesAndChainLinesAreJoined) {
  io::Sheet sheet = cylinder_side();
  sheet.marks.push_back({CurveShape(Arc{{10, 60}, 10})});
  for (int i = 0; i < 16; ++i)
    sheet.marks.push_back({CurveShape(Arc{{10, 60}, 5, i * full_turn / 16, full_turn / 24})});
  for (int i = 0; i < 4; ++i) {
    add_line(sheet, {10, 9.0 * i - 2}, {10, 9.0 * i + 4});
    if (i < 3) add_line(sheet, {10, 9.0 * i + 5}, {10, 9.0 * i + 6});
  }
  const Drawing drawing = chosen_reading(sheet).drawing;
  ASSERT_EQ(drawing.views.at(1).curves.size(), 2U);
  EXPECT_EQ(drawing.views[1].curves[1].visibility, Visibility::hidden);
  EXPECT_EQ(std::get<Arc>(drawing.views[1].curves[1].shape).sweep, full_turn);
  EXPECT_EQ(drawing.views[0].centre_lines.size(), 1U);
}

TEST(Layout, DashesThatStopInAGapReachTheirLine) {
  io::Sheet sheet = cylinder_side();
  add_rectangle(sheet, {0, 50}, {20, 70});
  for (int i = 0; i < 10; ++i) add_line(sheet, {5, 3.0 * i}, {5, 3.0 * i + 2.2});
  const Line line = io::interpret(sheet).readings[0].drawing.views[0].lines.back();
  EXPECT_EQ(line.visibility, Visibility::hidden);
  EXPECT_THAT(line.to, IsAt(5, 30));
}

TEST(Layout, ContinuousCentreMarksAreSetAside) {
  io::Sheet sheet = cylinder_side();
  sheet.marks.push_back({CurveShape(Arc{{10, 60}, 10})});
  add_line(sheet, {8, 60}, {12, 60});
  add_line(sheet, {10, 58}, {10, 62});
  const io::Reading reading = chosen_reading(sheet);
  EXPECT_TRUE(reading.drawing.views.at(1).lines.empty());
  EXPECT_THAT(things_set_aside(reading.set_aside), ElementsAre("centre marks"));
}

TEST(Layout, StrokesOfHatchingMarkMaterial) {
  io::Sheet sheet;
  add_rectangle(sheet, {0, -10}, {60, 10});
  add_line(sheet, {-5, 0}, {65, 0}, LineKind::centre);
  for (int i = 1; i < 20; ++i) add_line(sheet, {2.0 * i, -10}, {2.0 * i + 20, 10});
  const View view = chosen_reading(sheet).drawing.views.at(0);
  EXPECT_EQ(view.lines.size(), 4U);
  ASSERT_EQ(view.hatches.size(), 1U);
  EXPECT_EQ(view.hatches[0].lines.size(), 4U);
}

}  // namespace
}  // namespace wm::test
