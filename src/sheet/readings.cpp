#include "sheet/readings.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "sheet/auxiliary_views.hpp"
#include "sheet/broken_out.hpp"
#include "sheet/details.hpp"
#include "sheet/evidence.hpp"
#include "sheet/interpret.hpp"
#include "sheet/noise.hpp"
#include "sheet/ribs.hpp"
#include "sheet/sections.hpp"
#include "sheet/settle.hpp"
#include "sheet/witness.hpp"
#include "wm/simplify_curves.hpp"

namespace wm::io::detail {
namespace {

// Solving views that show less is costly, so only the likeliest such readings are offered.
constexpr std::size_t most_incomplete = 4;
// Of the sheet's reach: the polylines that stand for curves are no nearer to the lines they meet.
constexpr double least_cell_tolerance = 0.15;

// What the views without hidden lines are taken to show.
enum class Shows { everything, unstated, less };
// Which hatched views are taken for sections.
enum class Cuts { all, marked };
// Whether auxiliary views and details are looked for.
enum class Spares { left_out, used };

// The borders of cuts are polygons, and must stay in one piece.
void simplify_views(Drawing& drawing) {
  const auto is_border = [](const Curve& curve) { return curve.source == cut_border_source; };
  std::vector<std::vector<Curve>> borders;
  for (View& view : drawing.views) {
    std::ranges::copy_if(view.curves, std::back_inserter(borders.emplace_back()), is_border);
    std::erase_if(view.curves, is_border);
  }
  drawing = simplify_curves(std::move(drawing));
  for (std::size_t i = 0; i < borders.size(); ++i)
    std::ranges::move(borders[i], std::back_inserter(drawing.views[i].curves));
}

class ReadingMaker {
public:
  ReadingMaker(const SortedSheet& sheet, const ReadOptions& options, Unit unit)
      : sheet_(sheet), options_(options), unit_(unit) {}

  void add(const Proposal& proposal) {
    const Naming& likeliest = proposal.namings.front();
    std::vector<ChosenTolerance> tolerances{{options_.tolerance.value_or(0), "as given"}};
    if (!options_.tolerance) {
      tolerances = choose_tolerances(likeliest.views, align(likeliest.views, {}, sheet_).mismatches,
                                     sheet_.tolerances.reach);
      if (sheet_.is_printed()) tolerances.resize(1);
    }
    for (const ChosenTolerance& tolerance : tolerances) {
      // Views that show less need not agree, so near misses between them are no sign of noise.
      complete_only_ = tolerances.front().exact && &tolerance != tolerances.data();
      add_with(proposal, tolerance,
               tolerances.size() > 1 ? "tolerance " + rounded(tolerance.value) : "");
      complete_only_ = false;
    }
    if (sheet_.is_printed()) add_without_unmarked_cuts(proposal, tolerances.front());
  }

  std::vector<Reading> take() { return std::move(readings_); }

private:
  // Further views come first, as they say more. Ribs come last, as slots look the same.
  void add_with(const Proposal& proposal, const ChosenTolerance& tolerance,
                const std::string& summary) {
    const auto name = [&](Spares spares, const std::string& remark) {
      std::vector<Reading> named;
      for (const Naming& naming : proposal.namings) {
        named.push_back(aligned(proposal, naming, tolerance, Cuts::all, spares));
        named.back().summary = joined({naming.summary, proposal.summary, summary, remark});
      }
      return named;
    };
    std::vector<Reading> plain = name(Spares::left_out, "");
    const std::size_t offered = incomplete_;
    if (!proposal.spares.empty() && proposal.slices.empty()) {
      const std::vector<Reading> fuller = name(Spares::used, "with further views");
      if (listed(fuller.front().set_aside) != listed(plain.front().set_aside)) {
        add_variants(proposal, fuller);
        incomplete_ = offered;
        for (Reading& reading : plain)
          reading.warnings.emplace_back(
              "An auxiliary view or a detail was left out, as no solid fits the sheet with it. The "
              "part may lack what only that shows.");
      }
    }
    add_variants(proposal, plain);
    plain.resize(1);
    if (!hatch_ribs(sheet_, plain.front())) return;
    plain.front().summary = joined({plain.front().summary, "ribs not hatched"});
    incomplete_ = std::min(incomplete_, most_incomplete - 1);
    add_variants(proposal, plain);
  }

  // Returns whether the reading now shows it.
  bool use(const Spare& spare, const Naming& naming, Reading& reading) const {
    const Traces& traces = spare.omission.traces;
    // A program draws in a detail only what the view has.
    return add_auxiliary_view(spare, naming.angle, sheet_, reading) ||
           (spare.captioned && !sheet_.is_printed() && draw_in_detail(traces, sheet_, reading));
  }

