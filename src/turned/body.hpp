#pragma once
// The solid of revolution, for quick questions that need no kernel.

#include <vector>

#include "turned/profile_blocks.hpp"

namespace wm::cad::turned {

struct Body {
  Strokes faces;        ///< The profile but for its upright lines, as a side view shows it.
  Strokes edges;        ///< The lines across the part that a side view may show, axis to rim.
  Strokes sharp_edges;  ///< Those that it must show.
  std::vector<double> circles;  ///< The radii that an end view may show.
  Box2 box;                     ///< Around the half-profile.

  /// The ranges of radius that are material at this x, the outermost first.
  [[nodiscard]] std::vector<Span> material(double x) const;
  /// The greatest radius at this x; 0 beyond the ends.
  [[nodiscard]] double radius(double x) const;
  /// Whether there is material at this x and radius.
  [[nodiscard]] bool contains(double x, double radius) const;
};

[[nodiscard]] Body body_of(const ProfileBlocks& blocks, const Assignment& assignment);

}  // namespace wm::cad::turned
