#include "solve/attempts.hpp"

#include <algorithm>
#include <set>

#include "wm/detail/core/tolerances.hpp"

namespace wm::detail {
namespace {

// Values of CurvedOptions::fineness, for slivers about as thin as the tolerance.
constexpr double finer_blocks = 15;
constexpr double finest_blocks = 300;
// And for those of a model that is itself that far from what was meant.
constexpr std::array coarse_blocks{0.3, 0.11};

// A repair costs several attempts, and a drawing with slips is seldom misread as well.
constexpr std::size_t most_repaired_readings = 4;

struct Step {
  Route route;
  When when = When::always;
  double slack = 1;
  double fineness = 1;
  bool repair = false;
  bool sweeps = false;
  bool fillets = false;

  [[nodiscard]] Attempt at(std::size_t reading) const {
    return {reading, route, slack, fineness, repair, sweeps, fillets};
  }
};

// Of the polyhedral and the curved route, a drawing takes one; see suits().
constexpr std::array first_steps{Step{Route::turned, When::axis_drawn}, Step{Route::polyhedral},
                                 Step{Route::curved}};

// A sweep stands in for any curved face that is drawn roughly, so simple surfaces come first.
// Each kind is tried alone at first, since its ghosts nearly touch the true faces of the other.
constexpr std::array<Step, 2> free_form_steps(double slack, double fineness = 1) {
  return {Step{.route = Route::curved, .slack = slack, .fineness = fineness, .sweeps = true},
          Step{.route = Route::curved, .slack = slack, .fineness = fineness, .fillets = true}};
}

constexpr std::array<Step, 2> free_form_retries(double slack) {
  return free_form_steps(slack, slack == 1 ? finest_blocks : 1);
}

constexpr std::array<Step, 1> both_kinds(double slack) {
  return {Step{.route = Route::curved, .slack = slack, .sweeps = true, .fillets = true}};
}

constexpr std::array<Step, 3> plain_steps(double slack) {
  return {Step{Route::curved, When::always, slack, 1},
          Step{Route::curved, When::always, slack, finest_blocks},
          Step{Route::curved, When::always, slack, finer_blocks}};
}

// From the strictest to the most forgiving.
constexpr std::array slacks{1.0, more_slack, most_slack};

// The curved route lists more solids than this, so it has the first word.
constexpr std::array late_steps{Step{Route::turned, When::any_axis}};

constexpr std::array repair_steps{
    Step{.route = Route::curved, .repair = true},
    Step{.route = Route::turned, .when = When::any_axis, .repair = true}};

// A part that is turned about an axis shows no curve only to views that look across that axis.
// This is known without the kernel, which most flat drawings thus never load.
bool may_be_turned(const Drawing& drawing) {
  if (has_curves(drawing) || is_hatched(drawing)) return true;
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  for (const View& view : drawing.views) {
    spread += view.frame.toward_viewer() * view.frame.toward_viewer().transpose();
  }
  constexpr double flat = 1e-9;  // The determinant is 1 for three views at right angles.
  return spread.determinant() < flat && std::ranges::any_of(drawing.views, [](const View& view) {
           return !view.centre_lines.empty();
         });
}

bool has_hidden_lines(const Drawing& drawing) {
  const auto is_hidden = [](const auto& line) { return line.visibility == Visibility::hidden; };
  return std::ranges::all_of(drawing.views, [&](const View& view) {
    return std::ranges::any_of(view.lines, is_hidden) ||
           std::ranges::any_of(view.curves, is_hidden);
  });
}

// Whether two complete readings differ only in the angle of projection.
bool are_mirrored(const io::Reading& a, const io::Reading& b) {
  const auto counts = [](const Drawing& drawing) {
    std::multiset<std::pair<std::size_t, std::size_t>> all;
    for (const View& view : drawing.views) all.emplace(view.lines.size(), view.curves.size());
    return all;
  };
  const auto apart_from_angle = [](std::string summary) {
    for (const std::string_view angle : {"first angle", "third angle"}) {
      if (const std::size_t at = summary.find(angle); at != std::string::npos)
        summary.erase(at, angle.size());
    }
    return summary;
  };
  return is_complete(a.drawing) && is_complete(b.drawing) && a.summary != b.summary &&
         apart_from_angle(a.summary) == apart_from_angle(b.summary) &&
         counts(a.drawing) == counts(b.drawing);
}

bool suits(const Step& step, const Drawing& drawing, const SolveOptions& options) {
  // Cells give the closest solid at once, and the last check then tries each slack.
  if (step.at(0).is_retry() && !is_complete(drawing)) return false;
  if (options.route) {
    return step.route == *options.route ||
           (step.repair && step.route == Route::curved && *options.route == Route::polyhedral);
  }
  if (has_one_view(drawing)) return step.route == Route::turned;
  if (step.route == Route::turned) return may_be_turned(drawing);
  if (step.repair) return true;
  const bool curved = has_curves(drawing);
  if (step.route == Route::polyhedral) return !curved && is_complete(drawing);
  return curved || !is_complete(drawing);
}

}  // namespace

std::vector<PlannedAttempt> plan_attempts(std::span<const io::Reading> readings,
                                          const SolveOptions& options) {
  std::vector<PlannedAttempt> plan;
  const auto lead_of = [&](std::size_t reading) {
    std::size_t lead = 0;
    while (lead < reading && !are_mirrored(readings[lead], readings[reading])) ++lead;
    return lead;
  };
  const auto add_one = [&](std::size_t reading, const Step& step, When also) {
    const Drawing& drawing = readings[reading].drawing;
    if (!suits(step, drawing, options) || (step.repair && !options.repair)) return;
    // Where the turned route is the only one, it says itself why there is no axis.
    const bool only_route = options.route || has_one_view(drawing);
    plan.push_back({step.at(reading), also != When::always || only_route ? also : step.when,
                    step.at(reading).is_retry()});
    if (step.route == Route::curved && !step.repair && lead_of(reading) != reading)
      plan.back().after = lead_of(reading);
  };
  const auto add = [&](std::size_t reading, std::span<const Step> steps, When also = When::always) {
    for (const Step& step : steps) {
      add_one(reading, step, also);
      for (std::size_t i = reading + 1; i < readings.size(); ++i) {
        if (step.route == Route::curved && !step.repair && lead_of(i) == reading)
          add_one(i, step, When::always);
      }
    }
  };

  // Rank by rank. Retries are costly, so only a near miss has them before the next rank.
  for (std::size_t first = 0, end = 0; first < readings.size(); first = end) {
    while (end < readings.size() && readings[end].rank == readings[first].rank) ++end;
    for (std::size_t i = first; i < end; ++i) add(i, first_steps);
    for (std::size_t i = first; i < end; ++i) add(i, free_form_steps(1));
    for (const double slack : slacks) {
      for (std::size_t i = first; i < end; ++i) {
        if (is_complete(readings[i].drawing)) add(i, plain_steps(slack), When::near_miss);
      }
      // A sheet that has hidden lines in every view seldom leaves some out.
      if (first == 0 && has_hidden_lines(readings[0].drawing)) add(0, free_form_retries(slack));
    }
    for (const double fineness : coarse_blocks) {
      if (first == 0)
        add(0, std::array{Step{Route::curved, When::near_miss, most_slack, fineness}});
    }
    for (std::size_t i = first; i < end; ++i) add(i, late_steps);
  }
  for (const double slack : slacks) add(0, free_form_retries(slack));
  for (const double slack : slacks) add(0, both_kinds(slack));
  add(0, free_form_steps(1, finer_blocks));
  // Cells are not pruned, so a curve that is slightly off does not cost them a face.
  const Drawing& likeliest = readings.front().drawing;
  if (is_complete(likeliest) && has_curves(likeliest) && suits({Route::curved}, likeliest, options))
    plan.push_back({.attempt = {.route = Route::curved}, .retry = true, .on_cells = true});
  // A solution that turns up later still prevails, but a time limit now finds a solid to keep.
  add(0, repair_steps);
  for (std::size_t i = 0; i < readings.size(); ++i) {
    for (const double slack : slacks) add(i, plain_steps(slack));
  }
  for (std::size_t i = 1; i < std::min(readings.size(), most_repaired_readings); ++i) {
    add(i, repair_steps);
  }
  return plan;
}

bool has_one_view(const Drawing& drawing) {
  const auto is_removed_section = [](const View& view) {
    return view.name.starts_with("section") && !view.hatches.empty() &&
           (view.cut_only || view.cutting_planes.empty());
  };
  return drawing.views.size() == 1 ||
         std::ranges::count_if(drawing.views, std::not_fn(is_removed_section)) == 1;
}

bool is_hatched(const Drawing& drawing) {
  return std::ranges::any_of(drawing.views, [](const View& view) { return !view.hatches.empty(); });
}

std::string kernel_purpose(const Attempt& attempt, const Drawing& drawing) {
  if (attempt.repair) return "repair";
  if (has_curves(drawing)) return "a drawing with curves";
  if (has_one_view(drawing)) return "a drawing with one view";
  if (is_hatched(drawing)) return "a sectional view";
  if (!is_complete(drawing)) return "a view that does not show every edge";
  return attempt.route == Route::turned ? "a turned part" : "the curved route";
}

std::string other_reading_note(const io::Reading& likeliest, const io::Reading& taken) {
  const bool tied = likeliest.rank == taken.rank;
  return "The likeliest reading (" + likeliest.summary + ") has no " +
         (tied ? "solution that is as plausible" : "solution") + ", so another was taken (" +
         taken.summary + ").";
}

}  // namespace wm::detail
