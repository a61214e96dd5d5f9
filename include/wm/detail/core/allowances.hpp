#pragma once
// What a comparison forgives: the ways in which CAD programs and files fall short of the true view.

#include <string>
#include <vector>

#include "wm/detail/core/tolerances.hpp"
#include "wm/drawing.hpp"

namespace wm::detail::projecting {

/// Lengths, in the drawing's units.
struct Allowances {
  /// For a solid with flat faces, whose corners are within `tolerance` of the drawn ones.
  [[nodiscard]] static Allowances flat(double size, Tolerance tolerance);
  /// For any solid, in a drawing that may only approximate its curves.
  [[nodiscard]] static Allowances curved(const Tolerances& tolerances);

  double size = 1;           ///< Of the part.
  double exact = 0;          ///< Between lines or arcs that show the same edge.
  double rough = 0;          ///< The same, if one of them only approximates its curve.
  double shortest = 0;       ///< A stray or missing stretch must be longer than this to count.
  double shortest_type = 0;  ///< So must one that is visible in place of hidden, or the reverse.
  double doubt = 0;     ///< An edge this close to another's image may be judged visible wrongly.
  double hatch = 0;     ///< Between the outline of a hatch and that of the cut.
  bool chords = false;  ///< As Tolerances::chords.
  /// With `chords`: between an edge and the silhouette beside it that is drawn in its place.
  double beside = 0;
};

/// The longest side of any view, or 1 if there are no lines.
[[nodiscard]] double longest_side(const Drawing& drawing);

/// A line of a view, as it was meant.
struct DrawnLine {
  PlaneCurve shape;
  Visibility visibility = Visibility::unstated;
  const std::string* source = nullptr;  ///< Into the view.
  double allowance = 0;                 ///< How far it may be from the true curve.
};

[[nodiscard]] std::vector<DrawnLine> drawn_lines(const View& view, const Allowances& allowances);

}  // namespace wm::detail::projecting

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/allowances.ipp"
#endif
