#include "cli/process/supervisor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <system_error>

#include "cli/process/worker.hpp"

namespace wm::cli {
namespace {

using Seconds = std::chrono::duration<double>;

constexpr int tick_milliseconds = 100;
constexpr Seconds progress_delay{0.5};
// `timeout` signals a process and then its group. That is one request to stop, not two.
constexpr Seconds double_signal{0.25};

void merge_facts(Json& into, Json facts) {
  for (const auto& entry : facts.items()) {
    Json& old = into[entry.key()];
    if (old.is_array() && entry.value().is_array()) {
      old.insert(old.end(), entry.value().begin(), entry.value().end());
    } else {
      old = std::move(entry.value());
    }
  }
}

// Follows one worker to its end.
class Watch {
public:
  Watch(const Request& request, const Job& job, Terminal& terminal, const Patience& patience,
        pid_t worker)
      : request_(request), job_(job), terminal_(terminal), patience_(patience), worker_(worker) {}

  Ending follow(int messages, int signals) {
    Inbox inbox(messages);
    std::array<pollfd, 2> sources{{{messages, POLLIN, 0}, {signals, POLLIN, 0}}};
    while (!verdict_) {
      ::poll(sources.data(), sources.size(), tick_milliseconds);
      if (sources[1].revents != 0) pass_on_signal(signals);
      if (sources[0].revents != 0) {
        if (!inbox.receive()) break;
        while (const auto message = inbox.take()) handle(*message);
        heard_ = elapsed();
      }
      if (!killed_for_) enforce_limits();
      show_progress();
    }
    int status = 0;
    ::waitpid(worker_, &status, 0);
    terminal_.clear_progress();
    return conclude(verdict_ ? *verdict_ : post_mortem(status));
  }

private:
  [[nodiscard]] Seconds elapsed() const { return Budget::Clock::now() - start_; }

  // Among many jobs, each line must say which one it is about.
  void say(const std::string& line) { terminal_.say(job_.alone ? line : job_.name + ": " + line); }

  void handle(const Message& message) {
    switch (message.kind) {
      case Message::Kind::note:
        facts_["notes"].push_back(message.text);
        if (!request_.quiet) say(message.text);
        break;
      case Message::Kind::warning:
        facts_["warnings"].push_back(message.text);
        say(message.text);
        break;
      case Message::Kind::detail:
        if (!request_.json) say(message.text);
        break;
      case Message::Kind::output:
        if (!request_.json) terminal_.print(message.text);
        break;
      case Message::Kind::activity:
        activity_ = message.text;
        break;
      case Message::Kind::facts:
        merge_facts(facts_, Json::parse(message.text));
        break;
      case Message::Kind::kept:
        kept_ = message.text;
        break;
      case Message::Kind::kernel:
        kernel_ = true;
        break;
      case Message::Kind::closing:
        closing_ = true;
        break;
      case Message::Kind::verdict:
        verdict_ = {static_cast<Exit>(message.text[0] - '0'), message.text.substr(1)};
        break;
    }
  }

  void pass_on_signal(int signals) {
    signalfd_siginfo signal{};
    if (::read(signals, &signal, sizeof signal) < 0) return;
    if (!interrupted_) {
      interrupted_ = elapsed();
      terminal_.hurry_from(Terminal::Clock::now());
      ::kill(worker_, SIGTERM);
    } else if (elapsed() - *interrupted_ > double_signal) {
      kill_for(Status::cancelled);
    }
  }

  void enforce_limits() {
    const Seconds now = elapsed();
    const Seconds grace = closing_ ? patience_.closing : patience_.stopping;
    if (interrupted_ && now > *interrupted_ + grace) {
      kill_for(Status::cancelled);
    } else if (request_.time_limit ? now > Seconds(*request_.time_limit) + grace
                                   : kernel_ && now > heard_ + patience_.kernel) {
      kill_for(Status::deadline);
    }
  }

  void kill_for(Status reason) {
    killed_for_ = reason;
    ::kill(worker_, SIGKILL);
  }

