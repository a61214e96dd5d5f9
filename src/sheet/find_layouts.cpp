// Lines that may or may not be annotations are judged by the result: they are left out when the
// views line up better without them.

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "sheet/bridges.hpp"
#include "sheet/cues.hpp"
#include "sheet/layout.hpp"

namespace wm::io::detail {
namespace {

// The ratio of scores from which a layout without some lines replaces the one with them: when
// they are known to be suspect, when they have cues, and when only the result speaks against them.
constexpr double no_loss = 0.999;
constexpr double any_gain = 1.0001;
constexpr double clear_gain = 1.02;
// From this ratio the worse layout is still worth trying.
constexpr double gain_of_runner_up = 0.7;
constexpr std::size_t most_layouts = 3;

Traces lines_in_views(const Layout& layout) {
  Traces traces;
  for (const Seat& seat : layout.arrangement.seats) {
    traces.insert(traces.end(), seat.view.traces.begin(), seat.view.traces.end());
  }
  std::ranges::sort(traces);
  return traces;
}

std::size_t view_count(const Layout& layout) {
  return layout.arrangement.seats.size();
}

bool is_closed(const Layout& layout) {
  return view_count(layout) > 0 &&
         std::ranges::all_of(layout.arrangement.seats,
                             [](const Seat& seat) { return seat.view.free_ends == 0; });
}

bool has_outlines(const Traces& traces) {
  return std::ranges::any_of(
      traces, [](const Trace* trace) { return trace->mark.kind != LineKind::hidden; });
}

bool is_one_style(const Traces& traces) {
  return std::ranges::all_of(traces, [&](const Trace* trace) {
    return trace->mark.kind == traces.front()->mark.kind &&
           trace->mark.pen == traces.front()->mark.pen;
  });
}

class LayoutFinder {
public:
  LayoutFinder(const SortedSheet& sheet, const Budget& budget)
      : sheet_(sheet), budget_(budget), best_{sheet.edges, sheet.annotations} {
    best_.layout = lay_out(best_.edges, sheet);
  }

  std::vector<Layout> find() {
    if (!sheet_.rounded.empty()) consider_arcs();
    if (view_count(best_.layout) < 2 || !has_outlines(best_.edges)) restore_annotations();
    drop_suspects();
    const std::size_t omissions = best_.omissions.size();

    // A program leaves no construction lines on what it prints.
    if (!sheet_.is_printed()) {
      while (!is_tidy() && drop_a_style()) continue;
      if (view_count(best_.layout) < 3 && !is_tidy()) drop_bridges();
    }
    // With the views apart at last, the first suspects can be judged anew.
    if (best_.omissions.size() > omissions) drop_suspects();
    if (!is_tidy()) drop_whiskers();
    if (view_count(best_.layout) >= 2 && !sheet_.is_printed()) restore_features();

    std::vector<Layout> layouts{finished(best_)};
    // What a program printed has no slips that would make another layout the right one.
    if (sheet_.is_printed()) return layouts;
    for (const Selection& other : runners_up_) {
      // Fewer views would hide a fault in the missing one.
      const auto same = [&](const Layout& known) {
        return lines_in_views(known) == lines_in_views(other.layout);
      };
      if (layouts.size() < most_layouts && view_count(other.layout) >= view_count(best_.layout) &&
          std::ranges::none_of(layouts, same)) {
        layouts.push_back(finished(other));
      }
    }
    return layouts;
  }

private:
  struct Selection {
    Traces edges;
    std::vector<Omission> omissions;
    Layout layout;
  };

  [[nodiscard]] static Layout finished(const Selection& selection) {
    Layout layout = selection.layout;
    layout.omissions.insert(layout.omissions.end(), selection.omissions.begin(),
                            selection.omissions.end());
    return layout;
  }

  [[nodiscard]] bool is_tidy() const {
    const Layout& layout = best_.layout;
    return view_count(layout) >= 2 && layout.arrangement.exact && is_closed(layout) &&
           (view_count(layout) >= 3 || layout.others.empty());
  }

  [[nodiscard]] double gain(const Selection& selection) const {
    const double score = selection.layout.arrangement.score;
    return score == 0 ? 0 : score / std::max(best_.layout.arrangement.score, 1e-300);
  }

  [[nodiscard]] Selection omitting(Omission omission) const {
    budget_.check();
    std::erase_if(omission.traces, [](const Trace* trace) { return trace->fixed; });
    Selection selection{without(best_.edges, omission.traces), best_.omissions};
    selection.layout = lay_out(selection.edges, sheet_);
    selection.layout.summary = "without " + omission.what;
    selection.omissions.push_back(std::move(omission));
    return selection;
  }

