// The two break lines of a gap are copies of one another, whatever their shape. So edges stop on
// the first, and go on from the second after one and the same distance.

#include "sheet/breaks.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace wm::io::detail {
namespace {

// Of the sheet's size.
constexpr double widest_break = 0.07;
// In reaches.
constexpr double narrowest_break = 4;
constexpr std::size_t most_break_pieces = 200;
constexpr std::size_t most_broken_lines = 4000;

// An edge that stops on a break line, and the one that goes on from the other.
struct Interruption {
  const Trace* before = nullptr;
  const Trace* after = nullptr;
  Vec2 from = Vec2::Zero();
  double gap = 0;
};

class BreakJoiner {
public:
  BreakJoiner(const Traces& lines, const Tolerances& tolerances)
      : lines_(lines), tolerances_(tolerances), index_(lines) {}

  // Those of one gap, for each gap.
  [[nodiscard]] std::vector<std::vector<Interruption>> gaps_along(int axis, const Traces& edges,
                                                                  Traces& breaks) const {
    const double reach = tolerances_.reach;
    const std::vector<Interruption> all = interruptions(axis, edges);
    std::vector<std::vector<Interruption>> gaps;
    std::set<const Trace*> joined;
    for (const Interruption& seed : all) {
      if (joined.contains(seed.before)) continue;
      const Vec2 step = seed.gap * Vec2::Unit(axis);
      const Traces first = break_line_at(seed.from, *seed.before);
      const Traces second = break_line_at(seed.from + step, *seed.after);
      if (!is_copy(first, second, step)) continue;
      std::vector<Interruption> gap;
      std::ranges::copy_if(all, std::back_inserter(gap), [&](const Interruption& other) {
        return std::abs(other.gap - seed.gap) <= 2 * reach && lies_on(other.from, first);
      });
      const auto [low, high] =
          std::ranges::minmax(gap, {}, [&](const Interruption& one) { return one.from[1 - axis]; });
      if (high.from[1 - axis] - low.from[1 - axis] <= reach) continue;
      for (const Interruption& one : gap) joined.insert(one.before);
      breaks.insert(breaks.end(), first.begin(), first.end());
      breaks.insert(breaks.end(), second.begin(), second.end());
      gaps.push_back(std::move(gap));
    }
    return gaps;
  }

private:
  [[nodiscard]] std::vector<Interruption> interruptions(int axis, const Traces& edges) const {
    const double reach = tolerances_.reach;
    Traces along;
    std::ranges::copy_if(edges, std::back_inserter(along), [&](const Trace* trace) {
      return trace->runs_along(axis, reach) && !trace->fixed;
    });
    if (along.size() > most_broken_lines) return {};
    const auto place = [&](const Trace* trace) { return trace->box.center()[1 - axis]; };
    std::ranges::stable_sort(along, {}, place);
    std::vector<Interruption> found;
    for (const Trace* line : along) {
      Interruption nearest{line, nullptr, line->end_away_from(line->box.min()),
                           widest_break * tolerances_.size};
      for (auto next = std::ranges::lower_bound(along, place(line) - reach / 2, {}, place);
           next != along.end() && place(*next) <= place(line) + reach / 2; ++next) {
        const double gap = (*next)->box.min()[axis] - nearest.from[axis];
        if (gap > -reach && gap < nearest.gap && *next != line &&
            style_of(**next) == style_of(*line))
          nearest = {line, *next, nearest.from, gap};
      }
      if (nearest.after != nullptr && nearest.gap > narrowest_break * reach)
        found.push_back(nearest);
    }
    return found;
  }

  // It is thinner than the edge, or dashed; an edge meets no other edge there.
  [[nodiscard]] Traces break_line_at(const Vec2& point, const Trace& edge) const {
    if (edge.mark.kind != LineKind::visible) return {};
    Traces chain;
    for (const Index i : index_.near(point, tolerances_.reach)) {
      const Trace& other = *lines_[i];
      if (&other == &edge ||
          (other.line() != nullptr && std::abs(other.direction().dot(edge.direction())) > 0.999))
        continue;
      if (style_of(other) == style_of(edge) ||
          (edge.mark.width > 0 && other.mark.width > edge.mark.width))
        return {};
      if (chain.empty()) chain.push_back(&other);
    }
    for (std::size_t k = 0; k < chain.size() && k < most_break_pieces; ++k) {
      for (const Vec2& end : chain[k]->ends()) {
        for (const Index i : index_.near(end, tolerances_.reach)) {
          const Trace* next = lines_[i];
          const auto meets = [&](const Vec2& own) {
            return (own - end).norm() <= tolerances_.reach;
          };
          if (style_of(*next) == style_of(*chain[0]) && std::ranges::any_of(next->ends(), meets) &&
              std::ranges::count(chain, next) == 0)
            chain.push_back(next);
        }
      }
    }
    // Unless its pen tells, it must bend, and stand out from the view.
    const bool bends = chain.size() > 1 || (chain.size() == 1 && chain[0]->line() == nullptr);
    const bool overshoots = std::ranges::any_of(chain, [&](const Trace* piece) {
      return std::ranges::any_of(piece->ends(), [&](const Vec2& end) {
        return index_.is_free(*piece, end, tolerances_.reach);
      });
    });
    return (bends && overshoots) || (!chain.empty() && chain[0]->mark.width < edge.mark.width)
               ? chain
               : Traces{};
  }

  [[nodiscard]] bool lies_on(const Vec2& point, const Traces& chain) const {
    return std::ranges::any_of(index_.near(point, 2 * tolerances_.reach),
                               [&](Index i) { return std::ranges::count(chain, lines_[i]) > 0; });
  }

  [[nodiscard]] bool is_copy(const Traces& first, const Traces& second, const Vec2& step) const {
    if (first.empty() || second.empty() || std::ranges::count(first, second.front()) > 0)
      return false;
    return std::ranges::all_of(first, [&](const Trace* piece) {
      return std::ranges::all_of(piece->path,
                                 [&](const Vec2& point) { return lies_on(point + step, second); });
    });
  }

  const Traces& lines_;
  Tolerances tolerances_;
  TraceIndex index_;
};

}  // namespace

Traces join_breaks(Traces& edges, const Traces& others, TraceStore& store,
                   const Tolerances& tolerances) {
  Traces lines = edges;
  lines.insert(lines.end(), others.begin(), others.end());
  const BreakJoiner joiner(lines, tolerances);
  Traces breaks;
  std::map<const Trace*, const Trace*> next;
  Traces later;
  for (const int axis : {0, 1}) {
    for (const std::vector<Interruption>& gap : joiner.gaps_along(axis, edges, breaks)) {
      for (const Interruption& one : gap) {
        next[one.before] = one.after;
        later.push_back(one.after);
      }
    }
  }
  edges = without(edges, later);
  for (const Trace*& edge : edges) {
    if (!next.contains(edge)) continue;
    const Trace* last = edge;
    while (next.contains(last)) last = next.at(last);
    Mark mark = edge->mark;
    mark.shape =
        Straight{edge->end_away_from(last->box.center()), last->end_away_from(edge->box.center())};
    edge = &store.emplace_back(std::move(mark), tolerances);
  }
  wm::detail::sort_unique(breaks);
  return breaks;
}

}  // namespace wm::io::detail
