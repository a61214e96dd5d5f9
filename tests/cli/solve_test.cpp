#include <set>

#include "cli/program.hpp"
#include "wm/io/model_file.hpp"
#include "wm/io/read_drawing.hpp"
#include "wm/io/write_drawing.hpp"
#include "wm/projection.hpp"

namespace wm::test {
namespace {

using Solve = CommandTest;

TEST_F(Solve, WritesEverySolutionInEveryPlainFormat) {
  EXPECT_THAT(ok("wm solve two-wedges.json --format obj,stl,off,json --out out"),
              HasSubstr("2 solutions"));
  ASSERT_EQ(list("out").size(), 8);
  EXPECT_EQ(list("out").front(), "solution-0001.json");
  const Drawing drawing = io::read_drawing(path("two-wedges.json"));
  for (const std::string& name : list("out")) {
    EXPECT_THAT(check(io::read_solid(path("out/" + name)), drawing), IsEmpty()) << name;
  }
}

TEST_F(Solve, ReachingTheLimitIsSuccessAndTheCountIsStillGiven) {
  const nlohmann::json result = run("wm solve octahedron.json -n 3 -o out --json").result();
  EXPECT_EQ(result.at("exit_status"), 0);
  EXPECT_EQ(result.at("status"), "limit");
  EXPECT_EQ(result.at("count"), "35");
  EXPECT_EQ(result.at("count_is_exact"), true);
  EXPECT_EQ(result.at("solutions").size(), 3);
  EXPECT_EQ(result.at("solutions").at(0).at("manifold"), true);
  EXPECT_THAT(list("out"),
              ElementsAre("solution-0001.obj", "solution-0002.obj", "solution-0003.obj"));
  EXPECT_EQ(run("wm solve octahedron.json -n 35 --json").result().at("status"), "complete");
}

TEST_F(Solve, ThreadsAndOrderDoNotChangeTheSolids) {
  const auto solids = [&](const std::string& flags) {
    ok("wm solve octahedron.json --all --overwrite --out out " + flags);
    std::vector<std::string> contents;
    for (const std::string& name : list("out")) contents.push_back(read("out/" + name));
    return contents;
  };
  const std::vector<std::string> ranked = solids("");
  EXPECT_EQ(std::set(ranked.begin(), ranked.end()).size(), 35);
  EXPECT_EQ(solids("--threads 2"), ranked);
  EXPECT_THAT(solids("--order search"), ::testing::UnorderedElementsAreArray(ranked));
}

TEST_F(Solve, ASampleDependsOnItsSeed) {
  const auto solids = [&](const std::string& flags) {
    ok("wm solve octahedron.json --overwrite --out out " + flags);
    std::vector<std::string> contents;
    for (const std::string& name : list("out")) contents.push_back(read("out/" + name));
    return contents;
  };
  const std::vector<std::string> sample = solids("--sample 12 --seed 4");
  EXPECT_EQ(std::set(sample.begin(), sample.end()).size(), 12);
  EXPECT_EQ(solids("--sample 12 --seed 4 --threads 2"), sample);
  EXPECT_NE(solids("--sample 12"), sample);
  EXPECT_EQ(solids("--sample 99").size(), 35);
  for (const char* flags : {"--seed 1", "--sample 2 --all", "--sample 2 --order ranked"}) {
    EXPECT_EQ(run(std::string("wm solve octahedron.json ") + flags).status, 2) << flags;
  }
}

TEST_F(Solve, OrbitsAddUpToTheTotal) {
  const nlohmann::json result =
      run("wm solve octahedron.json --all --up-to-symmetry --json").result();
  int total = 0;
  for (const nlohmann::json& solution : result.at("solutions"))
    total += solution.at("orbit_size").get<int>();
  EXPECT_EQ(total, 35);
  EXPECT_LT(result.at("solutions").size(), 35);
  EXPECT_EQ(ok("wm count octahedron.json --up-to-symmetry"),
            std::to_string(result.at("solutions").size()) + "\n");
}

TEST_F(Solve, EarlierSolutionsAreNeitherMixedInNorLost) {
  ok("wm solve octahedron.json --out out");
  write("out/solution-0001-mine.obj", "mine");
  const std::string first = read("out/solution-0001.obj");

  const Ran again = run("wm solve two-wedges.json --format stl --out out");
  EXPECT_EQ(again.status, 2);
  EXPECT_THAT(again.err, HasSubstr("--overwrite"));
  EXPECT_EQ(run("wm solve missing.json --out out --overwrite").status, 2);
  EXPECT_EQ(list("out").size(), 11);
  EXPECT_EQ(read("out/solution-0001.obj"), first);

  ok("wm solve two-wedges.json --format stl --out out --overwrite");
  EXPECT_THAT(list("out"),
              ElementsAre("solution-0001-mine.obj", "solution-0001.stl", "solution-0002.stl"));
}

TEST_F(Solve, WithoutOutEachRunGetsItsOwnFolder) {
  ok("wm solve two-wedges.json && wm solve two-wedges.json --limit 1");
  EXPECT_EQ(list("two-wedges-solutions").size(), 2);
  EXPECT_EQ(list("two-wedges-solutions-2").size(), 1);
}

TEST_F(Solve, TwoRunsCannotShareAFolder) {
  const Ran ran = run("mkdir out && flock out wm solve two-wedges.json --out out --overwrite");
  EXPECT_EQ(ran.status, 2);
  EXPECT_THAT(ran.err, HasSubstr("another run"));
}

TEST_F(Solve, NoSolutionComesWithAReasonAndAPicture) {
  Drawing drawing = io::read_drawing(path("two-wedges.json"));
  const Box2 box = bounds(drawing.views[1]);
  drawing.views[1].lines.push_back({box.max(), box.max() + box.sizes() / 3});
  io::write_drawing(drawing, path("stray.json"));

  const Ran ran = run("wm solve stray.json --out out --report out/page.html --json");
  EXPECT_EQ(ran.status, 1);
  const nlohmann::json result = ran.result();
  EXPECT_EQ(result.at("count"), "0");
  const nlohmann::json& fault = result.at("faults").at(0);
  EXPECT_EQ(fault.at("view"), drawing.views[1].name);
  EXPECT_THAT(ran.err, HasSubstr(fault.at("message").get<std::string>()));
  EXPECT_THAT(list("out"), ElementsAre("faults.svg", "page.html"));
  EXPECT_THAT(read("out/faults.svg"), HasSubstr("<svg"));

  ok("wm solve two-wedges.json --limit 1 --out out");
  EXPECT_THAT(list("out"), ElementsAre("page.html", "solution-0001.obj"));
}

TEST_F(Solve, BlamesTheSelectionWhenTheDrawingIsSound) {
  const Ran ran = run("wm solve two-wedges.json --hole 1,2,3,4,5,6");
  EXPECT_EQ(ran.status, 1);
  EXPECT_THAT(ran.err, HasSubstr("The drawing has solutions"));
}

TEST_F(Solve, OneBadFileDoesNotStopTheRest) {
  const Ran ran =
      run("mkdir other && cp octahedron.json other/two-wedges.json && : >empty.dxf &&"
          "wm solve two-wedges.json empty.dxf other/two-wedges.json -n 3 --out out");
  EXPECT_EQ(ran.status, 2);
  EXPECT_EQ(list("out/two-wedges").size(), 2);
  EXPECT_EQ(list("out/two-wedges-2").size(), 3);
  EXPECT_THAT(ran.out, HasSubstr("other/two-wedges.json: 35 solutions"));
  EXPECT_THAT(ran.err, HasSubstr("wm: empty.dxf: "));
  EXPECT_THAT(ran.err, HasSubstr("3 inputs: 2 done, 1 refused"));
}

TEST_F(Solve, ReadsAWireframeInSpace) {
  write("tetrahedron.json", R"({"version": 1, "wireframe": [[0,0,0, 6,0,0], [0,0,0, 0,6,0],
      [0,0,0, 0,0,6], [6,0,0, 0,6,0], [0,6,0, 0,0,6], [0,0,6, 6,0,0]]})");
  const nlohmann::json result = run("wm solve tetrahedron.json --json").result();
  EXPECT_EQ(result.at("count"), "1");
  EXPECT_NEAR(result.at("solutions").at(0).at("volume").get<double>(), 36, 1e-9);
}

TEST_F(Solve, TheReportShowsTheSheetAndNamesNoFolder) {
  ok("wm solve \"$PWD/bracket.dxf\" --report pages/bracket.html");
  const std::string page = read("pages/bracket.html");
  const auto has = [&](const std::string& text) { return page.find(text) != std::string::npos; };
  EXPECT_TRUE(has("\"bracket.dxf\""));
  EXPECT_TRUE(has("third angle"));
  EXPECT_FALSE(has(path("").parent_path().filename().string()));
}

}  // namespace
}  // namespace wm::test
