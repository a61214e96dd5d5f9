#include "solve/misfit.hpp"

#include <algorithm>

namespace wm::detail {

double length_of(const std::vector<Vec2>& path) {
  double length = 0;
  for (std::size_t i = 1; i < path.size(); ++i) length += (path[i] - path[i - 1]).norm();
  return length;
}

double length_of(const Correction& correction) {
  const auto sum = [](const std::vector<std::vector<Vec2>>& paths) {
    double length = 0;
    for (const std::vector<Vec2>& path : paths) length += length_of(path);
    return length;
  };
  return std::max(sum(correction.drawn), sum(correction.corrected));
}

bool suggests_mirror_image(std::span<const Correction> corrections) {
  double balance = 0;
  for (const Correction& correction : corrections)
    balance +=
        (correction.kind == Correction::Kind::wrong_visibility ? 1 : -1) * length_of(correction);
  return balance > 0;
}

}  // namespace wm::detail
