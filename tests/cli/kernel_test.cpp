// What needs the kernel module.

#include <numbers>

#include "cli/program.hpp"

namespace wm::test {
namespace {

using KernelModule = CommandTest;

TEST_F(KernelModule, IsLoadedOnlyWhenNeeded) {
  EXPECT_THAT(run("LD_DEBUG=files wm solve bracket.dxf").err, Not(HasSubstr("libTK")));
  EXPECT_THAT(run("LD_DEBUG=files wm solve bracket.dxf --format step").err, HasSubstr("libTK"));
}

TEST_F(KernelModule, ItsAbsenceIsAClearRefusal) {
  ok("mkdir bin && cp \"$(command -v wm)\" bin && bin/wm solve bracket.dxf");
  const Ran ran = run("bin/wm solve bracket.dxf --format step --out out");
  EXPECT_EQ(ran.status, 2);
  EXPECT_THAT(ran.err, HasSubstr("STEP or IGES output needs wm::cad"));
  EXPECT_THAT(list("out"), IsEmpty());
}

TEST_F(KernelModule, WritesStepAndIgesWithoutChatter) {
  const Ran ran = run("wm solve bracket.dxf --format step,iges --out out --json --quiet");
  EXPECT_EQ(ran.result().at("route"), "polyhedral");
  EXPECT_THAT(ran.err, IsEmpty());
  EXPECT_THAT(list("out"), ElementsAre("solution-0001.iges", "solution-0001.step"));
  ok("wm check out/solution-0001.step bracket.dxf");
  EXPECT_EQ(ok("wm project out/solution-0001.step | wm count -"), "1\n");
}

TEST_F(KernelModule, CurvesChooseTheCurvedRoute) {
  const nlohmann::json result =
      run("wm solve bearing.dxf --format step,obj --out out --json").result();
  EXPECT_EQ(result.at("route"), "curved");
  EXPECT_THAT(result.at("assumptions"), Not(IsEmpty()));
  EXPECT_THAT(read("out/solution-0001.step"), HasSubstr("CYLINDRICAL_SURFACE"));
  EXPECT_EQ(ok("wm count bearing.dxf"), result.at("count").get<std::string>() + "\n");
  ok("wm check out/solution-0001.step bearing.dxf");
  EXPECT_EQ(run("wm check out/solution-0001.step bracket.dxf").status, 1);
  EXPECT_THAT(run("wm solve bearing.dxf --format json").err, HasSubstr("only flat faces"));
}

TEST_F(KernelModule, CurvedStagesAreWrittenToo) {
  ok("wm stages bearing.dxf --out stages && wm stages bearing.dxf --out stages --overwrite");
  EXPECT_THAT(list("stages"),
              ElementsAre("1-surfaces.obj", "2-wireframe.obj", "3-blocks.obj", "5-problem.json"));
  EXPECT_THAT(read("stages/3-blocks.obj"), StartsWith("o block_1\n"));
  EXPECT_EQ(ok("wm count stages/5-problem.json"), "1\n");
}

TEST_F(KernelModule, OneViewWithACentreLineIsATurnedPart) {
  write("bush.json", R"({"version": 1, "views": [{"name": "front",
      "visible": [[0,-10,30,-10], [30,-10,30,10], [30,10,0,10], [0,10,0,-10]],
      "hidden": [[0,-4,30,-4], [0,4,30,4]], "centre": [[-3,0,33,0]]}]})");
  const Ran ran = run("wm solve bush.json --format csg,scad --out out --json");
  EXPECT_THAT(ran.err, HasSubstr("solid of revolution"));
  const nlohmann::json solution = ran.result().at("solutions").at(0);
  EXPECT_NEAR(solution.at("volume").get<double>(), std::numbers::pi * (100 - 16) * 30, 1e-3);
  EXPECT_THAT(solution.at("features").at(0).get<std::string>(), StartsWith("through bore"));
  EXPECT_THAT(read("out/solution-0001.scad"), HasSubstr("rotate_extrude"));
  ok("wm check out/solution-0001.csg.json bush.json && wm stages bush.json --out stages");
  EXPECT_THAT(list("stages"), ElementsAre("1-profile.obj", "5-problem.json"));
}

TEST_F(KernelModule, TheRouteCanBeChosen) {
  const std::string view =
      R"("visible": [[0,-5,30,-5], [30,-5,30,5], [30,5,0,5], [0,5,0,-5]], "centre": [[-3,0,33,0]]})";
  write("bar.json", R"({"version": 1, "views": [{"name": "front", )" + view +
                        R"(, {"name": "top", )" + view + "]}");
  const Ran ran = run("wm count bar.json");
  EXPECT_EQ(ran.out, "1\n");
  EXPECT_THAT(ran.err, HasSubstr("flat faces may fit as well"));
  EXPECT_EQ(ok("wm count bar.json --route polyhedral"), "5\n");
  EXPECT_EQ(run("wm count bracket.dxf --route curved --json").result().at("route"), "curved");
  EXPECT_EQ(run("wm count bracket.dxf --route turned").status, 2);
  EXPECT_EQ(run("wm count bearing.dxf --route polyhedral").status, 2);
}

TEST_F(KernelModule, HatchingWithoutAnAxisIsIgnored) {
  const std::string square = "[[0,0,4,0], [4,0,4,4], [4,4,0,4], [0,4,0,0]]";
  write("cube.json", R"({"version": 1, "views": [{"name": "front", "visible": )" + square +
                         R"(, "hatches": [)" + square + R"(]}, {"name": "top", "visible": )" +
                         square + R"(}, {"name": "right", "visible": )" + square + "}]}");
  const Ran ran = run("wm count cube.json");
  EXPECT_EQ(ran.out, "1\n");
  EXPECT_THAT(ran.err, HasSubstr("hatching was ignored"));
}

TEST_F(KernelModule, ASectionCanBeCheckedAndPlanned) {
  const std::string sheet = fixture("turned/BCD-face-grooves-H-section.dxf").string();
  ok("wm solve '" + sheet + "' --format step --out out && wm check out/solution-0001.step '" +
     sheet + "'");
  EXPECT_THAT(ok("wm steps '" + sheet + "'"), HasSubstr("checked against the part"));
}

TEST_F(KernelModule, StepsFromADrawingOrAModel) {
  const nlohmann::json result =
      run("wm steps bracket.dxf --out plan --report plan/steps.html --json").result();
  EXPECT_THAT(result.at("steps"), Not(IsEmpty()));
  EXPECT_THAT(list("plan"), ElementsAre("steps.html", "steps.json", "steps.step"));

  ok("wm solve bracket.dxf --out out");
  EXPECT_THAT(ok("wm steps out/solution-0001.obj --base -y --allowance 1"),
              HasSubstr("1. from -y"));
  EXPECT_THAT(run("wm steps bracket.dxf --solution 2").err, HasSubstr("only 1 solution"));
}

}  // namespace
}  // namespace wm::test
