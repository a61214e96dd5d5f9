#include "cli/commands/commands.hpp"
#include "cli/commands/findings.hpp"
#include "cli/commands/opening.hpp"
#include "cli/commands/page.hpp"
#include "cli/commands/result_folder.hpp"
#include "cli/kernel/module.hpp"
#include "cli/words.hpp"

namespace wm::cli {
namespace {

bool is_steps_result(const std::string& name) {
  return name == "steps.json" || name == "steps.step";
}

// The solution that the request names. Nothing if the drawing has none at all.
std::optional<Part> chosen_solution(Outcome& outcome, const Context& context) {
  const std::uint64_t wanted = context.request.solution;
  context.channel.doing("searching");
  for (std::uint64_t found = 0;; ++found) {
    const Answer* answer = outcome.next();
    if (answer != nullptr && found + 1 == wanted) return answer->part;
    if (answer != nullptr) continue;
    if (outcome.status() == Status::deadline || outcome.status() == Status::cancelled) {
      throw Interrupted(outcome.status());
    }
    if (!outcome.skipped().empty()) throw GeometryError(outcome.skipped().front());
    if (found == 0) return std::nullopt;
    throw InputError(
        "", "--solution " + std::to_string(wanted),
        "the drawing has only " + solutions_phrase(std::to_string(found), context.request));
  }
}

void insist_on_feedback(const Plan& plan, const Drawing* drawing) {
  if (plan.holds) return;
  throw GeometryError("the steps fail the feedback check, and are not written: " +
                      (plan.mismatches.empty()
                           ? "they leave a volume of " + figure(plan.excess) + " too much, and " +
                                 figure(plan.missing) + " too little"
                           : describe(plan.mismatches.front(), *drawing)));
}

Verdict write_plan(const Plan& plan, Unit unit, ResultFolder& folder, const Context& context) {
  const std::vector<std::string> files = {folder.write("steps.json", plan.json).string(),
                                          folder.write("steps.step", plan.step).string()};
  const Vec3& size = plan.stock_size;
  context.print_line("stock: " + figure(size.x()) + " x " + figure(size.y()) + " x " +
                     quantity(size.z(), unit));
  for (std::size_t i = 0; i < plan.steps.size(); ++i) {
    context.print_line(std::to_string(i + 1) + ". " + plan.steps[i]);
  }
  if (plan.unreachable_volume > 0) {
    context.channel.warn("No direction reaches a volume of " +
                         quantity(plan.unreachable_volume, unit, 3) + ".");
  }
  context.channel.record({{"folder", folder.path().string()},
                          {"files", files},
                          {"steps", plan.steps},
                          {"unreachable_volume", plan.unreachable_volume}});
  Verdict verdict{Exit::yes, counted(plan.steps.size(), "step") +
                                 ", checked against the part and written to " +
                                 folder.path().string()};
  context.print_line(verdict.summary);
  return verdict;
}

}  // namespace

Verdict run_steps(const Context& context) {
  const Job& job = context.job;
  ResultFolder folder(context, "steps", is_steps_result);
  std::optional<io::Report> report;
  if (!job.report.empty()) {
    prepare_file(job.report, context);
    report = {.title = job.title()};
  }

  std::optional<Outcome> outcome;
  std::optional<Part> part;
  const Drawing* drawing = nullptr;
  if (!job.per_view && part_format(job.files.front().path)) {
    part = open_part(job.files.front().path, context);
  } else {
    outcome = open_job(context, Need::solids);
    part = chosen_solution(*outcome, context);
    if (!part) {
      explain_no_solution(*outcome, context);
      Verdict verdict{Exit::no, solutions_phrase("0", context.request)};
      context.print_line(verdict.summary);
      return verdict;
    }
    if (outcome->reading() != nullptr) drawing = &outcome->reading()->drawing;
    if (outcome->route() == Route::turned && !part->check(*drawing, context.budget).empty()) {
      context.channel.note(
          "The views are not plain projections of the part, so the steps are checked against the "
          "part alone.");
      drawing = nullptr;
    }
    if (report) report = begin_report(*outcome, {}, context);
  }

  const Plan plan = load_module(context, "stock removal")
                        .plan(*part, drawing, report ? &*report : nullptr, context);
  insist_on_feedback(plan, drawing);
  Verdict verdict = write_plan(plan, part->unit(), folder, context);
  if (report) {
    report->status = Status::complete;
    finish_report(*report, context);
  }
  return verdict;
}

}  // namespace wm::cli
