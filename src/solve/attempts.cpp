#include "solve/attempts.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "wm/detail/core/tolerances.hpp"

namespace wm::detail {
namespace {

// In the seconds of an Effort, for the curved attempts at all readings together. A drawing with
// more lines and curves than usual gets as much more.
constexpr double usual_effort = 5.7;
constexpr double usual_lines = 3000;
// Of that. A little is left for first attempts at other readings when retries have taken it all.
constexpr double share_for_first_attempts = 1.03;
constexpr double share_before_repair = 0.38;
// Cells seldom help complete views, and take seconds unless there are few lines.
constexpr double share_before_cells = 0.5;
constexpr double few_lines_for_cells = 150;

// A repair costs several attempts, and a drawing with slips is seldom misread as well.
constexpr std::size_t most_repaired_readings = 4;

struct Step {
  Route route = Route::curved;
  When when = When::always;
  CurvedSettings settings;
  bool repair = false;
};

// Of the polyhedral and the curved route, a drawing takes one; see suits().
constexpr std::array first_steps{Step{Route::turned, When::axis_drawn}, Step{Route::polyhedral},
                                 Step{Route::curved}};

// The pools that are scored if the first attempt has no solution, the plainest first. Rough curves
// suggest other surfaces with more slack, and lose some, so no one pool holds all the others.
constexpr auto pools = std::to_array<Pool>({
    {},
    {.sweeps = true},
    {.fillets = true},
    {.slack = more_slack, .sweeps = true},
    {.slack = more_slack, .fillets = true},
    {.slack = most_slack, .sweeps = true},
    {.sweeps = true, .fillets = true},
    {.slack = most_slack, .fillets = true},
    {.slack = most_slack, .sweeps = true, .fillets = true},
});

Step scoring(const Pool& pool, When when = When::always) {
  return {.when = when, .settings = {pool, true}};
}

// The curved route lists more solids than this, so it has the first word.
constexpr Step late_step{Route::turned, When::any_axis};

constexpr std::array repair_steps{
    Step{.repair = true}, Step{.route = Route::turned, .when = When::any_axis, .repair = true}};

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

std::size_t line_count(const Drawing& drawing) {
  std::size_t count = 0;
  for (const View& view : drawing.views) count += view.lines.size() + view.curves.size();
  return count;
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
  if (step.settings.is_retry && !is_complete(drawing)) return false;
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

class Planner {
public:
  Planner(std::span<const io::Reading> readings, const SolveOptions& options)
      : readings_(readings), options_(options) {}

  std::vector<PlannedAttempt> plan() && {
    for (std::size_t first = 0, end = 0; first < readings_.size(); first = end) {
      while (end < readings_.size() && readings_[end].rank == readings_[first].rank) ++end;
      add_rank(first, end);
    }
    for (const Pool& pool : pools) add(0, scoring(pool));
    add(0, {.settings = {.is_retry = true, .is_finer = true}});
    // Cells are not pruned, so a curve that is slightly off does not cost them a face.
    const Drawing& likeliest = readings_.front().drawing;
    if (is_complete(likeliest) && has_curves(likeliest) && suits({}, likeliest, options_))
      plan_.push_back({.attempt = {.route = Route::curved, .retry = true}, .on_cells = true});
    // A solution that turns up later still prevails, but a time limit now finds a solid to keep.
    for (const Step& step : repair_steps) add(0, step);
    for (std::size_t i = 0; i < readings_.size(); ++i) add(i, scoring(pools[0]));
    for (std::size_t i = 1; i < std::min(readings_.size(), most_repaired_readings); ++i) {
      for (const Step& step : repair_steps) add(i, step);
    }
    for (PlannedAttempt& planned : plan_) planned.most_effort = effort_for(planned);
    return std::move(plan_);
  }

private:
  [[nodiscard]] double effort_for(const PlannedAttempt& planned) const {
    const auto lines = static_cast<double>(line_count(readings_.front().drawing));
    const double whole =
        usual_effort * std::max(1.0, options_.search.effort) * std::max(1.0, lines / usual_lines);
    if (!planned.attempt.retry) return share_for_first_attempts * whole;
    if (planned.on_cells) {
      return lines <= few_lines_for_cells ? std::numeric_limits<double>::infinity()
                                          : share_before_cells * whole;
    }
    return options_.repair ? share_before_repair * whole : whole;
  }

  void add_rank(std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) {
      for (const Step& step : first_steps) add(i, step);
    }
    bool has_fuller = first > 0;
    for (const Pool& pool : pools) {
      if (pool.fillets && !std::exchange(has_fuller, true)) add_fuller_readings(end);
      const When when = pool.has_free_forms() && pool.slack == 1 ? When::always : When::near_miss;
      for (std::size_t i = first; i < end; ++i) {
        if (!pool.fillets || (i == 0 && has_hidden_lines(readings_[i].drawing)))
          add(i, scoring(pool, when));
      }
    }
    for (std::size_t i = first; i < end; ++i) add(i, late_step);
  }

  // A later reading may keep edges that the likeliest took for centre marks. If that has a solid,
  // there is no need to roll balls.
  void add_fuller_readings(std::size_t first) {
    const Drawing& likeliest = readings_.front().drawing;
    for (std::size_t i = first; i < readings_.size() && has_curves(likeliest); ++i) {
      const Drawing& drawing = readings_[i].drawing;
      if (is_complete(likeliest) && is_complete(drawing) && lead_of(i) == i &&
          drawing.tolerance == likeliest.tolerance && line_count(drawing) > line_count(likeliest))
        add(i, {});
    }
  }

  // The likeliest reading that is this one or its mirror image.
  [[nodiscard]] std::size_t lead_of(std::size_t reading) const {
    std::size_t lead = 0;
    while (lead < reading && !are_mirrored(readings_[lead], readings_[reading])) ++lead;
    return lead;
  }

  // A curved attempt at a reading is followed by the same at its mirror images.
  void add(std::size_t reading, const Step& step) {
    add_one(reading, step);
    if (step.route != Route::curved || step.repair) return;
    for (std::size_t i = reading + 1; i < readings_.size(); ++i) {
      if (lead_of(i) == reading) add_one(i, {.settings = step.settings});
    }
  }

  void add_one(std::size_t reading, const Step& step) {
    const Drawing& drawing = readings_[reading].drawing;
    if (!suits(step, drawing, options_) || (step.repair && !options_.repair)) return;
    // Where the turned route is the only one, it says itself why there is no axis.
    const bool is_forced = step.route == Route::turned && (options_.route || has_one_view(drawing));
    plan_.push_back({{reading, step.route, step.repair, step.settings.is_retry},
                     step.settings,
                     is_forced ? When::always : step.when});
    plan_.back().needs_rough_curves = step.settings.pool.fillets || step.settings.pool.slack > 1;
    if (step.route == Route::curved && !step.repair && lead_of(reading) != reading)
      plan_.back().after = lead_of(reading);
  }

  std::span<const io::Reading> readings_;
  const SolveOptions& options_;
  std::vector<PlannedAttempt> plan_;
};

}  // namespace

std::vector<PlannedAttempt> plan_attempts(std::span<const io::Reading> readings,
                                          const SolveOptions& options) {
  return Planner(readings, options).plan();
}

bool has_hidden_lines(const Drawing& drawing) {
  const auto is_hidden = [](const auto& line) { return line.visibility == Visibility::hidden; };
  return 2 <= std::ranges::count_if(drawing.views, [&](const View& view) {
           return std::ranges::any_of(view.lines, is_hidden) ||
                  std::ranges::any_of(view.curves, is_hidden);
         });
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