  void adopt(Selection selection) {
    best_.layout.summary = "with " + selection.omissions.back().what;
    selection.layout.summary.clear();
    runners_up_.insert(runners_up_.begin(), std::exchange(best_, std::move(selection)));
  }

  void drop_suspects() {
    Traces off;
    std::ranges::copy_if(best_.edges, std::back_inserter(off), [](const Trace* trace) {
      return trace->mark.switched_off && trace->mark.kind == LineKind::visible;
    });
    consider({"layers that are switched off", off}, no_loss);
    for (const auto& [what, traces] : sheet_.suspects)
      consider({what, without(traces, without(traces, best_.edges))}, any_gain);
  }

  void consider(Omission omission, double least_gain) {
    if (omission.traces.empty() || omission.traces.size() == best_.edges.size()) return;
    Selection selection = omitting(std::move(omission));
    // Where nothing lines up either way, the suspicion is all that there is to go by.
    const bool undecided = view_count(best_.layout) < 2 && view_count(selection.layout) < 2 &&
                           5 * selection.edges.size() > best_.edges.size() &&
                           !is_closed(best_.layout);
    if (gain(selection) >= least_gain || undecided) {
      adopt(std::move(selection));
    } else if (gain(selection) > gain_of_runner_up) {
      runners_up_.push_back(std::move(selection));
    }
  }

  // The corners of a real polygon show in the other views, which an arc would then match less well.
  void consider_arcs() {
    Selection selection{sheet_.rounded, best_.omissions, lay_out(sheet_.rounded, sheet_)};
    if (gain(selection) < no_loss) return;
    best_.layout.summary = "polygons as drawn";
    runners_up_.push_back(std::exchange(best_, std::move(selection)));
  }

  // A part may well be drawn on a layer called `Frame` or `Construction`.
  void restore_annotations() {
    for (std::size_t i = 0; i < sheet_.annotations.size(); ++i) {
      Selection selection{sheet_.edges, sheet_.annotations};
      const Traces& restored = sheet_.annotations[i].traces;
      selection.edges.insert(selection.edges.end(), restored.begin(), restored.end());
      selection.omissions.erase(selection.omissions.begin() + static_cast<std::ptrdiff_t>(i));
      selection.layout = lay_out(selection.edges, sheet_);
      const std::size_t needed = !has_outlines(sheet_.edges)     ? 1
                                 : view_count(best_.layout) == 0 ? 2
                                                                 : 3;
      if (view_count(selection.layout) >= needed && gain(selection) > 1)
        best_ = std::move(selection);
    }
  }

  // So may a feature on a layer called `Logo` or `Guide`. Its lines lie within two views or more,
  // and none ends in the open. The reading without it stays as the next to try.
  void restore_features() {
    constexpr std::size_t most_layers = 12;
    std::map<std::string_view, Traces> layers;
    std::map<std::string_view, std::set<const Seat*>> seen_in;
    for (const Omission& annotation : sheet_.annotations) {
      for (const Trace* trace : annotation.traces) {
        for (const Seat& seat : best_.layout.arrangement.seats) {
          if (!seat.view.holds(trace->box, sheet_.tolerances.reach)) continue;
          layers[trace->mark.layer].push_back(trace);
          seen_in[trace->mark.layer].insert(&seat);
          break;
        }
      }
    }
    std::erase_if(layers, [&](const auto& entry) { return seen_in[entry.first].size() < 2; });
    if (layers.size() > most_layers) return;
    for (const auto& [layer, inside] : layers) {
      budget_.check();
      const Traces restored = without(inside, best_.edges);
      Selection selection{best_.edges, best_.omissions};
      selection.edges.insert(selection.edges.end(), restored.begin(), restored.end());
      for (Omission& omission : selection.omissions)
        omission.traces = without(omission.traces, restored);
      selection.layout = lay_out(selection.edges, sheet_);
      if (restored.empty() || view_count(selection.layout) != view_count(best_.layout) ||
          !is_closed(selection.layout))
        continue;
      best_.layout.summary = "without the layer " + excerpt(layer);
      runners_up_.insert(runners_up_.begin(), std::exchange(best_, std::move(selection)));
    }
  }

