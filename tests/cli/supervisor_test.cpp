// The failures that a sound kernel cannot be made to show, with workers that act them out.

#include "cli/process/supervisor.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <csignal>

#include "cli/program.hpp"

namespace wm::test {
namespace {

class Supervisor : public ::testing::Test {
protected:
  Supervisor() { ::sigprocmask(SIG_SETMASK, nullptr, &mask_); }
  ~Supervisor() override { ::sigprocmask(SIG_SETMASK, &mask_, nullptr); }

  // A worker that has loaded the kernel and perhaps written a solution when `mishap` befalls it.
  static cli::Ending outcome_of(const std::function<void()>& mishap, bool has_written,
                                const cli::Request& request = {}) {
    const auto work = [&](cli::Channel& channel, const Budget&) {
      const rlimit no_core{};
      ::setrlimit(RLIMIT_CORE, &no_core);
      channel.send(cli::Message::Kind::kernel);
      if (has_written) {
        channel.record({{"solutions", {1}}});
        channel.record({{"solutions", {2}}});
        channel.send(cli::Message::Kind::kept, "two are kept");
      }
      channel.doing("cutting");
      mishap();
      return cli::Verdict{};
    };
    const std::chrono::milliseconds moment{300};
    cli::Terminal terminal;
    return cli::supervise(request, {.name = "part.dxf"}, terminal, work,
                          {.stopping = moment, .kernel = moment});
  }

  static void hang() {
    while (true) ::pause();
  }

private:
  sigset_t mask_{};
};

TEST_F(Supervisor, ACrashBeforeAnyResultEndsTheWorkEarly) {
  const cli::Ending outcome = outcome_of([] { std::raise(SIGSEGV); }, false);
  EXPECT_EQ(outcome.verdict.exit, cli::Exit::ended_early);
  EXPECT_EQ(outcome.verdict.summary, "the CAD kernel crashed (Segmentation fault) while cutting");
}

TEST_F(Supervisor, ALaterCrashKeepsTheResults) {
  const cli::Ending outcome = outcome_of([] { std::abort(); }, true);
  EXPECT_EQ(outcome.verdict.exit, cli::Exit::ended_early);
  EXPECT_THAT(outcome.verdict.summary, HasSubstr("two are kept"));
  EXPECT_EQ(outcome.facts.at("solutions").dump(), "[1,2]");
  EXPECT_EQ(outcome.facts.at("error").at("kind"), "crash");
}

TEST_F(Supervisor, AHangEndsEvenWithoutATimeLimit) {
  const cli::Ending outcome = outcome_of(hang, false);
  EXPECT_EQ(outcome.verdict.exit, cli::Exit::ended_early);
  EXPECT_THAT(outcome.verdict.summary, HasSubstr("gave no answer"));
}

TEST_F(Supervisor, AHangEndsAtTheTimeLimit) {
  const cli::Ending outcome = outcome_of(hang, true, {.time_limit = 0.5});
  EXPECT_EQ(outcome.verdict.exit, cli::Exit::ended_early);
  EXPECT_EQ(outcome.verdict.summary, "the time limit was reached while cutting; two are kept");
}

TEST_F(Supervisor, BeingKilledIsTakenForWantOfMemory) {
  const cli::Ending outcome = outcome_of([] { std::raise(SIGKILL); }, false);
  EXPECT_EQ(outcome.verdict.exit, cli::Exit::ended_early);
  EXPECT_EQ(outcome.facts.at("error").at("kind"), "memory");
}

TEST_F(Supervisor, AnExitIsNeverTakenForSuccess) {
  EXPECT_EQ(outcome_of([] { ::_exit(0); }, false).verdict.exit, cli::Exit::ended_early);
}

}  // namespace
}  // namespace wm::test
