#include "cli/commands/commands.hpp"
#include "cli/commands/opening.hpp"
#include "cli/words.hpp"

namespace wm::cli {
namespace {

constexpr std::size_t most_mismatch_lines = 50;

Json json_of(const std::optional<Visibility>& visibility) {
  if (!visibility) return nullptr;
  if (*visibility == Visibility::unstated) return "unstated";
  return *visibility == Visibility::visible ? "visible" : "hidden";
}

void tell_of(const PartComparison& comparison, const Drawing& drawing, const Context& context) {
  Json list = Json::array();
  for (const Mismatch& mismatch : comparison.mismatches) {
    const std::string message = describe(mismatch, drawing);
    list.push_back({{"view", drawing.views[mismatch.view].name},
                    {"from", {mismatch.from.x(), mismatch.from.y()}},
                    {"to", {mismatch.to.x(), mismatch.to.y()}},
                    {"drawn", json_of(mismatch.drawn)},
                    {"projected", json_of(mismatch.projected)},
                    {"hatching", mismatch.hatching},
                    {"message", message}});
    if (list.size() <= most_mismatch_lines) context.print_line(message);
  }
  if (list.size() > most_mismatch_lines) {
    context.print_line("and " + std::to_string(list.size() - most_mismatch_lines) +
                       " more; --json lists all");
  }
  const Vec3& shift = comparison.shift;
  context.channel.record(
      {{"fits", list.empty()}, {"shift", {shift.x(), shift.y(), shift.z()}}, {"mismatches", list}});
}

Verdict check_model(const std::filesystem::path& path, const Context& context) {
  const io::Interpretation interpretation = interpret_job(context);
  const Part part = open_part(path, context);
  context.channel.doing("comparing the views");
  const PartComparison comparison = compare(part, interpretation, context.budget);

  const io::Reading& reading = interpretation.readings[comparison.reading];
  announce(reading, context);
  if (comparison.reading > 0) {
    context.channel.note("The solid comes closest to this reading: " + reading.summary + ".");
  }
  if (comparison.converted) {
    context.channel.note("The solid was converted from " + std::string(symbol(part.unit())) +
                         " to " + std::string(symbol(reading.drawing.unit)) +
                         ", the unit of the drawing.");
  }
  if (!comparison.shift.isZero(tolerance_of(reading.drawing))) {
    context.channel.note("The solid was moved by " + figure(comparison.shift) + " onto the views.");
  }
  if (part.polyhedron() != nullptr && has_curves(reading.drawing)) {
    context.channel.warn("The drawing has curves, which flat faces never fit. Check a STEP file.");
  }
  tell_of(comparison, reading.drawing, context);

  const std::size_t differences = comparison.mismatches.size();
  Verdict verdict = differences == 0 ? Verdict{Exit::yes, "the solid fits the drawing"}
                                     : Verdict{Exit::no, "the solid does not fit the drawing: " +
                                                             counted(differences, "difference")};
  context.print_line(verdict.summary);
  return verdict;
}

}  // namespace

// The model and the drawing may come in either order.
Verdict run_check(const Context& context) {
  const std::filesystem::path& first = context.request.model;
  const std::filesystem::path& second = context.job.files.front().path;
  if (part_format(first) || !part_format(second)) return check_model(first, context);
  const Job swapped{.name = first.string(), .files = {{first}}, .alone = context.job.alone};
  return check_model(second, {context.request, swapped, context.channel, context.budget});
}

}  // namespace wm::cli
