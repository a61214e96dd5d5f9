#include "sheet/hatching.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "sheet/cells.hpp"
#include "sheet/clusters.hpp"

namespace wm::io::detail {
namespace {

// Rows in step that make hatching: of a pen of its own, and of the pen of the lines it ends on.
constexpr std::size_t fewest_rows = 3;
constexpr std::size_t fewest_rows_in_one_pen = 7;
constexpr std::size_t fewest_diagonal_rows = 5;
// Of the sheet's size.
constexpr double widest_spacing = 0.06;
// Of the spacing: how evenly the strokes lie.
constexpr double spacing_error = 0.03;
// Radians. Hatching is never level or upright, so that it cannot be taken for edges.
constexpr double least_slope = 0.15;
constexpr std::size_t most_slopes = 8;
// In widths of the pen. Closer strokes are how a plotter fills a shape.
constexpr double closest_spacing = 1.5;

// Strokes on one straight line.
struct StrokeRow {
  double offset = 0;
  Traces strokes;
};

// The lines of one style and slope in one connected piece of the sheet.
struct StrokeFamily {
  Vec2 along = Vec2::UnitX();
  Traces strokes;
};

class HatchingFinder {
public:
  HatchingFinder(const Traces& edges, const Tolerances& tolerances)
      : edges_(edges), tolerances_(tolerances), index_(edges) {
    for (const Trace* edge : edges) thinnest_ = std::min(thinnest_, edge->mark.width);
  }

  Traces find() {
    std::vector<StrokeFamily> rest;
    for (const Cluster& piece : connected_pieces(edges_, tolerances_.reach)) {
      std::map<Style, Traces> styles;
      for (const Trace* trace : piece.traces) {
        if (may_be_stroke(*trace)) styles[style_of(*trace)].push_back(trace);
      }
      for (auto& [style, strokes] : styles) {
        for (StrokeFamily& family : by_slope(std::move(strokes))) {
          if (!take_even_rows(family)) rest.push_back(std::move(family));
        }
      }
    }
    // A small region has too few strokes to show a pattern, but they are like the others.
    for (const StrokeFamily& family : rest) {
      for (const Trace* stroke : family.strokes) {
        const auto is_like = [&](const auto& pattern) {
          return pattern.first == style_of(*stroke) && is_parallel(*stroke, pattern.second);
        };
        if ((std::ranges::any_of(patterns_, is_like) ||
             (family.strokes.size() > 1 && is_thin_diagonal(*stroke))) &&
            ends_on_another_pen(*stroke))
          found_.push_back(stroke);
      }
    }
    add_strokes_between_corners();
    return std::move(found_);
  }

private:
  // A stroke that runs from corner to corner looks like a tangent edge, but lies among its like.
  void add_strokes_between_corners() {
    const Traces strokes = found_;
    for (const Trace* line : without(edges_, strokes)) {
      const auto is_like = [&](const auto& pattern) {
        return pattern.first == style_of(*line) && is_parallel(*line, pattern.second);
      };
      const auto is_beside = [&](const Trace* stroke) {
        return stroke->box.exteriorDistance(line->box) <= widest_spacing * tolerances_.size;
      };
      if (line->line() != nullptr && line->mark.kind == LineKind::visible && !line->fixed &&
          std::ranges::any_of(patterns_, is_like) && ends_on_another_pen(*line) &&
          std::ranges::any_of(strokes, is_beside))
        found_.push_back(line);
    }
  }

