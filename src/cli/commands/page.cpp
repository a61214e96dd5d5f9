#include "cli/commands/page.hpp"

#include "cli/kernel/module.hpp"
#include "wm/io/write_drawing.hpp"
#include "wm/search/shares.hpp"

namespace wm::cli {
namespace {

// Closest solids and turned ones are not the solutions of the outcome's problem.
std::vector<double> shares_of(const Outcome& outcome, const Context& context) try {
  if (outcome.is_closest() || outcome.turned() != nullptr) return {};
  const auto shares = search::quick_block_shares(outcome.problem(), context.solve_options().search);
  return shares ? std::vector(shares->begin(), shares->end()) : std::vector<double>{};
} catch (const Interrupted&) {
  return {};
}

}  // namespace

io::Report begin_report(const io::Sheet& sheet, const io::Reading& reading,
                        const std::vector<Fault>& faults, const Context& context) {
  context.channel.doing("writing the report");
  io::Report report{.title = context.job.title(),
                    .notes = reading.notes,
                    .faults = faults,
                    .unit = reading.drawing.unit,
                    .warnings = reading.warnings,
                    .measurements = reading.measurements,
                    .screw_threads = reading.screw_threads};
  if (!reading.drawing.views.empty() || !sheet.marks.empty()) {
    report.sheet_svg = io::picture_of_page(sheet, reading, faults);
  }
  return report;
}

io::Report begin_report(const Outcome& outcome, const std::vector<Fault>& faults,
                        const Context& context) {
  const io::Reading none;
  io::Report report = begin_report(
      outcome.sheet(), outcome.reading() != nullptr ? *outcome.reading() : none, faults, context);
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
  } else {
    std::vector<Assignment> assignments;
    assignments.reserve(answers.size());
    for (const Answer& answer : answers) assignments.push_back(answer.assignment);
    io::add_solutions(report, *stages, assignments);
    io::add_stages(report, *stages);
  }
  if (!answers.empty() && report.count != "1") report.block_shares = shares_of(outcome, context);
  // What the reading assumed holds for every solid.
  for (const Assumption& item : outcome.assumptions()) {
    if (item.paths.empty()) continue;
    for (io::Report::Solution& solution : report.solutions) solution.assumptions.push_back(item);
  }
}

void finish_report(const io::Report& report, const Context& context) {
  io::write_report(report, context.job.report);
  context.channel.record({{"report", context.job.report.string()}});
  context.print_line("The report is in " + context.job.report.string());
}

}  // namespace wm::cli
