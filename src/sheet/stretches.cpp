#include "sheet/stretches.hpp"

#include <algorithm>
#include <array>

namespace wm::io::detail {

std::vector<Line> uncovered(std::span<const Line> lines, std::span<const Line> others,
                            double reach) {
  std::vector<Line> left;
  for (const Line& line : lines) {
    const double length = (line.to - line.from).norm();
    const Vec2 along = (line.to - line.from).normalized();
    std::vector<std::array<double, 2>> covers;
    for (const Line& other : others) {
      const Vec2 a = other.from - line.from;
      const Vec2 b = other.to - line.from;
      const auto [low, high] = std::minmax({along.dot(a), along.dot(b)});
      if (std::max(std::abs(cross(along, a)), std::abs(cross(along, b))) <= reach &&
          std::min(high, length) - std::max(low, 0.0) > reach)
        covers.push_back({low, high});
    }
    if (covers.empty()) {
      left.push_back(line);
      continue;
    }
    std::ranges::sort(covers);
    covers.push_back({length, length});
    double from = 0;
    for (const auto& [low, high] : covers) {
      if (low - from > reach)
        left.push_back(
            {line.from + from * along, line.from + low * along, line.visibility, line.source});
      from = std::max(from, high);
    }
  }
  return left;
}

}  // namespace wm::io::detail
