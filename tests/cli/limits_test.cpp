// Work that is ended early. The drawing has 7e30 solutions, so it never ends by itself.

#include "cli/program.hpp"
#include "wm/io/model_file.hpp"

namespace wm::test {
namespace {

using Limits = CommandTest;

TEST_F(Limits, AnInterruptKeepsWhatWasFound) {
  const Ran ran =
      run("set -m; wm solve octahedra-20.json --all --order search --out out --json &\n"
          "until [ -e out/solution-0002.obj ]; do sleep 0.02; done\n"
          "kill -INT $!; wait $!");
  EXPECT_EQ(ran.status, 3);
  const nlohmann::json solutions = ran.result().at("solutions");
  EXPECT_GE(solutions.size(), 2);
  ASSERT_EQ(list("out").size(), solutions.size());
  EXPECT_GT(io::read_solid(path("out/" + list("out").back())).volume(), 0);
}

TEST_F(Limits, AnInterruptStartsNoFurtherInput) {
  const Ran ran =
      run("wm solve octahedra-20.json two-wedges.json --all --order search --out out &\n"
          "until [ -e out/octahedra-20 ]; do sleep 0.02; done\n"
          "kill -TERM $!; wait $!");
  EXPECT_EQ(ran.status, 3);
  EXPECT_THAT(ran.err, HasSubstr("1 ended early, 1 not started"));
  EXPECT_THAT(list("out"), ElementsAre("octahedra-20"));
}

TEST_F(Limits, AnInterruptThatWasInheritedAsIgnoredStaysIgnored) {
  const Ran ran =
      run("trap '' INT; wm solve octahedra-20.json --all --order search --out out &\n"
          "until [ -e out/solution-0002.obj ]; do sleep 0.02; done\n"
          "kill -INT $!; sleep 0.2; before=$(ls out | wc -l)\n"
          "while kill -0 $! && [ $(ls out | wc -l) -lt $((before + 20)) ]; do sleep 0.02; done\n"
          "kill -0 $! && echo alive; kill -TERM $!; wait $!");
  EXPECT_THAT(ran.out, HasSubstr("alive"));
  EXPECT_EQ(ran.status, 3);
}

TEST_F(Limits, AFullPipeDoesNotOutlastTheLimitOrASignal) {
  // The shell holds the pipe open and fills it, and never reads.
  const std::string full =
      "rm -f pipe; mkfifo pipe; exec 3<>pipe; dd if=/dev/zero of=pipe bs=1024 oflag=nonblock 2>&-;";
  const Ran timed = run(full + "wm count two-wedges.json --time-limit 0.2 >pipe");
  EXPECT_EQ(timed.status, 3);
  EXPECT_THAT(timed.err, HasSubstr("was not read in time"));
  const Ran stopped = run(full +
                          "wm solve two-wedges.json --out out >pipe &\n"
                          "until [ -e out/solution-0002.obj ]; do sleep 0.02; done\n"
                          "kill -TERM $!; wait $!");
  EXPECT_EQ(stopped.status, 3);
}

TEST_F(Limits, AnUnfinishedCountIsNotPrinted) {
  const Ran ran = run("wm count octahedra-20.json --enumerate --time-limit 0.3");
  EXPECT_EQ(ran.status, 3);
  EXPECT_THAT(ran.out, IsEmpty());
  EXPECT_THAT(ran.err, HasSubstr("time limit"));
  EXPECT_THAT(ran.err, Not(HasSubstr("\r")));
}

TEST_F(Limits, TheTimeLimitEndsAWaitForInput) {
  EXPECT_EQ(run("mkfifo never && wm solve never --time-limit 0.1").status, 3);
}

TEST_F(Limits, RunningOutOfMemoryIsStatusThree) {
  const Ran ran = run("wm solve /dev/zero --max-file-size 8G --memory-limit 40M --json");
  EXPECT_EQ(ran.status, 3);
  EXPECT_EQ(ran.result().at("error").at("kind"), "memory");
}

TEST_F(Limits, ATerminalGetsAProgressLineThatIsErased) {
  const std::string screen = run("TERM=xterm script -qec 'wm count octahedra-20.json --enumerate "
                                 "--time-limit 1' /dev/null")
                                 .out;
  EXPECT_THAT(screen, HasSubstr("\r\033[K[0 s] "));
  EXPECT_THAT(screen, HasSubstr("\r\033[Kwm: octahedra-20.json: the time limit was reached"));
}

}  // namespace
}  // namespace wm::test
