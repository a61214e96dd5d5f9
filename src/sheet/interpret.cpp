#include <algorithm>

#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "formats/drawing/formats.hpp"
#include "sheet/layout.hpp"
#include "sheet/noise.hpp"
#include "sheet/regions.hpp"
#include "wm/io/reading.hpp"
#include "wm/simplify_curves.hpp"

namespace wm::io::detail {
namespace {

// One way to name the views.
struct Naming {
  std::vector<NamedView> views;
  std::string summary;
  std::string note;
};

// The views of one layout, in each way to name them, and the rest of the sheet.
struct Proposal {
  std::vector<Naming> namings;
  std::vector<Traces> sections;
  std::vector<Omission> omissions;
  std::string summary;
  std::vector<std::string> warnings;
};

std::string box_text(const Box2& box) {
  return rounded(box.sizes().x()) + " by " + rounded(box.sizes().y()) + " at " + rounded(box.min());
}

std::optional<Angle> angle_stated_in(const std::vector<Label>& labels) {
  const auto says = [&](std::string_view ordinals) {
    return std::ranges::any_of(labels, [&](const Label& label) {
      return matches("*angle*", label.text) && mentions(label.text, ordinals);
    });
  };
  const bool first = says("*first *1st");
  if (first == says("*third *3rd")) return std::nullopt;
  return first ? Angle::first : Angle::third;
}

std::vector<Angle> angles_for(const std::vector<Seat>& seats, const SortedSheet& sheet,
                              const ReadOptions& options) {
  if (options.angle || seats.size() == 1) return {options.angle.value_or(Angle::third)};
  const auto has_neighbour = [&](int sign) {
    return std::ranges::any_of(std::span(seats).subspan(1), [&](const Seat& seat) {
      return seat.parent == 0 && seat.axis == 1 && seat.sign == sign;
    });
  };
  const Angle suggested = has_neighbour(-1) && !has_neighbour(1) ? Angle::first : Angle::third;
  if (angle_stated_in(sheet.labels).value_or(suggested) == Angle::first)
    return {Angle::first, Angle::third};
  return {Angle::third, Angle::first};
}

bool is_hatched(const Cluster& cluster, const SortedSheet& sheet) {
  return std::ranges::any_of(sheet.hatches, [&](const Hatch& hatch) {
    const std::vector<Shape> outline = shapes_of(hatch.lines, hatch.curves);
    return !outline.empty() && cluster.box.contains(rough_bounds(outline.front()).center());
  });
}

// Gives names to the clusters that are in no view. Beside a view alone, hatched round ones are
// removed sections of it.
void sort_out_others(const Layout& layout, const SortedSheet& sheet, Proposal& proposal) {
  const std::vector<Seat>& seats = layout.arrangement.seats;
  const double reach = sheet.scale.reach;
  for (const Cluster& other : layout.others) {
    const bool large = other.size() > 0.3 * seats.front().view.size();
    const auto is_arc = [](const Trace* trace) { return as_arc(trace->mark.shape) != nullptr; };
    std::string what = "lines outside the views";
    if (other.closedness() > 0.7 && other.size() > 20 * reach) {
      if (seats.size() == 1 && std::ranges::any_of(other.traces, is_arc) &&
          is_hatched(other, sheet)) {
        proposal.sections.push_back(other.traces);
        continue;
      }
      if (is_table(other, sheet.labels, reach)) {
        what = aside_frame;
      } else if (large && is_pictorial(other, reach)) {
        what = aside_pictorial;
      } else if (large) {
        what = "an outline that lines up with no view, " + box_text(other.box);
        proposal.warnings.push_back("The outline of " + box_text(other.box) +
                                    " lines up with no view, and was left out. If it is a view, "
                                    "give the region of each view.");
      }
    }
    proposal.omissions.push_back({what, other.traces});
  }
}

void put_in_usual_order(std::vector<NamedView>& views) {
  std::ranges::sort(views, {}, [](const NamedView& view) {
    return std::string_view("front top bottom right left back").find(side_seen_by(view.frame));
  });
}

Proposal propose(const Layout& layout, const SortedSheet& sheet, const ReadOptions& options) {
  const std::vector<Seat>& seats = layout.arrangement.seats;
  Proposal proposal{.omissions = layout.omissions, .summary = layout.summary};
  for (const Angle angle : angles_for(seats, sheet, options)) {
    Naming& naming = proposal.namings.emplace_back();
    naming.summary = seats.size() == 1       ? "one view"
                     : angle == Angle::first ? "first angle"
                                             : "third angle";
    if (seats.size() > 1) naming.note = ", in " + naming.summary;
    const std::vector<Frame> frames = unfold(seats, angle);
    for (std::size_t i = 0; i < seats.size(); ++i)
      naming.views.push_back({seats[i].view.traces, frames[i]});
    put_in_usual_order(naming.views);
  }
  sort_out_others(layout, sheet, proposal);
  return proposal;
}

Proposal propose(const std::vector<ViewRegion>& regions, const SortedSheet& sheet,
                 const std::string& origin) {
  Proposal proposal{.omissions = sheet.annotations};
  Traces used;
  for (std::vector<NamedView>& views : views_in_regions(regions, sheet.edges, sheet.scale.reach)) {
    put_in_usual_order(views);
    std::vector<std::string> names;
    for (const NamedView& view : views) {
      names.push_back(side_seen_by(view.frame));
      used.insert(used.end(), view.traces.begin(), view.traces.end());
    }
    proposal.namings.push_back({std::move(views), joined(names, " + "), ", " + origin});
  }
  // A side view is taken from the side on which it agrees better with the others.
  std::ranges::stable_sort(proposal.namings, std::greater{}, [&](const Naming& naming) {
    return align(naming.views, {}, sheet).agreement;
  });
  proposal.omissions.push_back({"lines outside the views", without(sheet.edges, used)});
  return proposal;
}

[[noreturn]] void explain_missing_views(const Layout& layout, const SortedSheet& sheet) {
  std::vector<SetAside> aside = sheet.set_aside;
  set_aside(aside, "centre lines", sheet.centres);
  for (const auto& [what, traces] : layout.omissions) set_aside(aside, what, traces);
  const std::string rest = aside.empty() ? "" : " Set aside: " + listed(aside) + ".";
  if (layout.others.empty())
    throw InputError("", "", "the sheet has no lines that could form a view." + rest);
  std::vector<std::string> boxes;
  for (const Cluster& other :
       std::span(layout.others).first(std::min<std::size_t>(layout.others.size(), 5))) {
    boxes.push_back(box_text(other.box));
  }
  throw InputError(
      "", "",
      "no two views line up. Views need one scale, and equal widths one above the other or "
      "equal heights side by side; the largest groups of lines measure " +
          joined(boxes, "; ") + ". If these are views, give their names and regions." + rest);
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
                                     sheet_.scale.reach);
    }
    const auto has = [&](const auto& test) {
      return std::ranges::any_of(likeliest.views, [&](const NamedView& view) {
        return std::ranges::any_of(view.traces, test);
      });
    };
    const bool guessed = !options_.continuous && has([](const Trace* trace) {
      return trace->mark.kind == LineKind::visible;
    }) && !has([](const Trace* trace) {
      return trace->fixed && trace->mark.kind == LineKind::visible;
    });
    const bool plain =
        guessed && !has([](const Trace* trace) { return trace->mark.kind == LineKind::hidden; });
    for (const ChosenTolerance& tolerance : tolerances) {
      const std::string summary = joined(
          {proposal.summary, tolerances.size() > 1 ? "tolerance " + rounded(tolerance.value) : ""});
      for (const Naming& naming : proposal.namings) {
        add(proposal, naming, tolerance, summary, options_.continuous == Visibility::unstated);
        if (plain) {
          readings_.back().summary += ", all visible";
          readings_.back().notes.emplace_back(
              "The views have no hidden lines, so every line was read as visible.");
        }
      }
      if (!plain && !(guessed && sheet_.had_dashes)) continue;
      for (const Naming& naming : proposal.namings) {
        // Without any visibility the other angle only mirrors the part; another side does not.
        if (plain && &naming != &likeliest && naming.summary.ends_with("angle")) break;
        add(proposal, naming, tolerance, joined({summary, "visibility not stated"}), true);
      }
    }
  }

  std::vector<Reading> take() { return std::move(readings_); }