  // Hatching without a cutting line may mark a treated surface, or open less than it seems to.
  void add_without_unmarked_cuts(const Proposal& proposal, const ChosenTolerance& tolerance) {
    const Naming& naming = proposal.namings.front();
    const auto is_unmarked = [&](const NamedView& view) {
      return view.cutting_line == nullptr && sheet_.is_hatched(box_of(view.traces));
    };
    if (naming.views.size() < 2 || !options_.sections.empty() ||
        std::ranges::none_of(naming.views, is_unmarked))
      return;
    Reading reading = aligned(proposal, naming, tolerance, Cuts::marked);
    reading.summary = joined({naming.summary, "unmarked sections as outside views"});
    reading.assumptions.push_back(
        {"Hatched views without a cutting line are taken for outside views, with the lines at the "
         "hatching as hidden ones."});
    offer(showing(std::move(reading), Shows::less, false), false);
  }

  // Whether the user has left open what continuous lines mean.
  [[nodiscard]] bool is_guessed(const Naming& naming) const {
    bool any = false;
    for (const NamedView& view : naming.views) {
      for (const Trace* trace : view.traces) {
        if (trace->mark.kind != LineKind::visible) continue;
        if (trace->fixed) return false;
        any = true;
      }
    }
    return any && !options_.continuous;
  }

  // `named` has a reading for each naming.
  void add_variants(const Proposal& proposal, const std::vector<Reading>& named) {
    const Drawing& drawing = named.front().drawing;
    const bool guessed = is_guessed(proposal.namings.front());
    const bool plain = guessed && std::ranges::none_of(drawing.views, has_hidden_lines);
    const bool cut = !is_complete(drawing);
    const Reading less = showing(named.front(), Shows::less, plain);
    const bool may_omit = drawing.views.size() > 1 && !same_extent(less.drawing, drawing);
    // A hole without its sides, or a section among views without hidden lines, settles the matter.
    const bool omits = may_omit && ((plain && cut) || lacks_features(drawing));
    const auto add_all = [&](Shows shows, bool same_rank) {
      for (std::size_t i = 0; i < named.size(); ++i) {
        Reading reading = showing(named[i], shows, plain);
        // Without any visibility the other angle only mirrors the part; another side does not.
        const bool mirrors =
            plain && shows == Shows::unstated && proposal.namings[i].summary.ends_with("angle");
        const bool refuted = !is_complete(reading.drawing) && !proposal.namings[i].stated &&
                             proposal.namings[i].conflicts > proposal.namings.front().conflicts + 1;
        if (i == 0 || !(mirrors || refuted)) offer(std::move(reading), same_rank && i == 0);
      }
    };
    if (sheet_.is_printed() && plain && may_omit && !omits) {
      // No program prints hidden lines as visible ones, and most leave them out.
      for (const Reading& reading : named) {
        offer(showing(reading, Shows::everything, plain), false);
        offer(showing(reading, Shows::less, plain), true);
      }
      return;
    }
    if (omits) add_all(Shows::less, false);
    if (omits && (cut || sheet_.is_printed())) return;
    add_all(Shows::everything, false);
    const bool unstated =
        !sheet_.is_printed() && ((plain && !omits) || (guessed && sheet_.had_dashes));
    if (unstated) add_all(Shows::unstated, false);
    if (may_omit && !omits) add_all(Shows::less, plain);
  }

  [[nodiscard]] static bool same_extent(const Drawing& a, const Drawing& b) {
    return std::ranges::equal(a.views, b.views, {}, &View::hidden_lines, &View::hidden_lines);
  }

  // Of a view with hidden lines. A person may forget those of a hole, but a program does not: what
  // passes for hidden lines is then a few that were added, or the dashes of an annotation.
  [[nodiscard]] bool shows_only_some(const Drawing& drawing, std::size_t view) const {
    const Omits omits = what_is_omitted(drawing, view);
    return omits == Omits::repetitions || (omits == Omits::features && sheet_.is_printed());
  }

  [[nodiscard]] bool lacks_features(const Drawing& drawing) const {
    for (std::size_t i = 0; i < drawing.views.size(); ++i) {
      const View& view = drawing.views[i];
      if (is_complete(view) && (!has_hidden_lines(view) || sheet_.is_printed()) &&
          what_is_omitted(drawing, i) != Omits::nothing)
        return true;
    }
    return false;
  }

  [[nodiscard]] Reading showing(Reading reading, Shows shows, bool plain) const {
    const auto tell = [&](const std::string& summary, const std::string& note) {
      reading.summary = joined({reading.summary, summary});
      reading.notes.push_back(note);
    };
    if (shows == Shows::unstated || options_.continuous == Visibility::unstated) {
      unstate_visible(reading.drawing);
      tell(shows == Shows::unstated ? "visibility not stated" : "",
           "Continuous lines were read as edges that may be visible or hidden.");
    } else if (shows == Shows::less) {
      const std::vector<std::string> names = omit_hidden_lines(reading.drawing);
      tell("hidden lines omitted",
           "Hidden lines were taken to be left out of these views: " + joined(names) + ".");
    } else if (plain && is_complete(reading.drawing)) {
      tell("all visible", "The views have no hidden lines, so every line was read as visible.");
    }
    return reading;
  }

