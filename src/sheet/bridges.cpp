#include "sheet/bridges.hpp"

#include <algorithm>
#include <array>

namespace wm::io::detail {
namespace {

constexpr std::size_t most_strips = 6;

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
  for (std::size_t i = 0; i < std::min(strips.size(), most_strips); ++i)
    middles.push_back(strips[i][1]);
  return middles;
}

}  // namespace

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
