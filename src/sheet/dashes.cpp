#include "sheet/dashes.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "sheet/carrier.hpp"

namespace wm::io::detail {
namespace {

bool has_carrier(const Trace& trace) {
  return trace.line() != nullptr || as_arc(trace.mark.shape) != nullptr;
}

double length_along(const Trace& trace) {
  const Arc* arc = as_arc(trace.mark.shape);
  return arc != nullptr ? arc->radius * arc->sweep : trace.size();
}

const Vec2& end_at(const Trace& trace, int side) {
  return side == 0 ? trace.path.front() : trace.path.back();
}

// A run of this many dashes tells what its pen is for.
constexpr std::size_t fewest_telling_dashes = 3;
// With fewer hidden dashes than one in this many, a pen is that of centre lines.
constexpr std::size_t rarest_hidden_dash = 5;

// A gap is at most this many times as long as the longest dash beside it.
constexpr double most_gap_to_dash = 2.5;
// Dashes, or gaps, of one pattern are equal to this share.
constexpr double pattern_variation = 0.05;
// Lines of one dash, or of one and a part, make a pattern if this many have one dash and one gap.
constexpr std::size_t fewest_short_lines = 2;
// Their dashes are shorter than this share of the sheet's size.
constexpr double longest_lone_dash = 0.06;

// The dashes that a pen has drawn in long runs.
struct PenRuns {
  std::size_t hidden = 0;
  std::size_t centre = 0;
};

// One end of a possible dash.
struct DashEnd {
  bool free = false;
  Index next = wm::detail::no_index;  // The dash that faces it across a gap.
  double gap = 0;
};

class DashJoiner {
public:
  DashJoiner(const Traces& traces, const Tolerances& tolerances, LineKind kind)
      : traces_(traces),
        kind_(kind),
        tolerances_(tolerances),
        slack_(tolerances.reach / 3),
        index_(traces),
        ends_(traces.size()) {
    for (Index i = 0; i < traces.size(); ++i) {
      if (const Arc* arc = as_arc(traces[i]->mark.shape);
          arc != nullptr && arc->sweep > full_turn / 5)
        centres_.push_back(arc->centre);
      const double radius =
          std::clamp(0.6 * traces[i]->size(), 0.04 * tolerances.size, 0.1 * tolerances.size);
      for (const int side : {0, 1}) {
        ends_[i][side].free = may_be_dash(i) && is_free(i, side);
        if (ends_[i][side].free) look_past(i, side, radius);
      }
    }
  }

  // Takes the usual dash and the widest gap from dashes that lie midway between two others or,
  // where all hidden lines are short, from pairs of equal dashes.
  bool find_pattern() {
    std::vector<double> gaps;
    std::vector<double> dashes;
    // A file that has dashed linetypes seldom draws dashes, and needs more evidence.
    const bool has_linetypes =
        kind_ == LineKind::visible && std::ranges::any_of(traces_, [](const Trace* trace) {
          return trace->mark.kind == LineKind::hidden;
        });
    for (const bool pairs : {false, true}) {
      for (Index i = 0; i < traces_.size(); ++i) {
        if (!(pairs ? is_one_of_a_pair(i) : is_midway(i))) continue;
        gaps.push_back(std::max(ends_[i][0].gap, ends_[i][1].gap));
        dashes.push_back(length_along(*traces_[i]));
      }
      if (!gaps.empty() || has_linetypes) break;
    }
    if (gaps.empty() && !has_linetypes) find_short_pattern(dashes, gaps);
    if (gaps.size() < (has_linetypes ? 4U : 1U)) return false;
    std::ranges::sort(gaps);
    std::ranges::sort(dashes);
    widest_gap_ = 1.5 * gaps[gaps.size() * 9 / 10];
    dash_ = dashes[dashes.size() / 2];
    link_past_crossings();
    return true;
  }

