#pragma once
// The worker's side of supervise().

#include <csignal>

#include "cli/process/supervisor.hpp"

namespace wm::cli {

// The signals that ask for the work to stop.
sigset_t stop_signals();

// Runs `work`, sends its verdict down `descriptor`, and ends the process. The stop signals must be
// blocked already.
[[noreturn]] void run_worker(const Request& request, const std::string& name, int descriptor,
                             const Work& work);

// Why work ended early, as a clause, and as the word that --json gives.
std::string describe(Status status);
std::string_view json_name(Status status);

}  // namespace wm::cli
