#pragma once
// Where a solid and the drawing differ. Features are proposed from these lines and judged by them,
// and whatever remains is reported.

#include <cstddef>
#include <vector>

#include "turned/body.hpp"

namespace wm::cad::turned {

struct Leftover {
  std::size_t view = 0;
  Stroke stroke;
  bool drawn = true;  ///< Whether the drawing has it and the solid has not, or the other way round.
};

using Leftovers = std::vector<Leftover>;

/// A part of a section in which convention has a hole turned into the cutting plane.
struct TurnedHole {
  std::size_t view = 0;
  Box2 box;
};

/// The differences from the solid of revolution alone, worked out from its profile.
[[nodiscard]] Leftovers compare(const PartDrawing& drawing, const Body& body);

struct Comparison {
  Leftovers leftovers;
  bool hidden_left_out = false;  ///< Whether a view without hidden lines would need some.
};

/// The differences from a solid in the part's coordinates, by cad::check(). A section shows no
/// visibility and need not show what lies behind it, so there only its own lines are checked.
/// Differences are given as members of `known` where they can be, which keeps arcs and sources.
[[nodiscard]] Comparison compare(const PartDrawing& drawing, const Solid& solid,
                                 const Leftovers& known, const std::vector<TurnedHole>& excused);

/// The drawn leftovers of one view.
[[nodiscard]] Strokes drawn_in(const Leftovers& leftovers, std::size_t view);

/// The length of the lines in `these` that are not in `those`.
[[nodiscard]] double length_beyond(const Leftovers& these, const Leftovers& those,
                                   Tolerance tolerance);

}  // namespace wm::cad::turned
