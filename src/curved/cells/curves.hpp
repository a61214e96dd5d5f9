#pragma once
// The curves along which the surfaces of a grid meet, and where other surfaces cross those.

#include <vector>

#include "curved/cells/grid.hpp"

namespace wm::detail::curved {

/// A whole curve of contact, or a silhouette.
struct GridCurve {
  SpaceCurve curve;
  bool silhouette = false;  ///< Whether it matters even where only one surface has it.
};

/// Every such curve within the grid. Lines and conics come once, whatever surfaces share them.
[[nodiscard]] std::vector<GridCurve> curves_in(const Grid& grid, std::span<const Sketch> views,
                                               const Budget& budget);

/// Whether a curve lies on a surface throughout.
[[nodiscard]] bool lies_in(const SpaceCurve& curve, const Carrier& surface, const Scale& scale);

/// Adds the parameters at which a curve passes through a surface: at least those within `range`.
void add_passages(const SpaceCurve& curve, Range range, const Carrier& surface, const Scale& scale,
                  std::vector<double>& parameters);

}  // namespace wm::detail::curved