  // An edge meets other edges at their ends; a stroke does so only by chance.
  [[nodiscard]] bool may_be_stroke(const Trace& trace) const {
    if (trace.line() == nullptr || trace.mark.kind != LineKind::visible || trace.fixed ||
        trace.direction().cwiseAbs().minCoeff() < least_slope)
      return false;
    const auto at_corner = [&](const Vec2& end) {
      return std::ranges::any_of(index_.near(end, tolerances_.reach), [&](Index i) {
        const Trace& other = *edges_[i];
        const double gap = (other.end_away_from(other.end_away_from(end)) - end).norm();
        return other.mark.width > trace.mark.width
                   ? gap <= tolerances_.reach / 2
                   : &other != &trace && style_of(other) == style_of(trace) &&
                         gap <= tolerances_.reach / 8;
      });
    };
    return !std::ranges::all_of(trace.path, at_corner);
  }

  [[nodiscard]] static bool is_diagonal(const Vec2& along) {
    return std::abs(std::abs(along.x()) - std::abs(along.y())) <= spacing_error;
  }

  // At the usual slope, from one thicker line to another: no pattern is needed.
  [[nodiscard]] bool is_thin_diagonal(const Trace& stroke) const {
    return stroke.mark.width > 0 && is_diagonal(stroke.direction()) &&
           std::ranges::all_of(stroke.path, [&](const Vec2& end) {
             return std::ranges::any_of(index_.near(end, tolerances_.reach), [&](Index i) {
               return edges_[i]->mark.width > stroke.mark.width;
             });
           });
  }

  [[nodiscard]] bool ends_on_another_pen(const Trace& stroke) const {
    return std::ranges::all_of(stroke.path, [&](const Vec2& end) {
      return std::ranges::any_of(index_.near(end, tolerances_.reach), [&](Index i) {
        const double width = edges_[i]->mark.width;
        return style_of(*edges_[i]) != style_of(stroke) &&
               (width == 0 || width >= stroke.mark.width) &&
               edges_[i]->mark.kind == LineKind::visible;
      });
    });
  }

  [[nodiscard]] bool is_parallel(const Trace& stroke, const Vec2& along) const {
    return std::abs(cross(along, stroke.path[1] - stroke.path[0])) <=
           tolerances_.reach / 2 + spacing_error / 3 * stroke.size();
  }

  [[nodiscard]] std::vector<StrokeFamily> by_slope(Traces strokes) const {
    std::ranges::stable_sort(strokes, std::greater{}, &Trace::size);
    std::vector<StrokeFamily> families;
    for (const Trace* stroke : strokes) {
      const auto family = std::ranges::find_if(
          families, [&](const StrokeFamily& known) { return is_parallel(*stroke, known.along); });
      if (family != families.end()) {
        family->strokes.push_back(stroke);
      } else if (families.size() < most_slopes * most_slopes) {
        families.push_back({stroke->direction(), {stroke}});
      }
    }
    return families;
  }

  [[nodiscard]] std::vector<StrokeRow> rows_of(StrokeFamily family) const {
    const auto offset = [&](const Trace* trace) {
      return cross(family.along, trace->box.center());
    };
    std::ranges::stable_sort(family.strokes, {}, offset);
    std::vector<StrokeRow> rows;
    for (const Trace* stroke : family.strokes) {
      if (rows.empty() || offset(stroke) - rows.back().offset > tolerances_.reach)
        rows.push_back({offset(stroke)});
      rows.back().strokes.push_back(stroke);
    }
    return rows;
  }

  // The rows that have another at this distance.
  [[nodiscard]] std::vector<const StrokeRow*> in_step(const std::vector<StrokeRow>& rows,
                                                      double period) const {
    const double error = std::max(spacing_error * period, tolerances_.reach / 2);
    std::vector<const StrokeRow*> result;
    for (const StrokeRow& row : rows) {
      const auto has_row_at = [&](double step) {
        const auto next =
            std::ranges::lower_bound(rows, row.offset + step - error, {}, &StrokeRow::offset);
        return next != rows.end() && next->offset <= row.offset + step + error;
      };
      if (has_row_at(period) || has_row_at(-period)) result.push_back(&row);
    }
    return result;
  }

