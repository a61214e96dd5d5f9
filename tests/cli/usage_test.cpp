#include "cli/program.hpp"
#include "wm/version.hpp"

namespace wm::test {
namespace {

using Usage = CommandTest;

TEST_F(Usage, GivesTheVersion) {
  EXPECT_EQ(ok("wm --version"), "wm " + std::string(version) + "\n");
}

TEST_F(Usage, HelpShowsEachCommandWithAnExample) {
  const std::string general = ok("wm --help");
  for (const std::string name : {"solve", "count", "cnf", "project", "check", "stages", "steps"}) {
    EXPECT_THAT(general, HasSubstr("\n  " + name + " "));
    EXPECT_THAT(ok("wm " + name + " --help"), HasSubstr("\n  wm " + name + " "));
    EXPECT_EQ(ok("wm help " + name), ok("wm " + name + " -h"));
  }
}

TEST_F(Usage, TheManualNamesEveryFlag) {
  const std::string flags =
      ok("for name in solve count cnf project check stages steps; do wm $name --help; done |"
         "grep -o -e '--[a-z][a-z-]*' | sort -u");
  const std::string manual = read(fixture("../docs/command.md").string());
  std::istringstream lines(flags);
  int seen = 0;
  for (std::string flag; lines >> flag; ++seen) EXPECT_THAT(manual, HasSubstr(flag));
  EXPECT_GT(seen, 40);
}

TEST_F(Usage, WritingToStandardOutputByNameLosesNothing) {
  ok("echo earlier >log && wm cnf two-wedges.json -o /dev/stdout >>log");
  EXPECT_EQ(read("log"), "earlier\n" + ok("wm cnf two-wedges.json"));
}

TEST_F(Usage, ANameFromAFileCannotControlTheTerminal) {
  ok("wm solve bracket.dxf --out out");
  write("evil.json", R"({"version": 1, "views": [
      {"name": "\u001b[2J\u009b", "u": [1,0,0], "v": [0,0,1], "edges": [[0,0,1,1]]},
      {"name": "top", "edges": [[0,0,1,1]]}]})");
  const Ran ran = run("wm check out/solution-0001.obj evil.json");
  EXPECT_THAT(ran.out, HasSubstr("?[2J? view"));
  EXPECT_THAT(ran.out + ran.err, Not(HasSubstr("\033")));
}

TEST_F(Usage, RefusesWithTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "give a command"},
      {"slove octahedron.json", "'slove' is no command"},
      {"octahedron.json", "wm solve octahedron.json"},
      {"solve", "give a file"},
      {"solve octahedron.json --frobnicate", "--frobnicate"},
      {"solve octahedron.json --limit", "--limit needs a value"},
      {"solve octahedron.json --limit 0", "--limit: expected a whole number from 1"},
      {"solve octahedron.json --limit 3x", "not '3x'"},
      {"solve octahedron.json --limit 3 --all", "not both"},
      {"solve octahedron.json --format dwg", "--format: expected one of obj"},
      {"solve octahedron.json --format obj,scad", "turned part"},
      {"solve octahedron.json --out octahedron.json", "must name a folder"},
      {"solve octahedron.json --report octahedron.json", "is the input"},
      {"count octahedron.json --shard 5/4", "--shard: expected K/N"},
      {"count octahedron.json --shard 0/4", "--shard: expected K/N"},
      {"count octahedron.json --tolerance nan", "--tolerance: expected a positive number"},
      {"count octahedron.json --time-limit -1", "--time-limit"},
      {"count octahedron.json --region front=1,2,3", "--region: expected VIEW=X1,Y1,X2,Y2"},
      {"count octahedron.json --kind A=dotted", "--kind: expected one of visible"},
      {"count octahedron.json --solid 999", "block"},
      {"count octahedron.json --max-file-size 10", "larger than the limit of 10 bytes"},
      {"count missing.json", "missing.json: cannot be read"},
      {"cnf octahedron.json two-wedges.json", "one input"},
      {"project octahedron.json", "a model must be"},
      {"project part.obj --out sheet.png", "json, dxf or svg"},
      {"check part.obj", "give a model and a drawing"}};
  for (const auto& [arguments, cause] : cases) {
    const Ran ran = run("wm " + arguments);
    EXPECT_EQ(ran.status, 2) << arguments;
    EXPECT_THAT(ran.err, HasSubstr(cause)) << arguments;
    EXPECT_THAT(ran.out, IsEmpty()) << arguments;
  }
  EXPECT_THAT(list("octahedron-solutions"), IsEmpty());
}

TEST_F(Usage, JsonHoldsTheFileAndPlaceOfAnError) {
  write("bad.json", R"({"version": 1, "views": [{"name": "front", "edges": [[0, 0, 1]]}]})");
  const Ran ran = run("wm solve bad.json --json");
  EXPECT_EQ(ran.status, 2);
  const nlohmann::json error = ran.result().at("error");
  EXPECT_EQ(error.at("kind"), "input");
  EXPECT_EQ(error.at("file"), "bad.json");
  EXPECT_THAT(error.at("place").get<std::string>(), HasSubstr("views[0].edges[0]"));
  EXPECT_EQ(nlohmann::json::parse(run("wm solve --json").out).at("error").at("kind"), "usage");
}

TEST_F(Usage, OddFileNamesSpoilNeitherJsonNorTheTerminal) {
  const Ran ran = run(R"(wm count $'caf\xe9\e[31m.json' --json)");
  EXPECT_EQ(ran.result().at("exit_status"), 2);
  EXPECT_THAT(ran.err, Not(HasSubstr("\033")));
}

TEST_F(Usage, LostOutputIsAFailure) {
  EXPECT_EQ(run("wm count octahedron.json >/dev/full").status, 2);
}

}  // namespace
}  // namespace wm::test
