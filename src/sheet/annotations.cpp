#include "sheet/annotations.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <utility>

namespace wm::io::detail {
namespace {

Vec2 direction_of(const Trace& trace) {
  return (trace.path.back() - trace.path.front()).normalized();
}

class DimensionFinder {
public:
  DimensionFinder(const Traces& traces, const Tolerances& tolerances)
      : traces_(traces), tolerances_(tolerances), index_(traces) {}

  // In the order of the list, with repeats.
  Traces find() {
    for (const Trace* barb : traces_) {
      if (!may_be_barb(*barb)) continue;
      for (const Vec2& tip : barb->ends()) {
        for (const Index i : index_.near(tip, slack(*barb))) {
          if (may_be_barb(*traces_[i])) try_arrow(tip, *barb, *traces_[i]);
        }
      }
    }
    return found_;
  }

private:
  [[nodiscard]] bool may_be_barb(const Trace& trace) const {
    return trace.line() != nullptr && trace.size() < 0.06 * tolerances_.size &&
           trace.mark.kind != LineKind::hidden;
  }

  [[nodiscard]] static double slack(const Trace& barb) { return 0.03 * barb.size(); }

  [[nodiscard]] bool ends_in_the_open(const Trace& trace, const Vec2& point, double within) const {
    return std::ranges::any_of(trace.ends(), [&](const Vec2& end) {
      return (end - point).norm() <= within && index_.is_free(trace, end, tolerances_.reach);
    });
  }

  void try_arrow(const Vec2& tip, const Trace& first, const Trace& second) {
    const double length = first.size();
    const Vec2 a = first.end_away_from(tip) - tip;
    const Vec2 b = second.end_away_from(tip) - tip;
    const double opening = std::atan2(cross(a, b), a.dot(b));
    if (opening < 0.12 || opening > 1.1 || std::abs(second.size() - length) > slack(first) ||
        std::abs(b.norm() - length) > slack(first)) {
      return;
    }
    const Vec2 axis = (a + b).normalized();
    const Vec2 base = tip + (a + b) / 2;
    Traces parts;
    bool has_shaft = false;
    for (const Index i : index_.near((tip + base) / 2, 0.6 * length)) {
      const Trace& other = *traces_[i];
      if (other.line() == nullptr) continue;
      const auto& [from, to] = *other.line();
      const bool across = std::abs(direction_of(other).dot(axis)) < 0.02;
      if (std::max(std::abs(cross(axis, from - tip)), std::abs(cross(axis, to - tip))) <=
          slack(first) + 0.01 * other.size()) {
        has_shaft = has_shaft || other.size() > length;
        parts.push_back(&other);
        add_shoulder(other, other.end_away_from(tip), parts);
      } else if (across) {
        const bool is_base =
            ((from + to) / 2 - base).norm() <= slack(first) && other.size() < 1.2 * length;
        // An extension line overshoots the arrow a little.
        if (is_base || (distance_to(*other.line(), tip) <= 3 * slack(first) &&
                        ends_in_the_open(other, tip, 2 * length)))
          parts.push_back(&other);
      }
    }
    if (!has_shaft) return;
    found_.insert(found_.end(), {&first, &second});
    found_.insert(found_.end(), parts.begin(), parts.end());
  }

  // The short line on which a leader carries its text.
  void add_shoulder(const Trace& shaft, const Vec2& elbow, Traces& parts) const {
    for (const Index i : index_.near(elbow, tolerances_.reach)) {
      const Trace& other = *traces_[i];
      if (&other != &shaft && ends_in_the_open(other, other.end_away_from(elbow), 0))
        parts.push_back(&other);
    }
  }

