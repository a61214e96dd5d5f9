#include "cli/program.hpp"

namespace wm::test {
namespace {

using Count = CommandTest;

TEST_F(Count, PrintsTheNumberAlone) {
  EXPECT_EQ(ok("wm count octahedron.json"), "35\n");
  EXPECT_EQ(ok("wm count octahedron.json --enumerate --threads 2 --stats --block-states"), "35\n");
  EXPECT_EQ(ok("cat octahedron.json | wm count -"), "35\n");
  EXPECT_EQ(ok("wm count octahedron.json --no-pruning all"), "35\n");
  EXPECT_EQ(ok("wm count octahedra-20.json"), "7609583501588058567047119140625\n");
}

TEST_F(Count, Filters) {
  EXPECT_EQ(ok("wm count octahedron.json --connected"), "25\n");
  EXPECT_EQ(ok("wm count octahedron.json --manifold"), "9\n");
}

TEST_F(Count, NoSolutionIsZeroAndStatusOne) {
  write("open.json", R"({"version": 1, "views": [
      {"name": "front", "edges": [[0,0,1,0], [1,0,1,1], [1,1,0,1]]},
      {"name": "top", "edges": [[0,0,1,0], [1,0,1,1], [1,1,0,1], [0,1,0,0]]}]})");
  const Ran ran = run("wm count open.json");
  EXPECT_EQ(ran.status, 1);
  EXPECT_EQ(ran.out, "0\n");
  EXPECT_THAT(ran.err, HasSubstr("front view"));
}

TEST_F(Count, AmongManyEachNumberHasItsFile) {
  EXPECT_EQ(ok("wm count octahedron.json two-wedges.json"),
            "35\toctahedron.json\n2\ttwo-wedges.json\n");
}

TEST_F(Count, ShardsAddUp) {
  EXPECT_EQ(ok("for k in 1 2 3; do wm count octahedron.json --enumerate --shard $k/3; done |"
               "awk '{ total += $1 } END { print total }'"),
            "35\n");
}

TEST_F(Count, AssumptionsAgreeWithBlockStates) {
  const nlohmann::json states =
      run("wm count two-wedges.json --block-states --json").result().at("block_states");
  EXPECT_EQ(states.at("solid").size() + states.at("hole").size() + states.at("undecided").size(),
            6);
  const std::string block = states.at("undecided").at(0).dump();
  EXPECT_EQ(ok("wm count two-wedges.json --solid " + block), "1\n");
  EXPECT_EQ(ok("wm count two-wedges.json --hole " + block), "1\n");
}

TEST_F(Count, StatisticsCoverEachStage) {
  const nlohmann::json statistics =
      run("wm count octahedron.json --enumerate --stats --json").result().at("statistics");
  EXPECT_GT(statistics.at("search").at("decisions"), 0);
  EXPECT_GT(statistics.at("stages").at("finite_blocks"), 0);
  for (const char* stage : {"clean_up", "skeleton", "wireframe", "faces", "blocks", "search"}) {
    EXPECT_TRUE(statistics.at("seconds").contains(stage)) << stage;
  }
}

TEST_F(Count, AnotherSolverCountsTheCnf) {
  EXPECT_THAT(ok("wm cnf octahedron.json"), HasSubstr("p cnf "));
  ok("wm cnf octahedron.json --out problem.cnf && wm cnf octahedron.json | cmp - problem.cnf");
  if (run("command -v clasp").status != 0) GTEST_SKIP() << "clasp is not installed";
  EXPECT_THAT(run("clasp -n0 -q problem.cnf").out, ::testing::ContainsRegex("Models +: 35\n"));
}

}  // namespace
}  // namespace wm::test
