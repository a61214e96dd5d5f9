#pragma once
// From the files of a request to its jobs.

#include "cli/process/terminal.hpp"
#include "cli/request.hpp"

namespace wm::cli {

// One job for each file, except that files whose names differ only in a view's name, such as
// a_front.dxf and a_top.dxf, are one job, and that each page of a PDF file is one. Among many,
// each gets its own place for results. Throws UsageError if the command cannot take that many, and
// Interrupted if the user stops it.
std::vector<Job> jobs_of(const Request& request, Terminal& terminal);

}  // namespace wm::cli
