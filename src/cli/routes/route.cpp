#include "cli/routes/route.hpp"

#include <algorithm>

#include "cli/routes/kernel.hpp"
#include "wm/io/stage_file.hpp"
#include "wm/io/wireframe_file.hpp"
#include "wm/search/decide.hpp"

namespace wm::cli {
namespace {

// A part that is turned about an axis shows no curve only to views that look across that axis.
bool may_be_turned(const Drawing& drawing) {
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  for (const View& view : drawing.views) {
    if (view.centre_lines.empty()) return false;
    spread += view.frame.toward_viewer() * view.frame.toward_viewer().transpose();
  }
  return spread.determinant() < 1e-9;
}

// What it is about the drawing that calls for the kernel, if anything.
std::optional<std::string> kernel_purpose(const Drawing& drawing, std::optional<RouteName> route) {
  if (route == RouteName::polyhedral) return std::nullopt;
  if (route) return "this route";
  if (has_curves(drawing)) return "a drawing with curves";
  if (drawing.views.size() == 1) return "a drawing with one view";
  if (std::ranges::any_of(drawing.views, [](const View& view) { return !view.hatches.empty(); })) {
    return "a sectional view";
  }
  if (has_kernel() && may_be_turned(drawing)) return "a turned part";
  return std::nullopt;
}

std::unique_ptr<Route> route_for(const io::Interpretation& interpretation, const Context& context) {
  const io::Reading& likeliest = interpretation.readings.front();
  if (const auto purpose = kernel_purpose(likeliest.drawing, context.request.route)) {
    context.channel.doing("loading the CAD kernel");
    try {
      return load_kernel(context, *purpose).open(interpretation, context);
    } catch (const UnsupportedError&) {
      announce(likeliest, context);  // The cause may lie in how the sheet was read.
      throw;
    }
  }
  context.channel.doing("building the stages");
  auto [reading, stages] = choose_and_build(
      interpretation,
      [&](const Drawing& drawing) { return build_stages(drawing, context.stage_options()); },
      [&](const Stages& built) {
        return search::find_solution(built.problem, {.budget = context.budget}).has_value();
      });
  return polyhedral_route(std::move(stages), std::move(reading), context);
}

// A file may be a pipe, which can be read only once.
std::string read_only_file(const Context& context) {
  return io::read_file(context.job.files.front().path, context.request.reading.limits.file_bytes);
}

io::Interpretation interpret_only_file(const std::string& bytes, const Context& context) {
  try {
    return io::interpret_bytes(bytes, context.job.name, context.read_options());
  } catch (const InputError&) {
    if (!format_of_model(context.job.files.front().path)) throw;
    throw UnsupportedError("", "", "this is a model, not a drawing; `wm project` draws its views");
  }
}

// To count or encode a decision problem, from any route, the earlier stages are not needed.
Stages stages_from(const std::filesystem::path& path, const Context& context) {
  const Request& request = context.request;
  if ((request.command == Command::count || request.command == Command::cnf) &&
      !request.reconstruction.up_to_symmetry &&
      !std::filesystem::exists(path.parent_path() / "0-drawing.json")) {
    io::StageResult stage = io::read_stage(path);
    if (auto* problem = std::get_if<DecisionProblem>(&stage))
      return {.problem = std::move(*problem)};
  }
  return io::resume_stages(path, context.stage_options());
}

std::unique_ptr<Route> choose_route(const Context& context) {
  if (context.job.per_view) return route_for(interpret_job(context), context);
  context.channel.doing("reading the drawing");
  const std::filesystem::path& path = context.job.files.front().path;
  const std::string bytes = read_only_file(context);
  if (io::is_stage_file(path)) {
    return polyhedral_route(stages_from(path, context), {}, context);
  }
  if (io::is_wireframe(bytes)) {
    const auto wireframe = io::parse_wireframe(bytes, context.job.name, context.read_options());
    return polyhedral_route(build_stages(wireframe, context.stage_options()), {}, context);
  }
  return route_for(interpret_only_file(bytes, context), context);
}

}  // namespace

std::unique_ptr<Route> open_route(const Context& context) {
  std::unique_ptr<Route> route = choose_route(context);
  if (route->reading()) announce(*route->reading(), context);
  for (const std::string& assumption : route->assumptions()) context.channel.note(assumption);
  for (const std::string& omission : route->omissions()) context.channel.warn(omission);
  context.channel.record({{"route", route->name()},
                          {"assumptions", route->assumptions()},
                          {"omissions", route->omissions()}});
  return route;
}

io::Interpretation interpret_job(const Context& context) {
  context.channel.doing("reading the drawing");
  if (context.job.per_view) return io::interpret_files(context.job.files, context.read_options());
  return interpret_only_file(read_only_file(context), context);
}

void announce(const io::Reading& reading, const Context& context) {
  for (const std::string& note : reading.notes) context.channel.note(note);
  for (const std::string& warning : reading.warnings) context.channel.warn(warning);
  if (!context.request.json) return;
  Json facts = {{"summary", reading.summary},
                {"views", Json::array()},
                {"tolerance", tolerance_of(reading.drawing)},
                {"unit", symbol(reading.drawing.unit)},
                {"set_aside", Json::array()}};
  for (const View& view : reading.drawing.views) {
    facts["views"].push_back(
        {{"name", view.name}, {"lines", view.lines.size()}, {"curves", view.curves.size()}});
  }
  for (const io::SetAside& aside : reading.set_aside) {
    facts["set_aside"].push_back({{"what", aside.what}, {"count", aside.count}});
  }
  context.channel.record({{"reading", facts}});
}

search::Count count_problem(const DecisionProblem& problem, const search::Options& options,
                            const Context& context) {
  if (!context.request.enumerate) return search::count(problem, options);
  const search::Summary summary = search::enumerate(problem, options);
  return {summary.solutions, summary.status, summary.statistics};
}

}  // namespace wm::cli
