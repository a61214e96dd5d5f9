#include "sheet/trace.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {

Trace::Trace(Mark original, const Tolerances& tolerances)
    : mark(std::move(original)), path(polyline(mark.shape, 5e-5 * tolerances.size)) {
  const auto* curve = std::get_if<CurveShape>(&mark.shape);
  if (curve != nullptr && !std::holds_alternative<Spline>(*curve)) box = bounds(*curve);
  for (const Vec2& point : path) box.extend(point);
}

double Trace::length() const {
  double sum = 0;
  for (std::size_t k = 1; k < path.size(); ++k) sum += (path[k] - path[k - 1]).norm();
  return sum;
}

std::vector<Vec2> Trace::ends() const {
  if (path.size() > 3 && (path.front() - path.back()).norm() <= 1e-4 * size()) return {};
  return {path.front(), path.back()};
}

const Vec2& Trace::end_away_from(const Vec2& point) const {
  return (path.front() - point).norm() > (path.back() - point).norm() ? path.front() : path.back();
}

bool Trace::runs_along(int axis, double reach) const {
  return line() != nullptr && box.sizes()[1 - axis] <= std::min(reach, 0.05 * box.sizes()[axis]);
}

Box2 box_of(const Traces& traces) {
  Box2 box;
  for (const Trace* trace : traces) box.extend(trace->box);
  return box;
}

Traces without(const Traces& traces, Traces removed) {
  std::ranges::sort(removed);
  Traces rest = traces;
  std::erase_if(rest,
                [&](const Trace* trace) { return std::ranges::binary_search(removed, trace); });
  return rest;
}

void set_aside(std::vector<SetAside>& list, std::string_view what, const Traces& traces) {
  if (traces.empty()) return;
  SetAside& entry = entry_for(list, what);
  entry.count += traces.size();
  for (const Trace* trace : traces) entry.marks.push_back(trace->mark);
}

TraceIndex::TraceIndex(const Traces& traces) : traces_(traces) {
  std::vector<Box3> boxes;
  for (Index i = 0; i < traces.size(); ++i) {
    const std::vector<Vec2>& path = traces[i]->path;
    for (std::size_t k = 1; k < path.size(); ++k) {
      pieces_.push_back({{path[k - 1], path[k]}, i});
      boxes.push_back(
          wm::detail::box_around(wm::detail::lift(path[k - 1]), wm::detail::lift(path[k])));
    }
  }
  tree_ = wm::detail::BoxTree(boxes);
}

template <class Test>
void TraceIndex::collect(const Box2& box, const Test& test, std::vector<Index>& found) const {
  constexpr std::size_t most_found = 300;
  constexpr std::size_t most_tested = 3000;
  std::size_t tested = 0;
  tree_.search(
      [&](const Box3& node) {
        return found.size() < most_found && tested < most_tested &&
               node.min().x() <= box.max().x() && box.min().x() <= node.max().x() &&
               node.min().y() <= box.max().y() && box.min().y() <= node.max().y();
      },
      [&](Index i) {
        ++tested;
        const bool repeated = !found.empty() && found.back() == pieces_[i].trace;
        if (!repeated && test(pieces_[i].line)) found.push_back(pieces_[i].trace);
      });
  wm::detail::sort_unique(found);
  work_ += tested;
  if (work_ > 10'000'000 + 100 * pieces_.size()) {
    throw UnsupportedError("", "",
                           "thousands of lines are heaped on one another near " +
                               rounded(Vec2(box.center())) +
                               "; if they are on layers of their own, leave those out");
  }
}

std::vector<Index> TraceIndex::near(const Vec2& point, double radius) const {
  std::vector<Index> found;
  collect(
      grown(Box2(point), radius),
      [&](const Straight& line) { return distance_to(line, point) <= radius; }, found);
  return found;
}

std::vector<Index> TraceIndex::crossing(const Trace& trace) const {
  const auto straddles = [](const Straight& a, const Straight& b) {
    return cross(a.to - a.from, b.from - a.from) * cross(a.to - a.from, b.to - a.from) <= 0;
  };
  std::vector<Index> found;
  for (std::size_t k = 1; k < trace.path.size(); ++k) {
    const Straight own{trace.path[k - 1], trace.path[k]};
    collect(
        Box2(own.from).extend(own.to),
        [&](const Straight& line) { return straddles(own, line) && straddles(line, own); }, found);
  }
  return found;
}

bool TraceIndex::is_free(const Trace& trace, const Vec2& end, double radius) const {
  return std::ranges::all_of(near(end, radius), [&](Index i) { return traces_[i] == &trace; });
}

std::optional<double> TraceIndex::gap(const Trace& trace, const Vec2& end, double radius) const {
  std::vector<Index> others = near(end, radius);
  std::erase_if(others, [&](Index i) { return traces_[i] == &trace; });
  if (others.empty()) return std::nullopt;
  // Ends are quick to compare, and usually settle the matter.
  double least = radius;
  for (const Index i : others) {
    const std::vector<Vec2>& path = traces_[i]->path;
    least = std::min({least, (path.front() - end).norm(), (path.back() - end).norm()});
  }
  for (const Index i : others) {
    if (least > 1e-4 * radius) least = std::min(least, distance_to(traces_[i]->mark.shape, end));
  }
  return least;
}

}  // namespace wm::io::detail