  const Traces& traces_;
  Tolerances tolerances_;
  TraceIndex index_;
  Traces found_;
};

// The middles of the widest strips across this axis that hold only lines along it.
std::vector<double> empty_strips(const Traces& edges, int axis, const Tolerances& tolerances) {
  std::vector<std::array<double, 2>> spans;
  for (const Trace* trace : edges) {
    const double low = trace->box.min()[axis];
    const double high = trace->box.max()[axis];
    if (!trace->runs_along(axis, tolerances.reach)) {
      spans.push_back({low, high});
    }
  }
  std::ranges::sort(spans);
  std::vector<std::array<double, 2>> strips;  // Minus the width, and the middle.
  for (std::size_t i = 1; i < spans.size(); ++i) {
    const double covered = spans[i - 1][1];
    if (spans[i][0] > covered + tolerances.reach)
      strips.push_back({covered - spans[i][0], (covered + spans[i][0]) / 2});
    spans[i][1] = std::max(spans[i][1], covered);
  }
  std::ranges::sort(strips);
  std::vector<double> middles;
  for (std::size_t i = 0; i < std::min<std::size_t>(strips.size(), 6); ++i)
    middles.push_back(strips[i][1]);
  return middles;
}

}  // namespace

Traces find_dimensions(const Traces& edges, const Traces& fills, const Tolerances& tolerances) {
  Traces all = edges;
  all.insert(all.end(), fills.begin(), fills.end());
  return without(edges, without(edges, DimensionFinder(all, tolerances).find()));
}

Traces find_centre_marks(const Traces& edges, const Tolerances& tolerances) {
  const TraceIndex index(edges);
  Traces found;
  for (const Trace* circle : edges) {
    const Arc* arc = as_arc(circle->mark.shape);
    if (arc == nullptr || arc->sweep < 3) continue;
    for (const Index i : index.near(arc->centre, 1.01 * arc->radius)) {
      const Trace& line = *edges[i];
      if (line.line() == nullptr || line.mark.kind == LineKind::hidden ||
          std::abs(cross(direction_of(line), arc->centre - line.path[0])) > tolerances.reach) {
        continue;
      }
      const auto is_open = [&](const Vec2& end) {
        return index.is_free(line, end, tolerances.reach);
      };
      if (std::ranges::any_of(line.ends(), is_open)) found.push_back(&line);
    }
  }
  return without(edges, without(edges, found));
}

Traces find_whiskers(const Traces& edges, const Tolerances& tolerances) {
  const TraceIndex index(edges);
  std::vector<bool> pruned(edges.size());
  std::vector<Index> queue(edges.size());
  std::iota(queue.begin(), queue.end(), Index{0});
  std::vector<std::vector<Index>> leaning_on(edges.size());
  while (!queue.empty()) {
    const Index i = queue.back();
    queue.pop_back();
    for (const Vec2& end : pruned[i] ? std::vector<Vec2>{} : edges[i]->ends()) {
      const std::vector<Index> others = index.near(end, tolerances.reach);
      const auto support =
          std::ranges::find_if(others, [&](Index j) { return j != i && !pruned[j]; });
      if (support != others.end()) {
        leaning_on[*support].push_back(i);
        continue;
      }
      pruned[i] = true;
      std::ranges::copy(std::exchange(leaning_on[i], {}), std::back_inserter(queue));
      break;
    }
  }
  Traces whiskers;
  for (Index i = 0; i < edges.size(); ++i) {
    if (pruned[i]) whiskers.push_back(edges[i]);
  }
  return whiskers;
}

std::vector<Traces> find_bridges(const Traces& edges, const Tolerances& tolerances) {
  std::vector<Traces> bridges;
  const std::vector<double> heights = empty_strips(edges, 1, tolerances);
  for (const double x : empty_strips(edges, 0, tolerances)) {
    for (const double y : heights) {
      Traces& crossing = bridges.emplace_back();
      for (const Trace* trace : edges) {
        const Vec2 low = trace->box.min();
        const Vec2 high = trace->box.max();
        if ((low.x() < x && x < high.x()) || (low.y() < y && y < high.y()))
          crossing.push_back(trace);
      }
    }
  }
  return bridges;
}

}  // namespace wm::io::detail
