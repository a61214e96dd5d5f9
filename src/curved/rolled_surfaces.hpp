#pragma once
// From the path of a ball to proposed surfaces, each once.

#include <optional>
#include <vector>

#include "curved/proposals.hpp"
#include "curved/rolling.hpp"

namespace wm::detail::curved {

/// The proposed surface, other than a sweep, that stays within `play` of what a ball sweeps out. A
/// shape that was computed is less exact than a known one through the same points.
[[nodiscard]] std::optional<Index> known_surface(const Proposals& proposals, const Roll& roll,
                                                 Range range, double play);

struct RolledPath {
  const Roll& roll;
  std::vector<double> joints;  ///< As for Roll::fillet().
  bool is_exotic = false;      ///< Whether it rests on an edge, or on a fillet that was rolled.
};

/// Adds what is new of a part of a path. The first `given` surfaces come from other rules.
void add_rolled(const RolledPath& path, Range range, std::size_t given, Proposals& proposals);

}  // namespace wm::detail::curved
