#include "sheet/naming.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "sheet/evidence.hpp"
#include "sheet/regions.hpp"
#include "sheet/section_views.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

// Of the front view's size: an outline that may be a view.
constexpr double least_view = 0.3;
// In reaches.
constexpr double smallest_outline = 20;
// In unseen corners: what a section costs that lies on the wrong side of its cutting line. People
// do put it there, so the lines may outvote it, and a stated angle does.
constexpr std::size_t cost_of_misplaced_section = 2;

std::string box_text(const Box2& box) {
  return rounded(box.sizes().x()) + " by " + rounded(box.sizes().y()) + " at " + rounded(box.min());
}

std::optional<Angle> angle_stated_in(const SortedSheet& sheet) {
  const auto says = [&](std::string_view ordinals) {
    return std::ranges::any_of(sheet.labels, [&](const Label& label) {
      return matches("*angle*", label.text) && mentions(label.text, ordinals);
    });
  };
  const bool first = says("*first *1st");
  if (first == says("*third *3rd")) return sheet.symbol;
  return first ? Angle::first : Angle::third;
}

// Sheets in inches or to ASME Y14 are in third angle, whether they say so or not.
bool is_american(const SortedSheet& sheet) {
  return std::ranges::any_of(sheet.labels, [](const Label& label) {
    return mentions(label.text, "asme inches") && !mentions(label.text, "millimet* mm iso");
  });
}

std::vector<Angle> angles_for(const std::vector<Seat>& seats, const SortedSheet& sheet,
                              const ReadOptions& options) {
  if (options.angle || seats.size() == 1) return {options.angle.value_or(Angle::third)};
  const auto has_neighbour = [&](int sign) {
    return std::ranges::any_of(std::span(seats).subspan(1), [&](const Seat& seat) {
      return seat.parent == 0 && seat.axis == 1 && seat.sign == sign;
    });
  };
  const Angle suggested =
      has_neighbour(-1) && !has_neighbour(1) && !is_american(sheet) ? Angle::first : Angle::third;
  if (angle_stated_in(sheet).value_or(suggested) == Angle::first)
    return {Angle::first, Angle::third};
  return {Angle::third, Angle::first};
}

// Beside a view alone, a hatched round outline is a removed section of a turned part.
bool is_slice(const Cluster& cluster, const Layout& layout, const SortedSheet& sheet) {
  const auto is_arc = [](const Trace* trace) { return as_arc(trace->mark.shape) != nullptr; };
  return layout.arrangement.seats.size() == 1 && !cluster.detail &&
         std::ranges::any_of(cluster.traces, is_arc) && sheet.is_hatched(cluster.box);
}

bool is_outline(const Cluster& cluster, double reach) {
  return cluster.closedness() > nearly_closed && cluster.size() > smallest_outline * reach;
}

// Gives a name to a cluster that is in no view.
void leave_out(const Cluster& other, const Layout& layout, const SortedSheet& sheet,
               Proposal& proposal) {
  const double reach = sheet.tolerances.reach;
  const bool large = other.size() > least_view * layout.arrangement.seats.front().view.size();
  Spare spare{{"detail and auxiliary views", other.traces}, "", other.detail};
  if (!other.detail && (!is_outline(other, reach) || is_table(other, sheet.labels, reach))) {
    proposal.omissions.push_back(
        {std::string(is_outline(other, reach) ? aside_frame : "lines outside the views"),
         other.traces});
    return;
  }
  if (!other.detail) {
    spare.omission.what = is_pictorial(other, reach) ? aside_pictorial : "lines outside the views";
  }
  if (!other.detail && large && !is_pictorial(other, reach)) {
    spare.omission.what = "an outline that lines up with no view, " + box_text(other.box);
    spare.warning = "The outline of " + box_text(other.box) +
                    " lines up with no view, and was left out. If it is a view, give the region "
                    "of each view.";
  }
  proposal.spares.push_back(std::move(spare));
}

