#pragma once

#include "wm/diagnosis.hpp"

#include <algorithm>
#include <cmath>

#include "wm/clean_drawing.hpp"  // Before view_graph.hpp, which its definitions need whole.
#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/detail/core/view_graph.hpp"
#include "wm/detail/solve/suspects.hpp"
#include "wm/search/decide.hpp"
#include "wm/stages.hpp"

namespace wm::detail {

inline constexpr std::size_t most_faults = 5;

// Tries to mend the drawing at one suspect after another. A change that gives the drawing a
// solution is the best evidence there is, and tells the user what to do.
class Mender {
public:
  Mender(const Drawing& drawing, const CleanDrawing& clean, const Budget& budget)
      : drawing_(drawing), budget_(budget) {
    drawing_.tolerance = clean.tolerance;
    std::size_t size = 1;
    for (const CleanView& view : clean.views) size += view.edges.size();
    // A trial costs about as much as the drawing is large; all together take a second or so.
    trials_ = std::clamp<std::size_t>(50'000 / size, 3, 60);
  }

  void run(std::vector<Suspect>& suspects) && {
    if (suspects.empty() || loosen(suspects)) return;
    auto mended = suspects.begin();
    for (auto suspect = suspects.begin(); suspect != suspects.end() && trials_ > 0; ++suspect) {
      if (relabel(*suspect) || drop(*suspect) || close(*suspect, suspects)) {
        std::rotate(mended++, suspect, suspect + 1);
      }
    }
    // Lines that merely suffer from a fault that has been found would only distract.
    if (mended != suspects.begin()) suspects.erase(mended, suspects.end());
  }

private:
  [[nodiscard]] bool solvable(const Drawing& changed) const {
    try {
      const Stages stages = build_stages(changed, {.budget = budget_});
      return search::find_solution(stages.problem, {.budget = budget_}).has_value();
    } catch (const GeometryError&) {
      return false;
    }
  }

  bool solvable_with(std::size_t view, std::vector<Line> lines) {
    if (trials_ == 0) return false;
    --trials_;
    Drawing changed = drawing_;
    changed.views[view].lines = std::move(lines);
    return solvable(changed);
  }

  // Rounded numbers make lines miss one another by more than the tolerance, yet by very little.
  bool loosen(std::vector<Suspect>& suspects) const {
    double size = 0;
    for (const View& view : drawing_.views) {
      if (!view.lines.empty()) size = std::max(size, bounds(view).diagonal().norm());
    }
    Drawing loose = drawing_;
    for (const double share : {1e-5, 1e-4, 1e-3}) {
      loose.tolerance = std::pow(10.0, std::round(std::log10(share * size)));
      if (*loose.tolerance < 2 * *drawing_.tolerance || !solvable(loose)) continue;
      suspects.resize(1);
      suspects[0].reason +=
          "; with a tolerance of " + to_text(*loose.tolerance) + " the drawing has a solution";
      return true;
    }
    return false;
  }

  bool relabel(Suspect& suspect) {
    if (suspect.kind != Fault::Kind::conflict && suspect.kind != Fault::Kind::must_be_visible)
      return false;
    std::vector<Line> lines = drawing_.views[suspect.view].lines;
    Visibility& visibility = lines[suspect.line].visibility;
    if (visibility == Visibility::unstated) return false;
    const bool was_hidden = visibility == Visibility::hidden;
    visibility = was_hidden ? Visibility::visible : Visibility::hidden;
    if (!solvable_with(suspect.view, std::move(lines))) return false;
    suspect.kind = was_hidden ? Fault::Kind::must_be_visible : Fault::Kind::must_be_hidden;
    suspect.reason = was_hidden
                         ? "it is drawn hidden; drawn visible, it gives the drawing a solution"
                         : "it is drawn visible; drawn hidden, it gives the drawing a solution";
    return true;
  }

  bool drop(Suspect& suspect) {
    std::vector<Line> lines = drawing_.views[suspect.view].lines;
    lines.erase(lines.begin() + suspect.line);
    if (!solvable_with(suspect.view, std::move(lines))) return false;
    suspect.reason += "; without it the drawing has a solution";
    return true;
  }

  bool close(Suspect& suspect, const std::vector<Suspect>& suspects) {
    for (const Suspect& other : suspects) {
      if (!suspect.open_end || !other.open_end || other.view != suspect.view || &other == &suspect)
        continue;
      std::vector<Line> lines = drawing_.views[suspect.view].lines;
      lines.push_back({*suspect.open_end, *other.open_end});
      if (solvable_with(suspect.view, std::move(lines))) {
        suspect.reason +=
            "; a line from there to " + to_text(*other.open_end) + " gives the drawing a solution";
        return true;
      }
      if (trials_ == 0) break;
    }
    return false;
  }

  Drawing drawing_;
  const Budget& budget_;
  std::size_t trials_ = 0;
};

inline Fault fault_of(const Suspect& suspect, const Drawing& drawing) {
  const View& view = drawing.views[suspect.view];
  const Line& line = view.lines[suspect.line];
  return {suspect.kind,
          suspect.view,
          {line.from, line.to},
          line.source,
          view.name + " view, line " + to_text(line.from) + " to " + to_text(line.to) +
              (line.source.empty() ? "" : ", " + line.source) + ": " + suspect.reason};
}

}  // namespace wm::detail

WM_INLINE std::vector<wm::Fault> wm::diagnose(const Drawing& drawing, const Budget& budget) {
  std::vector<detail::Suspect> suspects;
  try {
    const CleanDrawing clean = detail::clean_up(drawing, budget);
    detail::find_suspects(clean, budget, suspects);
    detail::Mender(drawing, clean, budget).run(suspects);
  } catch (const Interrupted&) {
    // What has been found so far is still true.
  }
  suspects.resize(std::min(suspects.size(), detail::most_faults));
  std::vector<Fault> faults;
  faults.reserve(suspects.size());
  for (const detail::Suspect& suspect : suspects)
    faults.push_back(detail::fault_of(suspect, drawing));
  return faults;
}
