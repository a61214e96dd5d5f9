#include "cli/process/worker.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <new>
#include <system_error>
#include <thread>

namespace wm::cli {
namespace {

// A stop_source may run callbacks, so a signal handler must not touch it. A thread may.
std::stop_token stop_on_signal() {
  std::stop_source source;
  std::thread([source]() mutable {
    const sigset_t signals = stop_signals();
    int signal = 0;
    ::sigwait(&signals, &signal);
    source.request_stop();
  }).detach();
  return source.get_token();
}

// RLIMIT_DATA, unlike RLIMIT_AS, does not count code and address space that is only reserved.
void limit_memory(std::uint64_t bytes) {
  rlimit limit{};
  ::getrlimit(RLIMIT_DATA, &limit);
  limit.rlim_cur = std::min<rlim_t>(bytes, limit.rlim_cur);
  ::setrlimit(RLIMIT_DATA, &limit);
}

Verdict failure(Channel& channel, Exit exit, std::string_view kind, const std::string& reason) {
  channel.record({{"error", {{"kind", kind}, {"reason", reason}}}});
  return {exit, reason};
}

Verdict refusal(Channel& channel, const InputError& error, const std::string& name) {
  const bool is_own = error.file().empty() || name.starts_with(error.file() + ", page ") ||
                      error.file() == name || error.file() == "/dev/stdin";
  const bool unsupported = dynamic_cast<const UnsupportedError*>(&error) != nullptr;
  channel.record({{"error",
                   {{"kind", unsupported ? "unsupported" : "input"},
                    {"file", is_own ? name : error.file()},
                    {"place", error.place()},
                    {"reason", error.reason()}}}});
  // The supervisor puts the job's name in front.
  const std::string other_file = is_own ? "" : error.file();
  return {Exit::refused, InputError(other_file, error.place(), error.reason()).what()};
}

Verdict attempt(const Request& request, const std::string& name, Channel& channel,
                const Work& work) {
  const auto out_of_memory = [&] {
    return failure(channel, Exit::ended_early, "memory", "memory ran out");
  };
  try {
    Budget budget;
    if (request.time_limit) budget = Budget::of(std::chrono::duration<double>(*request.time_limit));
    budget.stop = stop_on_signal();
    if (request.memory_limit) limit_memory(*request.memory_limit);
    return work(channel, budget);
  } catch (const Interrupted& error) {
    return failure(channel, Exit::ended_early, json_name(error.status()), describe(error.status()));
  } catch (const InputError& error) {
    return refusal(channel, error, name);
  } catch (const OutputError& error) {
    return failure(channel, Exit::refused, "output", error.what());
  } catch (const GeometryError& error) {
    return failure(channel, Exit::ended_early, "geometry", error.what());
  } catch (const std::bad_alloc&) {
    return out_of_memory();
  } catch (const std::filesystem::filesystem_error& error) {
    return failure(channel, Exit::refused, "output",
                   error.path1().string() + ": " + error.code().message());
  } catch (const std::system_error& error) {
    // This is how a thread that gets no stack fails.
    if (error.code() == std::errc::resource_unavailable_try_again) return out_of_memory();
    return failure(channel, Exit::ended_early, "internal", error.what());
  } catch (const std::exception& error) {
    return failure(channel, Exit::ended_early, "internal",
                   std::string("an internal error: ") + error.what());
  }
}

}  // namespace

sigset_t stop_signals() {
  sigset_t signals;
  ::sigemptyset(&signals);
  // A shell starts a background job with SIGINT ignored, so that Ctrl-C spares it.
  struct sigaction inherited {};
  ::sigaction(SIGINT, nullptr, &inherited);
  if (inherited.sa_handler != SIG_IGN) ::sigaddset(&signals, SIGINT);
  ::sigaddset(&signals, SIGTERM);
  return signals;
}

void run_worker(const Request& request, const std::string& name, int descriptor, const Work& work) {
  Channel channel(descriptor);
  try {
    const Verdict verdict = attempt(request, name, channel, work);
    channel.send(Message::Kind::verdict,
                 std::to_string(static_cast<int>(verdict.exit)) + verdict.summary);
  } catch (...) {  // Nothing may unwind into the copy of the supervisor.
    std::terminate();
  }
  ::_exit(0);
}

std::string describe(Status status) {
  return status == Status::deadline ? "the time limit was reached" : "interrupted";
}

std::string_view json_name(Status status) {
  switch (status) {
    case Status::complete:
      return "complete";
    case Status::deadline:
      return "deadline";
    case Status::cancelled:
      return "cancelled";
    case Status::unfinished:
    case Status::limit:
      break;
  }
  return "limit";
}

}  // namespace wm::cli