  // An edge of the part never stands out from the views, nor ends in the open.
  [[nodiscard]] bool are_strays(const Traces& traces, const Layout& layout) const {
    const double reach = sheet_.tolerances.reach;
    // Without its outline, the holes of a plate would pass for views.
    const Cluster largest = connected_pieces(traces, reach).front();
    if (largest.free_ends == 0 && largest.holds(box_of(lines_in_views(layout)), reach))
      return false;
    const TraceIndex index(best_.edges);
    const auto strays = std::ranges::count_if(traces, [&](const Trace* trace) {
      const auto holds = [&](const Seat& seat) { return seat.view.holds(trace->box, reach); };
      const auto is_open = [&](const Vec2& end) { return index.is_free(*trace, end, reach); };
      return std::ranges::none_of(layout.arrangement.seats, holds) ||
             std::ranges::any_of(trace->ends(), is_open);
    });

    const auto is_view = [&](const Seat& seat) {
      return seat.view.closedness() > mostly_closed && has_outlines(seat.view.traces);
    };
    return 2 * static_cast<std::size_t>(strays) >= traces.size() &&
           std::ranges::all_of(layout.arrangement.seats, is_view);
  }

  // Projectors and boxes round views have no cues, but usually a style of their own.
  bool drop_a_style() {
    constexpr std::size_t most_styles = 12;
    std::map<std::array<std::string_view, 3>, Traces> styles;
    for (const bool by_layer : {true, false}) {  // An SVG file may have a group for each line.
      styles.clear();
      for (const Trace* trace : best_.edges) {
        const Mark& mark = trace->mark;
        styles[{by_layer ? std::string_view(mark.layer) : "", mark.linetype, mark.pen}].push_back(
            trace);
      }
      if (styles.size() <= most_styles) break;
    }
    if (styles.size() < 2 || styles.size() > most_styles) return false;
    std::optional<Selection> winner;
    for (const auto& [style, traces] : styles) {
      const std::string layer = style[0].empty() ? "" : " on layer " + excerpt(style[0]);
      Selection selection = omitting({"stray lines of one style" + layer, traces});
      // Hidden lines belong to the part unless they tie the views together.
      const bool hidden = traces.front()->mark.kind == LineKind::hidden;
      if (hidden && view_count(selection.layout) <= view_count(best_.layout)) continue;
      if (gain(selection) > (winner ? gain(*winner) : clear_gain) &&
          are_strays(traces, selection.layout)) {
        winner = std::move(selection);
      }
    }
    if (!winner) return false;
    adopt(std::move(*winner));
    return true;
  }

  // Dimensions and leaders of any style end in the open and stand out from the views. One such
  // line alone, or any inside a view, may be a fault in the drawing, and is kept to be named.
  void drop_whiskers() {
    Traces whiskers = find_whiskers(best_.edges, sheet_.tolerances);
    if (whiskers.size() < 2) return;
    const Layout core = lay_out(without(best_.edges, whiskers), sheet_);
    if (view_count(core) < std::max<std::size_t>(view_count(best_.layout), 2) ||
        !core.arrangement.exact)
      return;
    std::erase_if(whiskers, [&](const Trace* trace) {
      return std::ranges::any_of(core.arrangement.seats, [&](const Seat& seat) {
        return grown(seat.view.box, sheet_.tolerances.reach).contains(trace->box);
      });
    });
    if (whiskers.size() < 2) return;
    Selection selection = omitting({"open lines that stand out from the views", whiskers});
    if (gain(selection) > clear_gain) adopt(std::move(selection));
  }

  // Whether there is one view, with a centre line through its middle as a turned part has.
  [[nodiscard]] bool is_about_an_axis() const {
    return view_count(best_.layout) == 1 &&
           std::ranges::any_of(sheet_.centres, [&](const Trace* centre) {
             const Vec2 middle = best_.layout.arrangement.seats.front().view.box.center();
             return distance_to(centre->mark.shape, middle) <= sheet_.tolerances.reach;
           });
  }

  // Cutting one view in two gives open outlines or a pair; three closed views are no accident.
  void drop_bridges() {
    constexpr std::size_t most_lines = 5000;
    if (best_.edges.size() > most_lines || is_about_an_axis()) return;
    std::optional<Selection> winner;
    for (Traces& bridges : find_bridges(best_.edges, sheet_.tolerances)) {
      Selection selection = omitting({std::string(aside_construction), std::move(bridges)});
      const Layout& layout = selection.layout;
      if (view_count(layout) < 3 || !layout.arrangement.exact || !is_closed(layout) ||
          !is_one_style(selection.omissions.back().traces))
        continue;
      if (gain(selection) > (winner ? gain(*winner) : 1)) winner = std::move(selection);
    }
    if (winner) adopt(std::move(*winner));
  }

  const SortedSheet& sheet_;
  const Budget& budget_;
  Selection best_;
  std::vector<Selection> runners_up_;
};

}  // namespace

std::vector<Layout> find_layouts(const SortedSheet& sheet, const Budget& budget) {
  return LayoutFinder(sheet, budget).find();
}

}  // namespace wm::io::detail