  // In each view that has none, or that draws only some of a row of equal holes.
  [[nodiscard]] std::vector<std::string> omit_hidden_lines(Drawing& drawing) const {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < drawing.views.size(); ++i) {
      View& view = drawing.views[i];
      const auto is_unstated = [](const Line& line) {
        return line.visibility == Visibility::unstated;
      };
      const auto names_it = [&](const HiddenLinesRule& rule) {
        return matches(rule.view, view.name);
      };
      if (std::ranges::any_of(options_.hidden_lines, names_it) ||
          (!sheet_.had_dashes && !sheet_.is_printed() &&
           std::ranges::any_of(view.lines, is_unstated)))
        continue;
      if (has_hidden_lines(view) && !shows_only_some(drawing, i)) continue;
      view.hidden_lines = HiddenLines::omitted;
      names.push_back(view.name);
    }
    return names;
  }

  void offer(Reading reading, bool same_rank) {
    if (!is_complete(reading.drawing) && (complete_only_ || ++incomplete_ > most_incomplete))
      return;
    if (const double used = tolerance_of(reading.drawing); used > reading.drawing.tolerance) {
      reading.notes.push_back("As the views do not show every edge, the tolerance was raised to " +
                              joined({rounded(used), std::string(symbol(unit_))}, " ") + ".");
    }
    if (!readings_.empty()) reading.rank = readings_.back().rank + (same_rank ? 0 : 1);
    readings_.push_back(std::move(reading));
  }

  [[nodiscard]] Reading aligned(const Proposal& proposal, const Naming& naming,
                                const ChosenTolerance& tolerance, Cuts cuts,
                                Spares spares = Spares::left_out) const {
    options_.budget.check();
    Reading reading =
        align(naming.views, proposal.slices, sheet_,
              std::max(tolerance.value, least_cell_tolerance * sheet_.tolerances.reach))
            .reading;
    std::vector<const Spare*> unused;
    for (const Spare& spare : proposal.spares) {
      if (spares == Spares::left_out || !use(spare, naming, reading)) unused.push_back(&spare);
    }
    reading.drawing.unit = unit_;
    reading.drawing.tolerance = tolerance.value;
    simplify_views(reading.drawing);
    const double reach = reach_between_views(reading.drawing);
    for (View& view : reading.drawing.views) {
      if (cuts == Cuts::marked && view.cutting_planes.empty()) close_cuts(view, reach);
      if (!view.cutting_planes.empty() && !has_hidden_lines(view))
        view.hidden_lines = HiddenLines::omitted;
    }
    if (reading.drawing.views.size() == 1) assume_axis(reading);
    // The slices of a turned part are not aligned with its view.
    if (proposal.slices.empty()) settle_views(reading, options_);
    reading.warnings = sheet_.warnings;

    std::vector<SetAside> aside = sheet_.set_aside;
    for (const auto& [what, traces] : proposal.omissions) set_aside(aside, what, traces);
    for (const Spare* spare : unused) {
      set_aside(aside, spare->omission.what, spare->omission.traces);
      if (!spare->warning.empty()) reading.warnings.push_back(spare->warning);
    }
    reading.set_aside.insert(reading.set_aside.begin(), aside.begin(), aside.end());

    std::vector<std::string> names;
    names.reserve(reading.drawing.views.size());
    for (const View& view : reading.drawing.views) names.push_back(view.name);
    std::vector<std::string> notes{
        "Found " + counted(names.size(), "view") + naming.note + ": " + joined(names) + ".",
        "Tolerance " + joined({rounded(tolerance.value), std::string(symbol(unit_))}, " ") + ", " +
            tolerance.reason + "."};
    if (!reading.set_aside.empty())
      notes.push_back("Set aside: " + listed(reading.set_aside) + ".");
    notes.insert(notes.end(), sheet_.notes.begin(), sheet_.notes.end());
    reading.notes.insert(reading.notes.begin(), notes.begin(), notes.end());
    return reading;
  }

  const SortedSheet& sheet_;
  const ReadOptions& options_;
  Unit unit_;
  std::vector<Reading> readings_;
  std::size_t incomplete_ = 0;
  bool complete_only_ = false;
};

}  // namespace

std::vector<Reading> readings_of(const std::vector<Proposal>& proposals, const SortedSheet& sheet,
                                 const ReadOptions& options, Unit unit) {
  ReadingMaker maker(sheet, options, unit);
  for (const Proposal& proposal : proposals) maker.add(proposal);
  return maker.take();
}

}  // namespace wm::io::detail
