#include "cli/commands/page.hpp"

#include <algorithm>

#include "cli/kernel/module.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::cli {

io::Report begin_report(const Outcome& outcome, const std::vector<Fault>& faults,
                        const Context& context) {
  context.channel.doing("writing the report");
  io::Report report{.title = context.job.title(), .faults = faults};
  if (const io::Reading* reading = outcome.reading()) {
    report.sheet_svg = io::picture_of(*reading, faults);
    report.notes = reading->notes;
    std::ranges::copy(reading->warnings, std::back_inserter(report.notes));
  }
  for (const Assumption& item : outcome.assumptions()) report.notes.push_back(item.message);
  if (outcome.is_closest()) return report;
  for (const std::string& omission : outcome.omissions()) report.notes.push_back(omission);
  return report;
}

void illustrate(io::Report& report, const Outcome& outcome, std::span<const Answer> answers,
                const Context& context) {
  const Stages* stages = outcome.polyhedral();
  if (stages == nullptr) {
    load_module(context, "this report").illustrate(report, outcome, answers);
    return;
  }
  std::vector<Assignment> assignments;
  for (const Answer& answer : answers) assignments.push_back(answer.assignment);
  io::add_solutions(report, *stages, assignments);
  io::add_stages(report, *stages);
}

void finish_report(const io::Report& report, const Context& context) {
  io::write_report(report, context.job.report);
  context.channel.record({{"report", context.job.report.string()}});
  context.print_line("The report is in " + context.job.report.string());
}

}  // namespace wm::cli
