#include "sheet/sorted_sheet.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "sheet/breaks.hpp"
#include "sheet/broken_out.hpp"
#include "sheet/dashes.hpp"
#include "sheet/facets.hpp"
#include "sheet/furniture.hpp"
#include "sheet/hatching.hpp"
#include "sheet/ink.hpp"
#include "sheet/projection_symbol.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

// Lines closer than this share of the sheet's size cannot be told apart on paper.
constexpr double reach_share = 5e-4;
// Millimetres. The same on a printed sheet: three steps of a printer's grid.
constexpr double printed_reach = 0.13;
// Of the sheet's size. A larger cone with its two circles is the part.
constexpr double largest_symbol = 0.12;

// What holds for every line with one layer and linetype.
struct Verdict {
  bool ignored = false;
  bool hatching = false;
  std::optional<LineKind> ruled;
  std::optional<LineKind> named;
  std::string_view annotation;
};

Verdict judge_names(const Mark& mark, const ReadOptions& options) {
  Verdict verdict;
  const bool chosen = layer_matches(options.layers, mark.layer);
  verdict.ignored =
      (!options.layers.empty() && !chosen) || layer_matches(options.ignored_layers, mark.layer);
  for (const KindRule& rule : options.kinds) {
    if (layer_matches({&rule.name, 1}, mark.layer) || matches(rule.name, mark.linetype)) {
      verdict.ruled = rule.kind;
      return verdict;
    }
  }
  verdict.named = kind_named_by_layer(mark.layer);
  verdict.hatching = names_hatching(mark.layer);
  if (!chosen) verdict.annotation = annotation_named_by_layer(mark.layer).value_or("");
  return verdict;
}

LineKind kind_by(const Verdict& verdict, const Mark& mark) {
  if (mark.linetype == filled_linetype && mark.kind == LineKind::construction) return mark.kind;
  if (verdict.ruled) return *verdict.ruled;
  // Uneven dashes look like a centre line's, but a layer of hidden lines knows better.
  const bool decides = verdict.named == LineKind::centre || mark.kind == LineKind::visible ||
                       (verdict.named == LineKind::hidden && mark.kind == LineKind::centre &&
                        kind_named_by_linetype(mark.linetype) != LineKind::centre);
  return verdict.named && decides ? *verdict.named : mark.kind;
}

// The size of the box that holds nine tenths of the lines, so that strays do not count.
double typical_size(const std::vector<Box2>& boxes) {
  if (boxes.empty()) return 1;
  const auto nth = [](std::vector<double>& values, std::size_t n) {
    std::ranges::nth_element(values, values.begin() + static_cast<std::ptrdiff_t>(n));
    return values[n];
  };
  Vec2 sizes;
  for (const int axis : {0, 1}) {
    std::vector<double> values;
    for (const Box2& box : boxes) values.insert(values.end(), {box.min()[axis], box.max()[axis]});
    const std::size_t strays = values.size() / 20;
    sizes[axis] = nth(values, values.size() - 1 - strays) - nth(values, strays);
  }
  std::vector<double> lengths;
  lengths.reserve(boxes.size());
  for (const Box2& box : boxes) lengths.push_back(-box.diagonal().norm());
  const double size =
      std::max(sizes.norm(), -nth(lengths, std::min<std::size_t>(3, boxes.size() - 1)));
  return size > 1e-30 ? size : 1;
}

// A sheet drawn without snapping has gaps at most of its corners, and needs a longer reach.
void widen_reach(const Traces& edges, Tolerances& tolerances) {
  const TraceIndex index(edges);
  const std::size_t stride = edges.size() / 200 + 1;
  std::vector<double> gaps;
  std::size_t ends = 0;
  for (std::size_t i = 0; i < edges.size(); i += stride) {
    for (const Vec2& end : edges[i]->ends()) {
      ++ends;
      const std::optional<double> gap = index.gap(*edges[i], end, 8 * tolerances.reach);
      if (gap > tolerances.reach / 8) gaps.push_back(*gap);
    }
  }
  if (5 * gaps.size() <= 2 * ends) return;
  std::ranges::sort(gaps);
  tolerances.reach = std::max(tolerances.reach, 2 * gaps[gaps.size() * 9 / 10]);
}

