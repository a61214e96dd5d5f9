// project, check and stages, and the flags that steer the reading of a sheet.

#include "cli/program.hpp"

namespace wm::test {
namespace {

class Sheets : public CommandTest {
protected:
  Sheets() { ok("wm solve bracket.dxf --format obj,json --out solved"); }

  [[nodiscard]] double volume(const std::string& arguments) const {
    const nlohmann::json result = run("wm solve --json " + arguments).result();
    return result.at("solutions").at(0).at("volume").get<double>();
  }
};

TEST_F(Sheets, EveryDrawingFormatReadsBack) {
  for (const std::string name : {"a.json", "b.dxf", "c.svg"}) {
    ok("wm project solved/solution-0001.obj --out " + name);
    EXPECT_NEAR(volume(name), volume("bracket.dxf"), 1e-3) << name;
    EXPECT_THAT(ok("wm check solved/solution-0001.json " + name), HasSubstr("fits"));
  }
}

TEST_F(Sheets, ProjectsInAnyDirection) {
  const nlohmann::json drawing = nlohmann::json::parse(
      ok("wm project solved/solution-0001.obj --views top --frame corner=1,1,0,0,0,1 --unit in"));
  ASSERT_EQ(drawing.at("views").size(), 2);
  EXPECT_EQ(drawing.at("views").at(1).at("name"), "corner");
  EXPECT_EQ(drawing.at("unit"), "in");
}

TEST_F(Sheets, FlagsOverrideTheGuesses) {
  ok("wm project solved/solution-0001.obj --angle first --out first.dxf");
  EXPECT_NEAR(volume("first.dxf"), volume("bracket.dxf"), 1e-3);
  EXPECT_EQ(run("wm count first.dxf --angle third").out, "0\n");
  EXPECT_EQ(run("wm count bracket.dxf --kind 'hid*=visible' --continuous visible").out, "0\n");
  EXPECT_EQ(run("wm count bracket.dxf --layer nothing").status, 2);
  const nlohmann::json reading =
      run("wm count bracket.dxf --tolerance 0.02 --unit cm --json").result().at("reading");
  EXPECT_EQ(reading.at("tolerance"), 0.02);
  EXPECT_EQ(reading.at("unit"), "cm");
}

TEST_F(Sheets, NotesGoToStandardErrorUnlessQuiet) {
  EXPECT_THAT(run("wm count bracket.dxf").err, HasSubstr("third angle"));
  EXPECT_THAT(run("wm count bracket.dxf --quiet").err, IsEmpty());
}

TEST_F(Sheets, OneFileForEachView) {
  ok("for view in front top right; do"
     "  wm project solved/solution-0001.obj --views $view --out part_$view.dxf; done &&"
     "cp part_front.dxf a.dxf && cp part_top.dxf b.dxf && cp part_right.dxf c.dxf");
  const double expected = volume("bracket.dxf");
  EXPECT_NEAR(volume("part_*.dxf"), expected, 1e-3);
  EXPECT_THAT(list("part-solutions"), Not(IsEmpty()));
  EXPECT_NEAR(volume("--view front=a.dxf --view top=b.dxf --view right=c.dxf"), expected, 1e-3);
  EXPECT_THAT(run("wm count part_*.dxf --separately").err, HasSubstr("3 inputs"));
  ok("cp bracket.dxf case_top.dxf && cp bracket.dxf case_bottom.dxf");
  EXPECT_THAT(run("wm count case_*.dxf").err, HasSubstr("2 inputs"));
}

TEST_F(Sheets, CheckMovesTheSolidOntoASheetButNotOntoJson) {
  ok("awk '$1 == \"v\" { $2 += 7 } { print }' solved/solution-0001.obj >moved.obj &&"
     "wm project solved/solution-0001.obj --out drawing.json");
  EXPECT_EQ(run("wm check moved.obj bracket.dxf --json").result().at("shift").at(0), -7);
  ok("wm check bracket.dxf moved.obj");

  const Ran ran = run("wm check moved.obj drawing.json");
  EXPECT_EQ(ran.status, 1);
  EXPECT_THAT(ran.out, HasSubstr("front view"));
  EXPECT_THAT(ran.out, HasSubstr("does not fit"));
}

TEST_F(Sheets, AModelIsNoDrawing) {
  EXPECT_THAT(run("wm solve solved/solution-0001.obj").err, HasSubstr("wm project"));
}

using StageFiles = CommandTest;

TEST_F(StageFiles, GiveMidhasFigures) {
  const nlohmann::json figures =
      run("wm stages two-wedges.json --out stages --json").result().at("stages");
  EXPECT_EQ(figures.at("skeleton_vertices"), 12);
  EXPECT_EQ(figures.at("wireframe_vertices"), 15);
  EXPECT_EQ(figures.at("cutting_edges"), 2);
  EXPECT_EQ(figures.at("virtual_faces"), 23);
  EXPECT_EQ(figures.at("finite_blocks"), 6);
  EXPECT_EQ(list("stages").size(), 12);
}

TEST_F(StageFiles, EachIsAnInput) {
  ok("wm stages two-wedges.json --out stages");
  EXPECT_EQ(ok("wm count stages/*.json | cut -f 1 | uniq -c | xargs"), "6 2\n");
}

TEST_F(StageFiles, AnEditCountsAndIsKept) {
  ok("wm stages two-wedges.json --out stages");
  nlohmann::json wireframe = nlohmann::json::parse(read("stages/2-wireframe.json"));
  wireframe.at("edges").erase(0);
  write("stages/2-wireframe.json", wireframe.dump());
  EXPECT_THAT(run("wm count stages/2-wireframe.json").out, ::testing::AnyOf("0\n", "1\n"));
  EXPECT_EQ(run("wm stages two-wedges.json --out stages").status, 2);

  wireframe.at("vertices").erase(0);
  write("stages/2-wireframe.json", wireframe.dump());
  const Ran broken = run("wm solve stages/2-wireframe.json");
  EXPECT_EQ(broken.status, 2);
  EXPECT_THAT(broken.err, HasSubstr("2-wireframe.json"));
}

}  // namespace
}  // namespace wm::test