  void show_progress() {
    const Seconds now = elapsed();
    if (request_.quiet || now < next_progress_) return;
    next_progress_ = now + std::chrono::milliseconds(tick_milliseconds);
    terminal_.show_progress("[" + std::to_string(static_cast<long>(now.count())) + " s] " +
                            (job_.alone ? "" : job_.stem + ": ") +
                            (interrupted_ ? "stopping" : activity_));
  }

  Verdict failure(Exit exit, std::string_view kind, const std::string& reason) {
    facts_["error"] = {{"kind", kind}, {"reason", reason}};
    return {exit, reason};
  }

  // The verdict for a worker that gave none.
  Verdict post_mortem(int status) {
    const std::string during = " while " + activity_;
    if (killed_for_ == Status::deadline && !request_.time_limit) {
      return failure(Exit::ended_early, "deadline",
                     "the CAD kernel gave no answer in " +
                         std::to_string(static_cast<long>(patience_.kernel.count())) + " s" +
                         during + " (--time-limit allows it longer)");
    }
    if (killed_for_) {
      return failure(Exit::ended_early, json_name(*killed_for_), describe(*killed_for_) + during);
    }
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL) {
      return failure(Exit::ended_early, "memory",
                     "the system ended the work" + during + ", most likely for want of memory");
    }
    const std::string cause = WIFSIGNALED(status) ? ::strsignal(WTERMSIG(status)) : "it exited";
    if (WIFSIGNALED(status) && (WTERMSIG(status) == SIGXCPU || WTERMSIG(status) == SIGXFSZ)) {
      return failure(Exit::ended_early, "system_limit", cause + during);
    }
    // Not every allocation in the kernel is checked.
    const bool starved = request_.memory_limit.has_value();
    return failure(Exit::ended_early, "crash",
                   (kernel_ ? "the CAD kernel crashed (" : "wm crashed (") + cause + ")" + during +
                       (starved ? ", perhaps for want of memory" : ""));
  }

  Ending conclude(Verdict verdict) {
    if (facts_.contains("error")) {
      if (!kept_.empty()) verdict.summary += "; " + kept_;
      terminal_.say("wm: " + job_.name + ": " + verdict.summary);
    }
    return {std::move(verdict), std::move(facts_), interrupted_.has_value()};
  }

  const Request& request_;
  const Job& job_;
  Terminal& terminal_;
  const Patience& patience_;
  pid_t worker_;

  Budget::Clock::time_point start_ = Budget::Clock::now();
  Seconds heard_{0};
  Seconds next_progress_ = progress_delay;
  std::optional<Seconds> interrupted_;
  std::optional<Status> killed_for_;

  std::string activity_ = "starting";
  std::string kept_;
  bool kernel_ = false;
  bool closing_ = false;
  Json facts_ = Json::object();
  std::optional<Verdict> verdict_;
};

}  // namespace

Ending supervise(const Request& request, const Job& job, Terminal& terminal, const Work& work,
                 const Patience& patience) {
  const sigset_t stop = stop_signals();
  ::sigprocmask(SIG_BLOCK, &stop, nullptr);
  std::signal(SIGCHLD, SIG_DFL);  // If it were ignored, the worker's status would be lost.
  const int signals = ::signalfd(-1, &stop, SFD_CLOEXEC);
  std::array<int, 2> ends{};
  const pid_t supervisor = ::getpid();
  const pid_t worker = signals >= 0 && ::pipe2(ends.data(), O_CLOEXEC) == 0 ? ::fork() : -1;
  if (worker < 0) throw std::system_error(errno, std::generic_category(), "cannot start a worker");

  if (worker == 0) {
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (::getppid() != supervisor) ::_exit(0);
    ::close(ends[0]);
    run_worker(request, job.name, ends[1], work);
  }
  ::close(ends[1]);
  if (request.time_limit) terminal.hurry_from(Budget::of(Seconds(*request.time_limit)).deadline);
  Ending ending = Watch(request, job, terminal, patience, worker).follow(ends[0], signals);
  ::close(ends[0]);
  ::close(signals);
  return ending;
}

}  // namespace wm::cli
