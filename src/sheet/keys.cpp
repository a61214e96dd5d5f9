#include "sheet/keys.hpp"

#include <algorithm>
#include <limits>

namespace wm::io::detail {
namespace {

// From `value` to the nearest of the sorted values.
double step_to_nearest(const std::vector<double>& values, double value) {
  const auto above = std::ranges::lower_bound(values, value);
  if (above == values.end()) return values.back() - value;
  if (above == values.begin()) return *above - value;
  return *above - value < value - above[-1] ? *above - value : above[-1] - value;
}

Match match_at(const Keys& first, const Keys& second, double shift, double reach) {
  Match match{.shift = shift};
  const auto add = [&](const Keys& needy, const Keys& other, double sign) {
    double counted = -std::numeric_limits<double>::infinity();
    for (const double key : needy.needed) {
      const double error = sign * step_to_nearest(other.offered, key + sign * shift);
      const bool met = std::abs(error) <= reach;
      if (met) match.errors.push_back(error);
      if (key - counted <= reach) continue;
      counted = key;
      ++match.total;
      match.matched += met ? 1 : 0;
    }
  };
  add(second, first, 1);
  add(first, second, -1);
  return match;
}

}  // namespace

Keys Keys::moved(double sign, double shift) const {
  Keys result = *this;
  for (std::vector<double>* list : {&result.needed, &result.offered}) {
    for (double& key : *list) key = sign * key + shift;
    if (sign < 0) std::ranges::reverse(*list);
  }
  return result;
}

Keys keys_of(const Traces& traces, int axis, double reach) {
  const Box2 box = box_of(traces);
  Keys keys{.needed = {box.min()[axis], box.max()[axis]}};
  for (const Trace* trace : traces) {
    const auto extremes = {trace->box.min()[axis], trace->box.max()[axis]};
    // A short line that is not quite square to the axis may be a chord of some curve.
    const bool chord = trace->size() < 20 * reach && trace->box.sizes()[axis] > 1e-6 * reach;
    if (trace->runs_along(1 - axis, reach) && !chord)
      keys.needed.insert(keys.needed.end(), extremes);
    keys.offered.insert(keys.offered.end(), extremes);
    if (trace->line() != nullptr) continue;
    for (const Vec2& end : trace->ends()) keys.offered.push_back(end[axis]);
    if (const Arc* arc = as_arc(trace->mark.shape)) keys.offered.push_back(arc->centre[axis]);
  }
  wm::detail::sort_unique(keys.needed);
  wm::detail::sort_unique(keys.offered);
  return keys;
}

Match best_match(const Keys& first, const Keys& second, std::optional<double> preferred,
                 double reach) {
  const double low = first.low() - second.low();
  const double high = first.high() - second.high();
  Match best = match_at(first, second, preferred.value_or(low), reach);
  for (const double shift : {low, high, (low + high) / 2}) {
    Match match = match_at(first, second, shift, reach);
    if (match.matched > best.matched) best = std::move(match);
  }
  return match_near(first, second, best.shift, reach);
}

Match match_near(const Keys& first, const Keys& second, double shift, double reach) {
  Match match = match_at(first, second, shift, reach);
  // The median error is zero between exact views, whatever a few curves do to their extremes.
  for (int round = 0; round < 2 && !match.errors.empty(); ++round) {
    std::ranges::sort(match.errors);
    match = match_at(first, second, match.shift + match.errors[match.errors.size() / 2], reach);
  }
  return match;
}

}  // namespace wm::io::detail
