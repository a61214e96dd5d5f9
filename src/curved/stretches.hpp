#pragma once
// Which curves in space could draw each part of a view?

#include <vector>

#include "curved/sketch.hpp"

namespace wm::detail::curved {

/// A point of a curve that appears on a drawn line.
struct Sighting {
  Index curve = 0;
  Vec3 point;
  double depth = 0;  ///< Larger is nearer to the viewer.
};

/// A part of a mark along which nothing changes, judged at one point.
struct Stretch {
  Index mark = 0;
  Range range;
  /// As drawn, or unstated where lines lie too close together to tell which is which.
  Visibility visibility = Visibility::unstated;
  std::vector<Sighting> sightings;  ///< The nearest first.
  bool blurred = false;             ///< Whether they lie on more than one sight line.
};

/// Divides the marks wherever other marks meet them and wherever the image of a curve ends. With
/// `one_will_do`, no stretch gets a second sighting.
[[nodiscard]] std::vector<Stretch> stretches_of(const Sketch& sketch,
                                                const std::vector<SpaceCurve>& curves,
                                                bool one_will_do = false);

/// Points along a part of a mark or an image, in the view's coordinates.
[[nodiscard]] std::vector<Vec2> path_in(const Sketch& sketch, const SpaceCurve& curve, Range range);

/// How many stretches the views have, and how many of those no curve could give.
struct Coverage {
  std::size_t stretches = 0;
  std::size_t bare = 0;
};

[[nodiscard]] Coverage coverage_of(const Sketches& sketches, const std::vector<SpaceCurve>& curves);

}  // namespace wm::detail::curved
