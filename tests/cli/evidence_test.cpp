// Views that show less, repair, units and the account of a failure, as the command gives them.

#include "cli/program.hpp"
#include "wm/geometry.hpp"

namespace wm::test {
namespace {

class Evidence : public CommandTest {
protected:
  // The only solid of a drawing in the folder, as `part/solution-0001.step`.
  void model(const std::string& drawing) const {
    ok("wm solve " + drawing + " --format step --out part");
  }

  [[nodiscard]] double first_volume(const std::string& arguments) const {
    const Ran ran = run("wm solve " + arguments + " --limit 1 --json --out first --overwrite");
    return ran.result().at("solutions").at(0).at("volume");
  }

  // The views of the bracket, without the first hidden line of the first that has any.
  void write_faulty_bracket() const {
    model("bracket.dxf");
    nlohmann::json drawing = nlohmann::json::parse(ok("wm project part/solution-0001.step"));
    for (nlohmann::json& view : drawing.at("views")) {
      if (view.value("hidden", nlohmann::json::array()).empty()) continue;
      view.at("hidden").erase(0);
      break;
    }
    write("faulty.json", drawing.dump());
  }
};

TEST_F(Evidence, ProjectAndCheckLeaveOutHiddenLines) {
  model("bearing.dxf");
  ok("wm project part/solution-0001.step --no-hidden-lines --out bare.json");
  nlohmann::json drawing = nlohmann::json::parse(read("bare.json"));
  ok("wm check part/solution-0001.step bare.json");
  for (nlohmann::json& view : drawing.at("views")) {
    EXPECT_THAT(view.value("hidden", nlohmann::json::array()), IsEmpty());
    EXPECT_EQ(view.erase("hidden_lines"), 1);
  }
  write("claims-all.json", drawing.dump());
  EXPECT_EQ(run("wm check part/solution-0001.step claims-all.json").status, 1);
  ok("wm check part/solution-0001.step claims-all.json --no-hidden-lines");
}

TEST_F(Evidence, ProjectAndCheckASection) {
  for (const std::string drawing : {"bracket.dxf", "bearing.dxf"}) {
    SCOPED_TRACE(drawing);
    model(drawing + " --overwrite");
    for (const std::string sheet : {"cut.json", "cut.dxf"}) {
      ok("wm project part/solution-0001.step --section right --out " + sheet);
      ok("wm check part/solution-0001.step " + sheet);
    }
    EXPECT_THAT(read("cut.json"), HasSubstr("hatches"));
  }
  EXPECT_THAT(run("wm project part/solution-0001.step --section right=900").err,
              HasSubstr("misses the part"));
}

TEST_F(Evidence, AHoleThatNoViewShowsToItsEndIsSaidToGoThrough) {
  write("bare.json", R"({"version": 2, "views": [
      {"name": "front", "hidden_lines": "omitted",
       "visible": [[0,0,40,0], [40,0,40,8], [40,8,0,8], [0,8,0,0]]},
      {"name": "top", "hidden_lines": "omitted",
       "visible": [[0,0,40,0], [40,0,40,20], [40,20,0,20], [0,20,0,0], 
                   {"type": "circle", "centre": [12,10], "radius": 4}]}]})");
  const Ran ran = run("wm solve bare.json --limit 1 --out out --json --report page.html");
  const nlohmann::json solid = ran.result().at("solutions").at(0);
  EXPECT_NEAR(solid.at("volume").get<double>(), 8 * (800 - 8 * full_turn), 1e-3);
  EXPECT_THAT(ran.result().at("assumptions").dump(), HasSubstr("do not show every edge"));
  EXPECT_THAT(solid.at("assumptions").dump(), HasSubstr("through"));
  EXPECT_THAT(read("page.html"), HasSubstr(solid.at("assumptions").at(0).get<std::string>()));
}

TEST_F(Evidence, AFurtherViewTellsTwoSolutionsApart) {
  const Ran ran = run("wm solve two-wedges.json --out out --json --report page.html");
  const std::string further = ran.result().at("further_view");
  EXPECT_THAT(further, StartsWith("a section at"));
  EXPECT_THAT(ran.err, HasSubstr(further));
  EXPECT_THAT(read("page.html"), HasSubstr(further));
}

