#include "cli/commands/failure.hpp"

#include <algorithm>

#include "cli/commands/page.hpp"
#include "cli/words.hpp"

namespace wm::cli {
namespace {

// Of the part's size. A larger tolerance may merge its corners.
constexpr double largest_harmless_tolerance = 0.02;

struct FailedStep {
  std::string name;
  std::vector<std::string> remedies;
};

FailedStep step_after(const io::Reading& reading, const Request& request) {
  const Drawing& drawing = reading.drawing;
  const auto agreeing = std::ranges::count(reading.measurements, true, &io::Measurement::agrees);
  FailedStep step{"solid"};
  if (drawing.views.size() == 1) {
    return {"views",
            {"--thickness LENGTH builds a flat part from the one view that was found",
             "--region VIEW=X1,Y1,X2,Y2 says where each view lies"}};
  }
  if (2 * static_cast<std::size_t>(agreeing) < reading.measurements.size()) {
    step = {"scale",
            {"--scale A:B and --unit UNIT overrule dimensions that disagree with their lines"}};
  }
  if (!request.repair) {
    step.remedies.emplace_back("`wm solve --repair` gives the closest solid, and its corrections");
  }
  if (!reading.placements.empty()) {
    step.remedies.emplace_back(
        "--region, --angle, --hidden-lines and --section overrule how the views were read");
  }
  double size = 0;
  for (const View& view : drawing.views) {
    const Box2 box = bounds(view);
    if (!box.isEmpty()) size = std::max(size, box.sizes().maxCoeff());
  }
  if (tolerance_of(drawing) > largest_harmless_tolerance * size) {
    step.remedies.push_back("--tolerance: " + figure(tolerance_of(drawing)) +
                            " is large for a part of size " + figure(size) +
                            ", and may merge its corners");
  }
  return step;
}

std::string tell_of_step(const FailedStep& step, const Context& context) {
  context.channel.record({{"failed_step", step.name}});
  if (step.name == "file") return "";  // The error says it all.
  const std::string doing = step.name == "views"   ? "finding the views"
                            : step.name == "scale" ? "finding the scale"
                                                   : "building the solid";
  std::string start = "The step that failed is " + doing + ".";
  if (step.remedies.empty()) {
    context.channel.warn(start);
    return start;
  }
  context.channel.warn(start + " These may help:\n  " + joined(step.remedies, "\n  "));
  return start + " These may help: " + joined(step.remedies, "; ") + ".";
}

// The job's sheet, read anew. Nothing if that fails, or if it is a pipe, which is used up.
std::optional<io::Sheet> sheet_of_job(const Context& context) try {
  const std::filesystem::path& path = context.job.files.front().path;
  std::error_code unknown;
  if (context.job.per_view || !std::filesystem::is_regular_file(path, unknown)) return std::nullopt;
  return io::read_sheet(path, context.read_options());
} catch (const Error&) {
  return std::nullopt;
}

}  // namespace

std::string tell_failed_step(const io::Reading& reading, const Context& context) {
  return tell_of_step(step_after(reading, context.request), context);
}

void tell_failed_step(const Error& error, const std::optional<io::Reading>& reading,
                      const Context& context) {
  const bool has_report = !context.job.report.empty();
  const std::optional<io::Sheet> sheet =
      has_report || !reading ? sheet_of_job(context) : std::nullopt;
  FailedStep step{"file"};
  if (reading) {
    step = step_after(*reading, context.request);
    // It refused an option or the kind of drawing, and says which.
    if (dynamic_cast<const UnsupportedError*>(&error) != nullptr &&
        context.request.reconstruction.up_to_symmetry)
      step.remedies = {"leave out --up-to-symmetry"};
  } else if (sheet) {
    step = {"views",
            {"--region VIEW=X1,Y1,X2,Y2 says where each view lies",
             "--layer, --ignore-layer and --kind say which lines belong to the part"}};
  }
  const std::string remedy = tell_of_step(step, context);
  if (!has_report || (!reading && !sheet)) return;
  const io::Sheet page = sheet.value_or(io::Sheet{});
  io::Report report =
      begin_report(page, reading.value_or(io::Reading{.set_aside = page.set_aside}), {}, context);
  const auto* refusal = dynamic_cast<const InputError*>(&error);
  // Without the file's path, which a report should not give away.
  report.failure = refusal != nullptr ? InputError("", refusal->place(), refusal->reason()).what()
                                      : error.what();
  report.remedy = remedy;
  finish_report(report, context);
}

}  // namespace wm::cli