class LineSorter {
public:
  LineSorter(const Sheet& sheet, const ReadOptions& options) : sheet_(sheet), options_(options) {
    sorted_.hatches = sheet.hatches;
    sorted_.labels = sheet.labels;
    sorted_.paper = sheet.paper;
    sorted_.set_aside = sheet.set_aside;
  }

  SortedSheet sort() {
    measure();
    for (const Mark& mark : sheet_.marks) add(mark);
    set_aside(sorted_.set_aside, aside_filled, sorted_.fills);
    tell_of_names();
    put_aside(aside_filled, find_scribbles(sorted_.edges, sorted_.tolerances));
    take_furniture();
    Cues cues = take_cutting_lines();
    take_breaks();
    set_aside(sorted_.set_aside, aside_construction, constructions_);
    // The two halves of a dimension line, with the figure between them, are no dashes.
    Traces dimensions;
    std::ranges::copy_if(sorted_.edges, std::back_inserter(dimensions), [&](const Trace* trace) {
      return cues.has(trace, Cue::solid_arrow) || cues.has(trace, Cue::extension);
    });
    sorted_.edges = without(sorted_.edges, dimensions);
    take_dashes();
    take_hatching();
    if (!sorted_.is_printed()) widen_reach(sorted_.edges, sorted_.tolerances);
    Tolerances& tolerances = sorted_.tolerances;
    tolerances.reach = std::max(tolerances.reach, options_.tolerance.value_or(0));
    sorted_.edges.insert(sorted_.edges.end(), dimensions.begin(), dimensions.end());
    judge_ink(sorted_, std::move(cues));
    if (!sorted_.is_printed())
      sorted_.rounded = round_facets(sorted_.edges, sorted_.store, tolerances);
    return std::move(sorted_);
  }

private:
  void take_breaks() {
    Traces others = without(possible_edges(), sorted_.edges);
    for (const Traces* more : {&sorted_.centres, &constructions_})
      others.insert(others.end(), more->begin(), more->end());
    put_aside("break lines", join_breaks(sorted_.edges, others, sorted_.store, sorted_.tolerances));
  }

  void take_dashes() {
    const Tolerances& tolerances = sorted_.tolerances;
    // A program prints all its broken lines in one way: with a pattern, or dash by dash, and then
    // perhaps on layers that name them.
    if (sorted_.is_printed()) {
      const auto has_pattern = [](const Mark& mark) {
        return !mark.filled && !mark.linetype.empty();
      };
      if (std::ranges::any_of(sheet_.marks, has_pattern)) return;
    }
    bend_dashes(sorted_.edges, sorted_.store, tolerances);
    if (sorted_.is_printed()) {
      const bool named = !sorted_.centres.empty();
      bend_dashes(sorted_.centres, sorted_.store, tolerances);
      join_dashes(sorted_.centres, sorted_.store, tolerances, LineKind::centre);
      if (join_dashes(sorted_.edges, sorted_.store, tolerances, LineKind::hidden) > 0 || named)
        return;
    }
    const std::size_t runs = join_dashes(sorted_.edges, sorted_.store, tolerances);
    sorted_.had_dashes = runs > 0;
    if (runs == 0) return;
    sorted_.notes.push_back("Dashes drawn one by one were joined into " + counted(runs, "line") +
                            ".");
    const auto is_centre = [](const Trace* trace) { return trace->mark.kind == LineKind::centre; };
    std::ranges::copy_if(sorted_.edges, std::back_inserter(sorted_.centres), is_centre);
    std::erase_if(sorted_.edges, is_centre);
  }

  // Takes lines out of every list.
  void put_aside(std::string_view what, const Traces& traces) {
    set_aside(sorted_.set_aside, what, without(traces, sorted_.fills));
    for (Traces* list : {&sorted_.edges, &sorted_.centres, &sorted_.fills, &constructions_})
      *list = without(*list, traces);
    for (Omission& annotation : sorted_.annotations)
      annotation.traces = without(annotation.traces, traces);
  }

  // The edges, and the lines that only a layer's name speaks against.
  [[nodiscard]] Traces possible_edges() const {
    Traces lines = sorted_.edges;
    for (const Omission& annotation : sorted_.annotations)
      lines.insert(lines.end(), annotation.traces.begin(), annotation.traces.end());
    std::erase_if(lines, [](const Trace* trace) { return trace->fixed; });
    return lines;
  }