  [[nodiscard]] std::vector<std::vector<Index>> runs() const {
    wm::detail::DisjointSets sets(traces_.size());
    for (Index i = 0; i < traces_.size(); ++i) {
      for (const DashEnd& end : ends_[i]) {
        if (end.gap == 0 || end.gap > widest_gap_) continue;
        // A long line between two corners is an edge that the dashes merely lead up to.
        const bool loose = ends_[end.next][0].free || ends_[end.next][1].free;
        if (loose || length_along(*traces_[end.next]) <= 1.2 * dash_) sets.join(i, end.next);
      }
    }
    std::vector<std::vector<Index>> result = sets.sets();
    std::erase_if(result, [&](const std::vector<Index>& run) {
      const auto& [a, b] = ends_[run[0]];
      const double first = length_along(*traces_[run.front()]);
      if (run.size() == 1) return !(a.free || b.free) || first > 1.2 * dash_;
      // Two long pieces are a line that is broken for some text.
      return run.size() == 2 && std::min(first, length_along(*traces_[run.back()])) > 3 * dash_;
    });
    return result;
  }

  [[nodiscard]] Mark joined(const std::vector<Index>& run) const {
    Mark mark = traces_[run[0]]->mark;
    if (kind_ == LineKind::visible) mark.kind = is_chain(run) ? LineKind::centre : LineKind::hidden;
    if (const Arc* arc = as_arc(mark.shape)) {
      mark.shape = CurveShape(arc_through(*arc, run));
      return mark;
    }
    std::vector<Vec2> points;
    for (const Index i : run)
      points.insert(points.end(), traces_[i]->path.begin(), traces_[i]->path.end());
    const Carrier carrier(*traces_[run[0]]);
    const auto [from, to] = std::ranges::minmax(
        points, {}, [&](const Vec2& point) { return carrier.advance(points[0], point); });
    mark.shape = Straight{from, to};
    return mark;
  }

  // A pattern may stop in a gap, short of the line that it ends on. Returns whether either end
  // meets anything. `index` is of `all`, whose runs start at `first_run`.
  bool extend(const Trace& run, const Traces& all, const TraceIndex& index, std::size_t first_run,
              Shape& shape) const {
    if (run.ends().empty()) return true;
    const Carrier carrier(run);
    bool anchored = false;
    for (const int side : {0, 1}) {
      const Vec2& end = end_at(run, side);
      std::optional<double> nearest;
      for (const Index i : index.near(end, 1.5 * widest_gap_)) {
        const Trace& other = *all[i];
        if (&other == &run || other.mark.kind == LineKind::centre) continue;
        std::vector<Vec2> stops =
            has_carrier(other) ? carrier.meets(Carrier(other), slack_) : std::vector<Vec2>{};
        stops.insert(stops.end(), {other.path.front(), other.path.back()});
        if (distance_to(other.mark.shape, end) <= slack_ && !carrier.carries(other, slack_))
          stops.push_back(end);
        for (const Vec2& stop : stops) {
          const double ahead = side == 0 ? carrier.advance(stop, end) : carrier.advance(end, stop);
          const double miss = i >= first_run ? widest_gap_ : slack_;
          if (ahead < -slack_ || ahead > nearest.value_or(widest_gap_) ||
              carrier.offset(stop) > slack_)
            continue;
          if (distance_to(other.mark.shape, stop) <= miss) nearest = ahead;
        }
      }
      anchored = anchored || nearest;
      if (nearest > slack_) lengthen(shape, side, *nearest);
    }
    return anchored;
  }

  // A hidden line this short shows as one dash, which looks like a visible line.
  [[nodiscard]] bool is_too_short_to_tell(Index i) const {
    return may_be_dash(i) && length_along(*traces_[i]) <= 1.5 * dash_ + widest_gap_;
  }

private:
  [[nodiscard]] bool may_be_dash(Index i) const {
    const Trace& trace = *traces_[i];
    return trace.mark.kind == kind_ && !trace.fixed && has_carrier(trace) &&
           length_along(trace) < 0.25 * tolerances_.size && !trace.ends().empty();
  }