private:
  void add(const Proposal& proposal, const Naming& naming, const ChosenTolerance& tolerance,
           const std::string& summary, bool unstated) {
    options_.budget.check();
    Reading reading = align(naming.views, proposal.sections, sheet_).reading;
    reading.summary = joined({naming.summary, summary});
    reading.drawing.unit = unit_;
    reading.drawing.tolerance = tolerance.value;
    reading.drawing = simplify_curves(std::move(reading.drawing));
    if (unstated) unstate_visible(reading.drawing);
    reading.warnings = sheet_.warnings;
    std::ranges::copy(proposal.warnings, std::back_inserter(reading.warnings));

    std::vector<SetAside> aside = sheet_.set_aside;
    for (const auto& [what, traces] : proposal.omissions) set_aside(aside, what, traces);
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
    if (unstated)
      notes.emplace_back("Continuous lines were read as edges that may be visible or hidden.");
    reading.notes.insert(reading.notes.begin(), notes.begin(), notes.end());
    readings_.push_back(std::move(reading));
  }

  const SortedSheet& sheet_;
  const ReadOptions& options_;
  Unit unit_;
  std::vector<Reading> readings_;
};

std::vector<Reading> read_views(const Sheet& original, const ReadOptions& options) {
  const SortedSheet sheet = sort_lines(original, options);
  ReadingMaker maker(sheet, options, options.unit.value_or(original.unit));
  if (!options.views.empty()) {
    maker.add(propose(options.views, sheet, "as given"));
    return maker.take();
  }
  const std::vector<Layout> layouts = find_layouts(sheet, options.budget);
  const std::vector<ViewRegion> named =
      options.angle ? std::vector<ViewRegion>{} : regions_named_by_layers(sheet);
  if (!named.empty()) {
    // The names hold unless they leave out a view, or there are annotations to take out.
    const Proposal proposal = propose(named, sheet, "named by their layers");
    const bool whole = proposal.omissions.back().traces.empty();
    if (whole ||
        (named.size() >= layouts.front().arrangement.seats.size() && layouts.size() == 1)) {
      maker.add(proposal);
      // The names may be wrong, but fewer views would hide a fault in the missing one.
      if (layouts.front().arrangement.seats.size() >= named.size())
        maker.add(propose(layouts.front(), sheet, options));
      return maker.take();
    }
  }
  if (layouts.front().arrangement.seats.empty()) explain_missing_views(layouts.front(), sheet);
  for (const Layout& layout : layouts) maker.add(propose(layout, sheet, options));
  return maker.take();
}

}  // namespace

void unstate_visible(Drawing& drawing) {
  for (View& view : drawing.views) {
    for (Line& line : view.lines) {
      if (line.visibility == Visibility::visible) line.visibility = Visibility::unstated;
    }
    for (Curve& curve : view.curves) {
      if (curve.visibility == Visibility::visible) curve.visibility = Visibility::unstated;
    }
  }
}

void check_options(const ReadOptions& options) {
  if (options.tolerance && !(*options.tolerance > 0 && std::isfinite(*options.tolerance))) {
    throw InputError("", "tolerance", "it must be a positive number");
  }
  if (options.continuous == Visibility::hidden) {
    throw InputError("", "", "continuous lines can be visible or unstated, but not hidden");
  }
}

}  // namespace wm::io::detail

namespace wm::io {

Interpretation interpret(Sheet sheet, const ReadOptions& options) {
  detail::check_options(options);
  std::vector<Reading> readings =
      detail::naming_file(sheet.file, [&] { return detail::read_views(sheet, options); });
  return {std::move(sheet), std::move(readings)};
}

}  // namespace wm::io