  void take_furniture() {
    const Tolerances& tolerances = sorted_.tolerances;
    const Traces lines = possible_edges();
    Traces others = sorted_.centres;
    others.insert(others.end(), sorted_.fills.begin(), sorted_.fills.end());
    const Traces furniture =
        find_furniture(lines, others, sorted_.labels, sorted_.paper, tolerances);
    std::optional<ProjectionSymbol> symbol = find_projection_symbol(furniture, tolerances);
    put_aside(aside_frame, furniture);
    sorted_.unframed = !furniture.empty();
    if (!symbol) {
      const Traces rest = without(lines, furniture);
      symbol = find_projection_symbol(rest, tolerances);
      if (!symbol) return;
      // It stands alone, and is small beside the views.
      Traces inside;
      for (const Trace* trace : rest) {
        if (symbol->box.contains(trace->box)) inside.push_back(trace);
      }
      const Box2 own = grown(box_of(inside), tolerances.reach);
      const Traces outside = without(rest, inside);
      const auto touches = [&](const Trace* trace) { return trace->box.intersects(own); };
      if (outside.empty() || std::ranges::any_of(outside, touches) ||
          own.diagonal().norm() > largest_symbol * box_of(rest).diagonal().norm())
        return;
      put_aside("projection symbol", inside);
    }
    sorted_.symbol = symbol->angle;
  }

  const Verdict& verdict_on(const Mark& mark) {
    const auto [entry, added] = verdicts_.try_emplace({mark.layer, mark.linetype});
    if (added) entry->second = judge_names(mark, options_);
    return entry->second;
  }

  void tell_of_names() {
    for (const std::string_view layer : centres_by_name_) {
      sorted_.notes.push_back("The lines on layer " + excerpt(layer) +
                              " were taken for centre lines, by that name.");
    }
    const auto check = [&](const std::string& name, bool or_linetype) {
      const auto is_named = [&](const auto& entry) {
        return layer_matches({&name, 1}, entry.first.first) ||
               (or_linetype && matches(name, entry.first.second));
      };
      if (std::ranges::none_of(verdicts_, is_named))
        sorted_.warnings.push_back("No line that was read has a layer " +
                                   std::string(or_linetype ? "or linetype " : "") + "called " +
                                   excerpt(name) + ".");
    };
    for (const std::string& name : options_.layers) check(name, false);
    for (const std::string& name : options_.ignored_layers) check(name, false);
    for (const KindRule& rule : options_.kinds) check(rule.name, true);
  }

  void measure() {
    std::vector<Box2> edges;
    std::vector<Box2> others;
    for (const Mark& mark : sheet_.marks) {
      check_shape(mark.shape, sheet_.file, mark.source);
      const Verdict& verdict = verdict_on(mark);
      const bool edge = !verdict.ignored && verdict.annotation.empty() &&
                        kind_by(verdict, mark) != LineKind::construction;
      (edge ? edges : others).push_back(rough_bounds(mark.shape));
    }
    for (const Hatch& hatch : sheet_.hatches) {
      for (const Shape& shape : shapes_of(hatch.lines, hatch.curves))
        check_shape(shape, sheet_.file, "a hatch");
    }
    if (sorted_.is_printed()) {
      sorted_.tolerances = Tolerances(sheet_.paper.diagonal().norm(), printed_reach / 2);
      return;
    }
    const double size = typical_size(edges.empty() ? others : edges);
    sorted_.tolerances = Tolerances(size, reach_share * size / 2);
  }

  void add(const Mark& original) {
    options_.budget.check();
    const Verdict& verdict = verdict_on(original);
    const auto* curve = std::get_if<CurveShape>(&original.shape);
    for (Shape& shape : curve != nullptr ? simplest(*curve, 1e-8 * sorted_.tolerances.size)
                                         : std::vector<Shape>{original.shape}) {
      Mark mark = original;
      mark.shape = std::move(shape);
      mark.kind = kind_by(verdict, original);
      if (mark.kind == LineKind::centre && original.kind != mark.kind && !verdict.ruled &&
          !verdict.ignored)
        centres_by_name_.insert(original.layer);
      mark.switched_off = mark.switched_off && options_.layers.empty();
      Trace& trace = sorted_.store.emplace_back(std::move(mark), sorted_.tolerances);
      trace.fixed = verdict.ruled.has_value();
      points_ += trace.path.size();
      if (points_ / 8 > options_.limits.entities) {
        throw UnsupportedError(sheet_.file, "",
                               "its curves are too many or too intricate for the limit of " +
                                   std::to_string(options_.limits.entities) + " entities");
      }
      if (trace.size() > 1e-12 * sorted_.tolerances.size) file(trace, verdict);
    }
  }

