#pragma once
// The report of a job.

#include <span>

#include "cli/context.hpp"
#include "wm/io/report.hpp"

namespace wm::cli {

// How many solids a report can show; no more than these are kept for it.
inline constexpr std::size_t gallery_size = 200;

// A report with the title, the sheet and the notes.
io::Report begin_report(const Outcome& outcome, const std::vector<Fault>& faults,
                        const Context& context);

// The same for a job that ended in an error. The sheet may be empty, and the reading without views.
io::Report begin_report(const io::Sheet& sheet, const io::Reading& reading,
                        const std::vector<Fault>& faults, const Context& context);

// Adds the answers and the stages.
void illustrate(io::Report& report, const Outcome& outcome, std::span<const Answer> answers,
                const Context& context);

void finish_report(const io::Report& report, const Context& context);

}  // namespace wm::cli