  [[nodiscard]] bool is_midway(Index i) const {
    const auto& [a, b] = ends_[i];
    if (std::min(a.gap, b.gap) <= length_along(*traces_[i]) / 30) return false;
    const double longest = std::max({length_along(*traces_[i]), length_along(*traces_[a.next]),
                                     length_along(*traces_[b.next])});
    return a.gap <= most_gap_to_dash * longest && std::abs(a.gap - b.gap) <= 0.1 * a.gap + slack_;
  }

  [[nodiscard]] bool is_one_of_a_pair(Index i) const {
    const double length = length_along(*traces_[i]);
    return length < 0.04 * tolerances_.size && traces_[i]->line() != nullptr &&
           std::ranges::any_of(ends_[i], [&](const DashEnd& end) {
             return end.gap > length / 12 && end.gap < 0.75 * length &&
                    std::abs(length_along(*traces_[end.next]) - length) <= 0.05 * length + slack_;
           });
  }

  // From a free end of a straight dash to the free end of one no longer that lies ahead of it,
  // whether in line or round a corner; 0 if there is none.
  [[nodiscard]] double gap_ahead(Index i, int side) const {
    const Trace& dash = *traces_[i];
    const DashEnd& own = ends_[i][side];
    if (!own.free || dash.line() == nullptr) return 0;
    // The gap between two equal dashes counts once.
    if (own.gap > 0 && own.gap <= most_gap_to_dash * dash.size() && own.next < i &&
        traces_[own.next]->size() > (1 - pattern_variation) * dash.size())
      return 0;
    const Carrier carrier(dash);
    const Vec2& end = end_at(dash, side);
    double nearest = 0;
    for (const Index j : index_.near(end, most_gap_to_dash * dash.size())) {
      if (j == i || style_of(*traces_[j]) != style_of(dash) ||
          traces_[j]->size() > (1 + pattern_variation) * dash.size())
        continue;
      for (const int other : {0, 1}) {
        const Vec2& start = end_at(*traces_[j], other);
        const double gap = (side == 0 ? -1 : 1) * carrier.advance(end, start);
        if (ends_[j][other].free && carrier.offset(start) <= slack_ &&
            gap > std::max(slack_, dash.size() / 12) && gap <= most_gap_to_dash * dash.size() &&
            (nearest == 0 || gap < nearest)) {
          nearest = gap;
        }
      }
    }
    return nearest;
  }

  // The commonest dash and gap, where no hidden line is long enough to repeat them.
  void find_short_pattern(std::vector<double>& dashes, std::vector<double>& gaps) const {
    constexpr std::size_t most_samples = 500;
    std::vector<Vec2> samples;
    for (Index i = 0; i < traces_.size() && samples.size() < most_samples; ++i) {
      const double gap = std::max(gap_ahead(i, 0), gap_ahead(i, 1));
      if (gap > 0 && traces_[i]->size() < longest_lone_dash * tolerances_.size)
        samples.emplace_back(traces_[i]->size(), gap);
    }
    for (const Vec2& sample : samples) {
      const auto count =
          static_cast<std::size_t>(std::ranges::count_if(samples, [&](const Vec2& other) {
            return (other - sample).norm() <= pattern_variation * sample.x() + slack_;
          }));
      if (count < fewest_short_lines || count <= gaps.size()) continue;
      dashes.assign(count, sample.x());
      gaps.assign(count, sample.y());
    }
  }

  // From this end of a dash to the start of a line that goes on in its direction; otherwise less
  // than any overlap.
  [[nodiscard]] double gap_between(Index i, int side, Index j) const {
    const Carrier carrier(*traces_[i]);
    const Vec2& end = end_at(*traces_[i], side);
    const Vec2& far = traces_[j]->end_away_from(end);
    const auto ahead = [&](const Vec2& point) {
      return (side == 0 ? -1 : 1) * carrier.advance(end, point);
    };
    const double gap = ahead(traces_[j]->end_away_from(far));
    return ahead(far) > gap ? gap : -tolerances_.size;
  }

