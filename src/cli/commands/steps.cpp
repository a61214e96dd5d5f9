#include "cli/commands/commands.hpp"
#include "cli/commands/findings.hpp"
#include "cli/commands/result_folder.hpp"
#include "cli/words.hpp"

namespace wm::cli {
namespace {

bool is_steps_result(const std::string& name) {
  return name == "steps.json" || name == "steps.step";
}

// The solution that the request names. Null if the drawing has none at all.
std::unique_ptr<Model> chosen_solution(Route& route, const Context& context) {
  const std::uint64_t wanted = context.request.solution;
  context.channel.doing("searching");
  for (std::uint64_t found = 0;; ++found) {
    std::optional<Solution> solution = route.next();
    if (solution && found + 1 == wanted) return std::move(solution->model);
    if (solution) continue;
    const Listing listing = route.listing();
    if (listing.status == Status::deadline || listing.status == Status::cancelled) {
      throw Interrupted(listing.status);
    }
    if (!listing.skipped.empty()) throw GeometryError(listing.skipped.front());
    if (found == 0) return nullptr;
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

  std::unique_ptr<Route> route;
  std::unique_ptr<Model> model;
  const Drawing* drawing = nullptr;
  if (!job.per_view && format_of_model(job.files.front().path)) {
    model = read_model(job.files.front().path, context);
  } else {
    route = open_route(context);
    model = chosen_solution(*route, context);
    if (!model) {
      explain_no_solution(*route, context);
      Verdict verdict{Exit::no, solutions_phrase("0", context.request)};
      context.print_line(verdict.summary);
      return verdict;
    }
    if (route->reading()) drawing = &route->reading()->drawing;
    if (route->name() == "turned" && !model->check(*drawing).empty()) {
      context.channel.note(
          "The views are not plain projections of the part, so the steps are checked against the "
          "part alone.");
      drawing = nullptr;
    }
    if (report) report = begin_report(*route, {}, context);
  }

  const Plan plan = model->plan(drawing, report ? &*report : nullptr);
  insist_on_feedback(plan, drawing);
  Verdict verdict = write_plan(plan, model->measures().unit, folder, context);
  if (report) {
    report->status = Status::complete;
    finish_report(*report, context);
  }
  return verdict;
}

}  // namespace wm::cli