  // A pattern repeats with every line or, as that for steel does, with every second one.
  bool take_even_rows(const StrokeFamily& family) {
    if (family.strokes.size() < fewest_rows) return false;
    const auto apart = std::ranges::count_if(
        family.strokes, [&](const Trace* stroke) { return ends_on_another_pen(*stroke); });
    const bool own_pen = 2 * static_cast<std::size_t>(apart) > family.strokes.size();
    // Where there is a thinner pen than the outline's, hatching has it.
    const double width = family.strokes.front()->mark.width;
    if (!own_pen && thinnest_ > 0 && width > thinnest_) return false;
    const std::size_t fewest = own_pen                     ? fewest_rows
                               : is_diagonal(family.along) ? fewest_diagonal_rows
                                                           : fewest_rows_in_one_pen;
    const std::vector<StrokeRow> rows = rows_of(family);
    std::vector<const StrokeRow*> best;
    for (const std::size_t stride : {1U, 2U}) {
      std::vector<double> steps;
      for (std::size_t i = stride; i < rows.size(); ++i)
        steps.push_back(rows[i].offset - rows[i - stride].offset);
      if (steps.size() + 1 < fewest) continue;
      std::ranges::sort(steps);
      const double period = steps[(steps.size() - 1) / 2];
      std::vector<const StrokeRow*> even = in_step(rows, period);
      if (period <= widest_spacing * tolerances_.size && period >= closest_spacing * width &&
          even.size() > best.size())
        best = std::move(even);
    }
    if (best.size() < fewest || 2 * best.size() < rows.size()) return false;
    for (const StrokeRow& row : rows) {
      const bool even = std::ranges::binary_search(best, &row);
      std::ranges::copy_if(row.strokes, std::back_inserter(found_), [&](const Trace* stroke) {
        return even || (own_pen && ends_on_another_pen(*stroke));
      });
    }
    if (own_pen) patterns_.emplace_back(style_of(*family.strokes.front()), family.along);
    return true;
  }

  const Traces& edges_;
  Tolerances tolerances_;
  TraceIndex index_;
  double thinnest_ = HUGE_VAL;
  std::vector<std::pair<Style, Vec2>> patterns_;
  Traces found_;
};

}  // namespace

Traces find_hatching(const Traces& edges, const Tolerances& tolerances) {
  return HatchingFinder(edges, tolerances).find();
}

std::optional<Hatch> hatch_filled_by(const Traces& strokes, const Traces& view,
                                     const Traces& centres, Tolerance tolerance) {
  const Box2 box = box_of(view);
  Traces own;
  std::ranges::copy_if(strokes, std::back_inserter(own),
                       [&](const Trace* stroke) { return box.contains(stroke->box.center()); });
  if (own.empty()) return std::nullopt;
  Traces walls = view;
  std::erase_if(walls, [](const Trace* trace) { return trace->mark.kind == LineKind::hidden; });
  const Traces edges = walls;
  const TraceIndex index(edges);
  std::vector<Vec2> loose_ends;
  for (const Trace* stroke : own) {
    std::ranges::copy_if(stroke->ends(), std::back_inserter(loose_ends),
                         [&](const Vec2& end) { return index.near(end, 2 * tolerance).empty(); });
  }
  for (const Trace* centre : centres) {
    const auto is_on = [&](const Vec2& end) {
      return distance_to(centre->mark.shape, end) <= 2 * tolerance;
    };
    if (centre->line() != nullptr &&
        4 * std::ranges::count_if(loose_ends, is_on) > std::ssize(loose_ends))
      walls.push_back(centre);
  }
  const Cells cells(walls, tolerance);
  std::set<Index> filled;
  for (const Trace* stroke : own) {
    if (const std::optional<Index> cell =
            cells.at((stroke->path.front() + stroke->path.back()) / 2))
      filled.insert(*cell);
  }
  if (filled.empty()) return std::nullopt;
  return cells.outline_of(filled);
}

}  // namespace wm::io::detail
