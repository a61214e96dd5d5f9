#pragma once
// Each job runs in a worker process. The supervisor outlives whatever happens to it: a crash or a
// hang in the CAD kernel, or the system's ending it for want of memory, becomes an ordinary result.

#include <functional>
#include <string>

#include "cli/process/channel.hpp"
#include "cli/process/terminal.hpp"
#include "cli/request.hpp"

namespace wm::cli {

// How a job ended.
struct Verdict {
  Exit exit = Exit::yes;
  std::string summary;  // One line.
};

// What runs in the worker. An exception from it becomes a verdict and a message.
using Work = std::function<Verdict(Channel&, const Budget&)>;

struct Ending {
  Verdict verdict;
  Json facts = Json::object();  // For --json.
  bool interrupted = false;     // The user asked to stop, so no further job should start.
};

struct Patience {
  // For a worker to stop by itself, once it has been asked to or its time is up.
  std::chrono::duration<double> stopping{1.5};
  // The same, if it has said that it is writing what it found.
  std::chrono::duration<double> closing{15};
  // For the kernel to be heard from, unless the request has a time limit of its own.
  std::chrono::duration<double> kernel{300};
};

// Runs `work` in a worker, under the request's limits. This
// leaves SIGINT and SIGTERM blocked, so that one that arrives between two jobs is not missed.
Ending supervise(const Request& request, const Job& job, Terminal& terminal, const Work& work,
                 const Patience& patience = {});

}  // namespace wm::cli
