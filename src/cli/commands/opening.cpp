#include "cli/commands/opening.hpp"

#include "cli/commands/failure.hpp"
#include "cli/words.hpp"

namespace wm::cli {
namespace {

std::string activity_of(const Attempt& attempt) {
  const std::string reading =
      attempt.reading > 0 ? " for reading " + std::to_string(attempt.reading + 1) : "";
  if (attempt.repair) return "looking for the closest solid" + reading;
  if (attempt.route == Route::turned) return "reading a turned part" + reading;
  if (attempt.route == Route::polyhedral) return "building the stages" + reading;
  return "building the surfaces and blocks" + std::string(attempt.retry ? " again" : "") + reading;
}

// What `read` gives for the job's only file, with a better message if that is a model.
template <class Read>
auto read_only_file(const Context& context, const Read& read) {
  const std::filesystem::path& path = context.job.files.front().path;
  try {
    return read(path);
  } catch (const InputError&) {
    std::error_code unknown;
    if (std::filesystem::is_regular_file(path, unknown) && part_format(path)) {
      throw UnsupportedError("", "",
                             "this is a model, not a drawing; `wm project` draws its views");
    }
    throw;
  }
}

Outcome solve_job(const Context& context, Need need) {
  std::optional<io::Reading> likeliest;
  SolveOptions options = context.solve_options();
  options.build_first = need == Need::solids;
  options.on_attempt = [&](const Attempt& attempt, const io::Reading& reading) {
    context.channel.doing(activity_of(attempt));
    if (!likeliest) likeliest = reading;
  };
  context.channel.doing("reading the drawing");
  try {
    if (context.job.per_view) return solve(context.job.files, options);
    return read_only_file(context, [&](const auto& path) { return solve(path, options); });
  } catch (const Error& error) {
    if (likeliest) announce(*likeliest, context);  // The cause may lie in how the sheet was read.
    tell_failed_step(error, likeliest, context);
    throw;
  }
}

Json json_of(const View& view) {
  return {{"name", view.name},
          {"lines", view.lines.size()},
          {"curves", view.curves.size()},
          {"hidden_lines", view.hidden_lines == HiddenLines::drawn ? "drawn" : "omitted"},
          {"cutting_plane_count", view.cutting_planes.size()},
          {"partial", !view.border.empty()}};
}

}  // namespace

Outcome open_job(const Context& context, Need need) {
  Outcome outcome = solve_job(context, need);
  if (outcome.reading() != nullptr) announce(*outcome.reading(), context);
  if (outcome.problem().block_count() == 0 && outcome.status() != Status::unfinished) {
    throw Interrupted(outcome.status());
  }
  std::vector<std::string> assumptions;
  for (const Assumption& assumption : outcome.assumptions()) {
    context.channel.note(assumptions.emplace_back(assumption.message));
  }
  if (!outcome.is_closest()) {  // Otherwise they are among the corrections.
    for (const std::string& omission : outcome.omissions()) context.channel.warn(omission);
  }
  const Stages* stages = outcome.polyhedral();
  const bool problem_alone = stages != nullptr && stages->blocks.blocks.empty();
  context.channel.record({{"route", problem_alone ? "none" : wm::name_of(outcome.route())},
                          {"assumptions", assumptions},
                          {"omissions", outcome.omissions()}});
  return outcome;
}

io::Interpretation interpret_job(const Context& context) {
  context.channel.doing("reading the drawing");
  const io::ReadOptions options = context.read_options();
  if (context.job.per_view) return io::interpret_files(context.job.files, options);
  return read_only_file(context,
                        [&](const auto& path) { return io::interpret_file(path, options); });
}

Part open_part(const std::filesystem::path& path, const Context& context) {
  context.channel.doing("reading the model");
  const PartFile file = read_part(path, context.read_options(), context.kernel_source());
  for (const std::string& note : file.notes) context.channel.note(note);
  return file.part;
}

void announce(const io::Reading& reading, const Context& context) {
  for (const std::string& note : reading.notes) context.channel.note(note);
  for (const std::string& warning : reading.warnings) context.channel.warn(warning);
  if (!context.request.json) return;
  Json facts = {{"summary", reading.summary},
                {"views", Json::array()},
                {"tolerance", tolerance_of(reading.drawing)},
                {"unit", symbol(reading.drawing.unit)},
                {"set_aside", Json::array()},
                {"scale", reading.scale},
                {"measurements", Json::array()},
                {"screw_threads", Json::array()}};
  for (const View& view : reading.drawing.views) facts["views"].push_back(json_of(view));
  for (const io::SetAside& aside : reading.set_aside) {
    facts["set_aside"].push_back({{"what", aside.what}, {"count", aside.count}});
  }
  for (const io::Measurement& item : reading.measurements) {
    facts["measurements"].push_back({{"text", item.label.text},
                                     {"stated", item.stated},
                                     {"drawn", item.drawn},
                                     {"agrees", item.agrees}});
  }
  for (const io::ScrewThread& thread : reading.screw_threads) {
    facts["screw_threads"].push_back({{"designation", thread.designation},
                                      {"internal", thread.internal},
                                      {"major_diameter", thread.major_diameter},
                                      {"minor_diameter", thread.minor_diameter},
                                      {"on_sheet", {thread.on_sheet.x(), thread.on_sheet.y()}}});
  }
  context.channel.record({{"reading", facts}});
}

}  // namespace wm::cli
