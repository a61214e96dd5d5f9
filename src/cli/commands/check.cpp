#include "cli/commands/commands.hpp"
#include "cli/commands/findings.hpp"
#include "cli/words.hpp"

namespace wm::cli {
namespace {

constexpr std::size_t most_mismatch_lines = 50;

struct Comparison {
  const io::Reading* reading = nullptr;
  Vec3 shift = Vec3::Zero();
  std::vector<Mismatch> mismatches;
};

// The move that brings the lower corner of the model's box to that of the views. A sheet's views
// look along the axes, so each of their two directions fixes one coordinate.
Vec3 shift_onto(const Drawing& drawing, const Box3& model) {
  Vec3 shift = Vec3::Zero();
  for (const View& view : drawing.views) {
    const Box2 box = bounds(view);
    if (box.isEmpty()) continue;
    for (const int side : {0, 1}) {
      const Vec3& direction = side == 0 ? view.frame.u : view.frame.v;
      Eigen::Index axis = 0;
      if (direction.cwiseAbs().maxCoeff(&axis) < 1) continue;
      shift[axis] = (direction[axis] > 0 ? box.min()[side] : -box.max()[side]) - model.min()[axis];
    }
  }
  return shift;
}

// The first reading that fits, or else the likeliest unless another comes much closer.
Comparison compare(const Model& model, const io::Interpretation& interpretation,
                   const Context& context) {
  Comparison best;
  for (const io::Reading& reading : interpretation.readings) {
    context.budget.check();
    Comparison next{.reading = &reading};
    if (!reading.placements.empty()) next.shift = shift_onto(reading.drawing, model.bounds());
    next.mismatches = model.moved(next.shift)->check(reading.drawing);
    if (best.reading == nullptr || 2 * next.mismatches.size() < best.mismatches.size())
      best = std::move(next);
    if (best.mismatches.empty()) break;
  }
  return best;
}

Json json_of(const std::optional<Visibility>& visibility) {
  if (!visibility) return nullptr;
  if (*visibility == Visibility::unstated) return "unstated";
  return *visibility == Visibility::visible ? "visible" : "hidden";
}

void tell_of(const Comparison& comparison, const Context& context) {
  const Drawing& drawing = comparison.reading->drawing;
  Json list = Json::array();
  for (const Mismatch& mismatch : comparison.mismatches) {
    const std::string message = describe(mismatch, drawing);
    list.push_back({{"view", drawing.views[mismatch.view].name},
                    {"from", {mismatch.from.x(), mismatch.from.y()}},
                    {"to", {mismatch.to.x(), mismatch.to.y()}},
                    {"drawn", json_of(mismatch.drawn)},
                    {"projected", json_of(mismatch.projected)},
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
  const std::unique_ptr<Model> model = read_model(path, context);
  context.channel.doing("comparing the views");
  const Comparison comparison = compare(*model, interpretation, context);

  announce(*comparison.reading, context);
  if (comparison.reading != interpretation.readings.data()) {
    context.channel.note("The solid comes closest to this reading: " + comparison.reading->summary +
                         ".");
  }
  if (!comparison.shift.isZero(tolerance_of(comparison.reading->drawing))) {
    context.channel.note("The solid was moved by " + figure(comparison.shift) + " onto the views.");
  }
  const Unit drawn = comparison.reading->drawing.unit;
  const Measures measures = model->measures();
  const Unit modelled = measures.unit;
  if (drawn != modelled && drawn != Unit::unknown && modelled != Unit::unknown) {
    context.channel.warn("The drawing is in " + std::string(symbol(drawn)) + " and the solid in " +
                         std::string(symbol(modelled)) +
                         ". Their numbers were compared as they are.");
  }
  if (measures.manifold.has_value() && has_curves(comparison.reading->drawing)) {
    context.channel.warn("The drawing has curves, which flat faces never fit. Check a STEP file.");
  }
  tell_of(comparison, context);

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
  if (format_of_model(first) || !format_of_model(second)) return check_model(first, context);
  const Job swapped{.name = first.string(), .files = {{first}}, .alone = context.job.alone};
  return check_model(second, {context.request, swapped, context.channel, context.budget});
}

}  // namespace wm::cli