  // Lines that merely overlap a dash, as the visible line in front of it does, leave it free.
  [[nodiscard]] bool is_free(Index i, int side) const {
    return std::ranges::all_of(index_.near(end_at(*traces_[i], side), slack_), [&](Index j) {
      return j == i || (Carrier(*traces_[i]).carries(*traces_[j], slack_) &&
                        gap_between(i, side, j) < -slack_);
    });
  }

  void look_past(Index i, int side, double radius) {
    DashEnd& end = ends_[i][side];
    const Carrier carrier(*traces_[i]);
    for (const Index j : index_.near(end_at(*traces_[i], side), radius)) {
      if (j == i || !may_be_dash(j) || !carrier.carries(*traces_[j], slack_)) continue;
      const double gap = gap_between(i, side, j);
      if (gap > slack_ && (end.gap == 0 || gap < end.gap)) end = {end.free, j, gap};
    }
  }

  // Both sides of a gap may touch crossing lines by chance. It is a gap all the same if it has the
  // width of the one before it, and another dash follows.
  void link_past_crossings() {
    for (Index i = 0; i < traces_.size(); ++i) {
      for (const int side : {0, 1}) {
        DashEnd& end = ends_[i][side];
        if (end.free || ends_[i][1 - side].gap == 0) continue;
        look_past(i, side, widest_gap_);
        if (!is_midway(i) || length_along(*traces_[end.next]) > 1.2 * length_along(*traces_[i]))
          end = {};
      }
    }
  }

  // The dot of a chain circle is too short to show that it is bent.
  [[nodiscard]] bool has_dot_after(Index i) const {
    const DashEnd& end = ends_[i][1];
    if (end.gap == 0 || end.gap > widest_gap_ || traces_[i]->line() != nullptr) return false;
    const Vec2& from = traces_[i]->path.back();
    const Vec2 middle = (from + traces_[end.next]->path.front()) / 2;
    return std::ranges::any_of(index_.near(middle, end.gap / 4), [&](Index j) {
      return traces_[j]->size() < end.gap && style_of(*traces_[j]) == style_of(*traces_[i]);
    });
  }

  // The cross of a centre mark and the dashes that go on from it make no pattern.
  [[nodiscard]] bool is_on_centre_mark(Index i) const {
    const Trace& dash = *traces_[i];
    if (dash.line() == nullptr || !ends_[i][0].free || !ends_[i][1].free) return false;
    const Vec2 middle = dash.box.center();
    return std::ranges::any_of(index_.near(middle, slack_), [&](Index j) {
      const Trace& arm = *traces_[j];
      return arm.line() != nullptr && (arm.box.center() - middle).norm() <= 2 * slack_ &&
             std::abs(arm.size() - dash.size()) <= 3 * slack_ &&
             std::abs(arm.direction().dot(dash.direction())) < 0.1 &&
             std::ranges::any_of(centres_, [&](const Vec2& centre) {
               return (centre - middle).norm() <= 3 * slack_;
             });
    });
  }

  [[nodiscard]] bool is_chain(const std::vector<Index>& run) const {
    if (std::ranges::any_of(run, [&](Index i) { return is_on_centre_mark(i); })) return true;
    if (2 * std::ranges::count_if(run, [&](Index i) { return has_dot_after(i); }) >=
        std::ssize(run))
      return true;
    return std::ranges::any_of(run, [&](Index i) {
      return std::ranges::all_of(ends_[i], [&](const DashEnd& end) {
        return end.gap > 0 && end.gap <= widest_gap_ &&
               length_along(*traces_[end.next]) > 2.2 * length_along(*traces_[i]);
      });
    });
  }

  // The arc that leaves out the widest opening between the dashes, if that is more than a gap.
  [[nodiscard]] Arc arc_through(Arc arc, const std::vector<Index>& run) const {
    std::vector<std::array<double, 2>> spans;
    for (const Index i : run) {
      const Arc& dash = *as_arc(traces_[i]->mark.shape);
      spans.push_back({within_turn(dash.start), within_turn(dash.start) + dash.sweep});
    }
    std::ranges::sort(spans);
    double covered =
        std::ranges::max(spans, {}, [](const auto& span) { return span[1]; })[1] - full_turn;
    double widest = 0;
    for (const auto& [from, to] : spans) {
      if (from - covered > widest) {
        widest = from - covered;
        arc.start = from;
      }
      covered = std::max(covered, to);
    }
    arc.sweep =
        widest * arc.radius <= widest_gap_ && run.size() > 2 ? full_turn : full_turn - widest;
    return arc;
  }