TEST_F(Evidence, RepairGivesThePartItsCorrectionAndTheCorrectedDrawing) {
  write_faulty_bracket();
  const Ran plain = run("wm solve faulty.json --out none --json");
  EXPECT_EQ(plain.status, 1);
  EXPECT_EQ(plain.result().at("failed_step"), "solid");
  EXPECT_THAT(plain.err, HasSubstr("--repair"));

  const Ran ran = run("wm solve faulty.json --repair --out out --json --report page.html");
  ASSERT_EQ(ran.status, 4) << ran.err;
  const nlohmann::json result = ran.result();
  EXPECT_EQ(result.at("is_closest"), true);
  EXPECT_EQ(result.at("count"), "0");
  ASSERT_EQ(result.at("corrections").size(), 1);
  EXPECT_EQ(result.at("corrections").at(0).at("kind"), "missing");
  EXPECT_THAT(list("out"), ElementsAre("corrected.dxf", "corrected.json", "corrections.svg",
                                       "solution-0001.obj"));
  EXPECT_THAT(read("page.html"), HasSubstr("No solid fits this drawing as it stands"));
  const double volume = first_volume("bracket.dxf");
  EXPECT_NEAR(result.at("solutions").at(0).at("volume").get<double>(), volume, 1e-3);
  EXPECT_NEAR(first_volume("out/corrected.json"), volume, 1e-3);
  EXPECT_NEAR(first_volume("out/corrected.dxf"), volume, 1e-3);
}

TEST_F(Evidence, RepairChangesNothingWhereThereIsASolution) {
  for (const std::string drawing : {"two-wedges.json", "bearing.dxf"}) {
    const std::string line = "wm solve --json --out out --overwrite " + drawing;
    EXPECT_EQ(ok(line + " --repair"), ok(line));
  }
}

TEST_F(Evidence, ThePdfOfTheReadmeGivesThePartAtItsTrueSize) {
  const Ran ran = run("wm solve bearing.pdf --format step --out out --json --report page.html");
  if (ran.err.find("WM_BUILD_PDF") != std::string::npos) GTEST_SKIP() << "this wm reads no PDF";
  const nlohmann::json reading = ran.result().at("reading");
  EXPECT_EQ(reading.at("scale"), 2);
  EXPECT_EQ(reading.at("measurements").size(), 10);
  ok("wm check out/solution-0001.step bearing.dxf");
  EXPECT_THAT(read("page.html"), HasSubstr("BEARING BLOCK"));
  EXPECT_THAT(read("page.html"), HasSubstr("dimension that was used"));
  EXPECT_NEAR(first_volume("bearing.pdf --scale 1:1") / first_volume("bearing.pdf"), 8, 1e-4);
}

TEST_F(Evidence, CheckConvertsUnits) {
  model("bracket.dxf --unit mm");
  EXPECT_EQ(run("wm check part/solution-0001.step bracket.dxf --unit in").status, 1);
  ok("wm solve bracket.dxf --unit mm --to-unit in --format step --out inches");
  const Ran ran = run("wm check inches/solution-0001.step bracket.dxf --unit mm");
  EXPECT_EQ(ran.status, 0);
  EXPECT_THAT(ran.err, HasSubstr("converted from in to mm"));
}

TEST_F(Evidence, AMeshInInchesGetsAWarningOrIsConverted) {
  EXPECT_THAT(run("wm solve bracket.dxf --unit in --format stl -q").err, HasSubstr("--to-unit"));
  EXPECT_THAT(run("wm solve bracket.dxf --unit in --format step -q").err, IsEmpty());
  EXPECT_NEAR(first_volume("bracket.dxf --unit in --to-unit mm") / first_volume("bracket.dxf"),
              25.4 * 25.4 * 25.4, 1e-6);
  EXPECT_THAT(run("wm solve two-wedges.json --to-unit mm").err, HasSubstr("add --unit"));
}

TEST_F(Evidence, AFailureNamesItsStepAndStillShowsTheSheet) {
  write("scribble.svg", R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 90">
      <path stroke="black" fill="none" d="M5 5L40 9"/><text x="9" y="50">REMARK</text></svg>)");
  const Ran ran = run("wm solve scribble.svg --json --report page.html");
  EXPECT_EQ(ran.status, 2);
  EXPECT_EQ(ran.result().at("failed_step"), "views");
  EXPECT_THAT(ran.err, HasSubstr("--region"));
  EXPECT_THAT(read("page.html"), HasSubstr("No solid was reconstructed"));
  EXPECT_THAT(read("page.html"), HasSubstr("REMARK"));

  write("broken.json", "{");
  EXPECT_EQ(run("wm solve broken.json --json").result().at("failed_step"), "file");
}

}  // namespace
}  // namespace wm::test
