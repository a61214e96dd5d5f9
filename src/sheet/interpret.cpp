#include "sheet/interpret.hpp"

#include <algorithm>

#include "base/naming_file.hpp"
#include "sheet/figures/figures.hpp"
#include "sheet/file_readings.hpp"
#include "sheet/readings.hpp"
#include "sheet/regions.hpp"
#include "wm/io/reading.hpp"

namespace wm::io::detail {
namespace {

std::vector<Proposal> proposals_for(const SortedSheet& sheet, const ReadOptions& options) {
  if (!options.views.empty()) {
    if (sheet.rounded.empty()) return {propose(options.views, sheet, "as given")};
    SortedSheet with_arcs = sheet;  // Its lists point into the first one's store.
    with_arcs.edges = sheet.rounded;
    std::vector<Proposal> both{propose(options.views, with_arcs, "as given"),
                               propose(options.views, sheet, "as given")};
    both.back().summary = "polygons as drawn";
    return both;
  }
  const std::vector<Layout> layouts = find_layouts(sheet, options.budget);
  const std::size_t seats = layouts.front().arrangement.seats.size();
  const std::vector<ViewRegion> named =
      options.angle ? std::vector<ViewRegion>{} : regions_named_by_layers(sheet);
  std::vector<Proposal> proposals;
  if (!named.empty()) {
    // The names hold unless they leave out a view, or there are annotations to take out.
    Proposal proposal = propose(named, sheet, "named by their layers");
    if (proposal.omissions.back().traces.empty() ||
        (named.size() >= seats && layouts.size() == 1)) {
      proposals.push_back(std::move(proposal));
      // The names may be wrong, but fewer views would hide a fault in the missing one.
      if (seats >= named.size()) proposals.push_back(propose(layouts.front(), sheet, options));
      return proposals;
    }
  }
  if (seats == 0) explain_missing_views(layouts.front(), sheet);
  for (const Layout& layout : layouts) proposals.push_back(propose(layout, sheet, options));
  return proposals;
}

std::vector<Reading> read_views(const Sheet& original, const ReadOptions& options) {
  if (!original.views.empty()) return readings_in_space(original, options);
  const SortedSheet sheet = sort_lines(original, options);
  std::vector<Reading> readings = readings_of(proposals_for(sheet, options), sheet, options,
                                              options.unit.value_or(original.unit));
  apply_figures(readings, original, options);
  return readings;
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
  for (Reading& reading : readings) detail::add_remarks_of_file(sheet, options, reading);
  return {std::move(sheet), std::move(readings)};
}

}  // namespace wm::io