  static void lengthen(Shape& shape, int side, double length) {
    if (auto* line = std::get_if<Straight>(&shape)) {
      const Vec2 step = length * (line->to - line->from).normalized();
      (side == 0 ? line->from : line->to) += side == 0 ? Vec2(-step) : step;
      return;
    }
    auto& arc = std::get<Arc>(std::get<CurveShape>(shape));
    if (side == 0) arc.start -= length / arc.radius;
    arc.sweep = std::min(full_turn, arc.sweep + length / arc.radius);
  }

  const Traces& traces_;
  LineKind kind_;
  Tolerances tolerances_;
  double slack_;
  TraceIndex index_;
  std::vector<std::array<DashEnd, 2>> ends_;
  std::vector<Vec2> centres_;
  double widest_gap_ = 0;
  double dash_ = 0;
};

}  // namespace

std::size_t join_dashes(Traces& traces, TraceStore& store, const Tolerances& tolerances,
                        LineKind kind) {
  DashJoiner joiner(traces, tolerances, kind);
  if (!joiner.find_pattern()) return 0;
  std::vector<bool> taken(traces.size());
  Traces runs;
  const std::vector<std::vector<Index>> all_runs = joiner.runs();
  std::vector<Mark> marks;
  std::map<std::string, PenRuns> pens;
  for (const std::vector<Index>& run : all_runs) {
    const Mark& mark = marks.emplace_back(joiner.joined(run));
    if (run.size() < fewest_telling_dashes) continue;
    PenRuns& pen = pens[mark.pen];
    (mark.kind == LineKind::hidden ? pen.hidden : pen.centre) += run.size();
  }
  const bool any_long = !pens.empty();
  for (std::size_t k = 0; k < marks.size(); ++k) {
    // Where pens are told apart, a dash or two are like the longer runs in their pen.
    const PenRuns& pen = pens[marks[k].pen];
    if (kind == LineKind::visible && marks[k].width > 0) {
      if (pen.hidden + pen.centre == 0 && any_long) continue;
      if (pen.hidden * rarest_hidden_dash < pen.centre) marks[k].kind = LineKind::centre;
    }
    for (const Index i : all_runs[k]) taken[i] = true;
    runs.push_back(&store.emplace_back(std::move(marks[k]), tolerances));
  }
  Traces all;
  std::vector<std::size_t> doubtful;
  for (Index i = 0; i < traces.size(); ++i) {
    if (taken[i]) continue;
    if (joiner.is_too_short_to_tell(i)) doubtful.push_back(all.size());
    all.push_back(traces[i]);
  }
  Traces result = all;
  all.insert(all.end(), runs.begin(), runs.end());
  const TraceIndex index(all);
  std::set<std::string_view> hidden_pens;
  for (const Trace* run : runs) {
    Mark mark = run->mark;
    // Hidden lines end on other lines; axes and centre marks end in the open.
    if (mark.kind == LineKind::hidden &&
        !joiner.extend(*run, all, index, all.size() - runs.size(), mark.shape) &&
        kind == LineKind::visible) {
      mark.kind = LineKind::centre;
    }
    if (mark.kind == LineKind::hidden && kind == LineKind::visible)
      hidden_pens.insert(run->mark.pen);
    result.push_back(&store.emplace_back(std::move(mark), tolerances));
  }
  for (const std::size_t i : doubtful) {
    if (!hidden_pens.contains(result[i]->mark.pen)) continue;
    Trace& copy = store.emplace_back(*result[i]);
    copy.mark.kind = LineKind::unstated;
    result[i] = &copy;
  }
  traces = std::move(result);
  return runs.size();
}

}  // namespace wm::io::detail
