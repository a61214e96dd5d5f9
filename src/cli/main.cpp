#include <algorithm>
#include <numeric>

#include "cli/commands/commands.hpp"
#include "cli/jobs.hpp"
#include "cli/line/arguments.hpp"
#include "cli/line/values.hpp"
#include "cli/words.hpp"
#include "wm/version.hpp"

namespace wm::cli {
namespace {

constexpr int json_version = 1;

Verdict run_command(const Context& context) {
  switch (context.request.command) {
    case Command::count:
      return run_count(context);
    case Command::cnf:
      return run_cnf(context);
    case Command::project:
      return run_project(context);
    case Command::check:
      return run_check(context);
    case Command::stages:
      return run_stages(context);
    case Command::steps:
      return run_steps(context);
    case Command::solve:
      break;
  }
  return run_solve(context);
}

void print_document(Exit exit, const Json& members, Terminal& terminal) {
  Json document = {{"version", json_version}, {"wm", version}, {"exit_status", exit}};
  document.update(members);
  terminal.print(to_text(document, 2) + "\n");
}

// How the jobs have ended.
class Tally {
public:
  void add(Exit exit) { ++counts_[static_cast<std::size_t>(exit)]; }

  [[nodiscard]] Exit gravest() const {
    for (const Exit exit : {Exit::refused, Exit::ended_early, Exit::no, Exit::closest}) {
      if (count(exit) > 0) return exit;
    }
    return Exit::yes;
  }

  [[nodiscard]] std::string summary(std::size_t jobs, Command command) const {
    std::vector<std::string> parts;
    const auto mention = [&](std::size_t number, const std::string& words) {
      if (number > 0) parts.push_back(std::to_string(number) + " " + words);
    };
    const bool checking = command == Command::check;
    mention(count(Exit::yes), checking ? "fit" : "done");
    mention(count(Exit::no), checking ? "differ" : "without a solution");
    mention(count(Exit::closest), "repaired");
    mention(count(Exit::refused), "refused");
    mention(count(Exit::ended_early), "ended early");
    mention(jobs - std::reduce(counts_.begin(), counts_.end()), "not started");
    return counted(jobs, "input") + ": " + joined(parts);
  }

private:
  [[nodiscard]] std::size_t count(Exit exit) const {
    return counts_[static_cast<std::size_t>(exit)];
  }

  std::array<std::size_t, 5> counts_{};
};

Exit run_request(const Request& request, Terminal& terminal) {
  const std::vector<Job> jobs = jobs_of(request, terminal);
  // For `count`, standard output holds the numbers alone.
  const bool prints_summaries =
      jobs.size() > 1 && !request.json && request.command != Command::count;
  Json results = Json::array();
  Tally tally;
  bool stopped = false;
  for (const Job& job : jobs) {
    const Ending ending =
        supervise(request, job, terminal, [&](Channel& channel, const Budget& budget) {
          return run_command({request, job, channel, budget});
        });
    const Verdict& verdict = ending.verdict;
    tally.add(verdict.exit);
    if (prints_summaries && !ending.facts.contains("error")) {
      terminal.print(printable(job.name + ": " + verdict.summary) + "\n");
    }
    results.push_back(
        {{"input", job.name}, {"exit_status", verdict.exit}, {"summary", verdict.summary}});
    results.back().update(ending.facts);
    stopped = ending.interrupted && jobs.size() > 1;
    if (stopped) break;
  }
  if (jobs.size() > 1) terminal.say(tally.summary(jobs.size(), request.command));
  const Exit exit = stopped ? Exit::ended_early : tally.gravest();
  if (request.json) print_document(exit, {{"results", std::move(results)}}, terminal);
  return exit;
}

Exit run(const std::vector<std::string>& arguments, Terminal& terminal) {
  const auto fail = [&](Exit exit, std::string_view kind, const std::string& reason) {
    terminal.say("wm: " + reason);
    if (std::ranges::count(arguments, "--json") > 0) {
      print_document(exit,
                     {{"error", {{"kind", kind}, {"reason", reason}}}, {"results", Json::array()}},
                     terminal);
    }
    return exit;
  };
  try {
    const auto parsed = parse_arguments(arguments);
    if (const Reply* answer = std::get_if<Reply>(&parsed)) {
      terminal.print(answer->text);
      return Exit::yes;
    }
    return run_request(std::get<Request>(parsed), terminal);
  } catch (const UsageError& error) {
    const Exit exit = fail(Exit::refused, "usage", error.what());
    terminal.say("`wm --help` lists the commands, and `wm COMMAND --help` their flags.");
    return exit;
  } catch (const Interrupted&) {
    return fail(Exit::ended_early, "cancelled", "interrupted");
  } catch (const std::bad_alloc&) {
    return fail(Exit::ended_early, "memory", "memory ran out");
  } catch (const std::system_error& error) {
    return fail(Exit::ended_early, "system_limit", error.what());
  }
}

}  // namespace
}  // namespace wm::cli

int main(int argc, char** argv) {
  wm::cli::Terminal terminal;
  const wm::cli::Exit exit = wm::cli::run({argv + 1, argv + argc}, terminal);
  if (terminal.gave_up()) {
    terminal.say("wm: standard output was not read in time, and is incomplete");
    return static_cast<int>(wm::cli::Exit::ended_early);
  }
  if (!terminal.lost_output()) return static_cast<int>(exit);
  terminal.say("wm: standard output cannot be written");
  return static_cast<int>(wm::cli::Exit::refused);
}
