#pragma once
// Everything that a command has in hand while it works on one job.

#include "cli/process/channel.hpp"
#include "cli/request.hpp"

namespace wm::cli {

struct Context {
  const Request& request;
  const Job& job;
  Channel& channel;
  Budget budget;

  // The request's settings, with the budget and the progress line filled in.
  [[nodiscard]] io::ReadOptions read_options() const;
  [[nodiscard]] SolveOptions solve_options() const;
  // Loads the kernel module when it is first called.
  [[nodiscard]] KernelSource kernel_source() const;

  // A line of the result. Among many jobs only the summary of each is printed.
  void print_line(const std::string& line) const;
};

}  // namespace wm::cli