void put_in_usual_order(std::vector<NamedView>& views, const SortedSheet& sheet) {
  std::ranges::stable_sort(views, {}, [&](const NamedView& view) {
    const std::string side = side_seen_by(view.frame);
    return std::pair(side.empty() ? std::string_view::npos
                                  : std::string_view("front top bottom right left back").find(side),
                     view.cutting_line != nullptr || sheet.is_hatched(box_of(view.traces)));
  });
}

// The namings are in the order that the layout suggests. One slip of the pen must not overturn it.
void weigh_angles(std::vector<Naming>& namings, const SortedSheet& sheet) {
  if (namings.size() != 2) return;
  for (Naming& naming : namings)
    naming.conflicts += count_unseen_corners(align(naming.views, {}, sheet).reading.drawing);
  const bool dashed = std::ranges::any_of(
      sheet.edges, [](const Trace* trace) { return trace->mark.kind == LineKind::hidden; });
  // A template may state the wrong angle, but seldom does.
  namings[0].stated = angle_stated_in(sheet).has_value();
  if (namings[0].conflicts <= namings[1].conflicts + (dashed || namings[0].stated ? 1 : 0) ||
      (namings[0].stated && (dashed || 2 * namings[1].conflicts > namings[0].conflicts)))
    return;
  namings[1].note += " (the lines contradict " + namings[0].summary + ")";
  std::swap(namings[0], namings[1]);
}

}  // namespace

Proposal propose(const Layout& layout, const SortedSheet& sheet, const ReadOptions& options) {
  const std::vector<Seat>& seats = layout.arrangement.seats;
  Proposal proposal{.omissions = layout.omissions, .summary = layout.summary};
  std::vector<const Cluster*> loose;
  for (const Cluster& other : layout.others) {
    if (is_outline(other, sheet.tolerances.reach) && !other.detail) loose.push_back(&other);
  }
  Traces used;
  const bool turned =
      std::ranges::any_of(loose,
                          [&](const Cluster* other) { return is_slice(*other, layout, sheet); }) &&
      has_axis(seats.front().view, sheet);
  for (const Angle angle : angles_for(seats, sheet, options)) {
    Naming& naming = proposal.namings.emplace_back();
    naming.angle = angle;
    const std::vector<Frame> frames = unfold(seats, angle);
    for (std::size_t i = 0; i < seats.size(); ++i)
      naming.views.push_back({seats[i].view.traces, frames[i]});
    const std::size_t misplaced = turned ? 0 : attach_sections(naming.views, loose, sheet);
    if (!angle_stated_in(sheet)) naming.conflicts = cost_of_misplaced_section * misplaced;
    naming.summary = seats.size() > 1 ? (angle == Angle::first ? "first angle" : "third angle")
                     : naming.views.size() > 1 ? "one view with sections"
                                               : "one view";
    if (seats.size() > 1) naming.note = ", in " + naming.summary;
    put_in_usual_order(naming.views, sheet);
  }
  for (const NamedView& view : proposal.namings.front().views) used.push_back(view.traces.front());
  weigh_angles(proposal.namings, sheet);
  for (const Cluster& other : layout.others) {
    if (std::ranges::count(used, other.traces.front()) > 0) continue;
    if (used.size() == 1 && is_outline(other, sheet.tolerances.reach) &&
        is_slice(other, layout, sheet)) {
      proposal.slices.push_back(other.traces);
    } else {
      leave_out(other, layout, sheet, proposal);
    }
  }
  return proposal;
}

Proposal propose(const std::vector<ViewRegion>& regions, const SortedSheet& sheet,
                 const std::string& origin) {
  Proposal proposal{.omissions = sheet.annotations};
  Traces used;
  for (std::vector<NamedView>& views :
       views_in_regions(regions, sheet.edges, sheet.tolerances.reach)) {
    // The names hold, so a cutting line counts only if it agrees with them.
    std::vector<NamedView> attached = views;
    if (attach_sections(attached, {}, sheet) == 0) views = std::move(attached);
    put_in_usual_order(views, sheet);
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

void explain_missing_views(const Layout& layout, const SortedSheet& sheet) {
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

}  // namespace wm::io::detail