  void file(const Trace& trace, const Verdict& verdict) {
    const LineKind kind = trace.mark.kind;
    if (verdict.ignored) {
      set_aside(sorted_.set_aside, "ignored layers", {&trace});
    } else if (kind == LineKind::construction && trace.mark.linetype == filled_linetype) {
      sorted_.fills.push_back(&trace);
    } else if (kind == LineKind::construction) {
      constructions_.push_back(&trace);
    } else if (kind == LineKind::centre) {
      sorted_.centres.push_back(&trace);
    } else if (verdict.hatching) {
      sorted_.strokes.push_back(&trace);
    } else if (!verdict.annotation.empty()) {
      auto& list = sorted_.annotations;
      const auto found = std::ranges::find(list, verdict.annotation, &Omission::what);
      (found != list.end() ? *found : list.emplace_back(Omission{std::string(verdict.annotation)}))
          .traces.push_back(&trace);
    } else {
      sorted_.edges.push_back(&trace);
    }
  }

  // Returns the cues of the other arrows.
  Cues take_cutting_lines() {
    const Tolerances& tolerances = sorted_.tolerances;
    Traces lines = possible_edges();
    for (const Traces* more : {&sorted_.centres, &constructions_})
      std::ranges::remove_copy_if(*more, std::back_inserter(lines), &Trace::fixed);
    const std::vector<Arrow> arrows = find_arrows(lines, sorted_.fills, tolerances);
    sorted_.cutting_lines = find_cutting_lines(arrows, lines, sorted_.labels, tolerances);
    for (const CuttingLine& line : sorted_.cutting_lines) put_aside("cutting lines", line.traces);
    Cues cues;
    add_dimension_cues(arrows, sorted_.edges, tolerances, cues);
    return cues;
  }

  void take_hatching() {
    const Traces found = find_hatching(sorted_.edges, sorted_.tolerances);
    sorted_.edges = without(sorted_.edges, found);
    sorted_.strokes.insert(sorted_.strokes.end(), found.begin(), found.end());
    set_aside(sorted_.set_aside, "hatching", sorted_.strokes);
    Traces pieces;
    sorted_.cut_borders = find_cut_borders(possible_edges(), sorted_.strokes, sorted_.store,
                                           sorted_.tolerances, pieces);
    put_aside("borders of broken-out sections", pieces);
    for (const Trace* stroke : sorted_.strokes) sorted_.hatched.emplace_back(stroke->box.center());
    for (const Hatch& hatch : sorted_.hatches) {
      const Box2 box = bounds(View{.lines = hatch.lines, .curves = hatch.curves});
      if (!box.isEmpty()) sorted_.hatched.emplace_back(box.center());
    }
  }

  const Sheet& sheet_;
  const ReadOptions& options_;
  SortedSheet sorted_;
  Traces constructions_;
  std::set<std::string_view> centres_by_name_;
  std::size_t points_ = 0;
  std::map<std::pair<std::string_view, std::string_view>, Verdict> verdicts_;
};

}  // namespace

bool SortedSheet::is_hatched(const Box2& box) const {
  return std::ranges::any_of(hatched, [&](const Vec2& point) { return box.contains(point); });
}

bool SortedSheet::is_marked(const Box2& box) const {
  return std::ranges::any_of(cutting_lines, [&](const CuttingLine& line) {
    Box2 span;
    for (const Vec2& point : line.path) span.extend(point);
    return span.intersects(box) && !box.contains(span);
  });
}

SortedSheet sort_lines(const Sheet& sheet, const ReadOptions& options) {
  return LineSorter(sheet, options).sort();
}

}  // namespace wm::io::detail
