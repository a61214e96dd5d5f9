#pragma once
// Regions that clip lines or cover them.

#include <cstddef>
#include <vector>

#include "formats/ink/path.hpp"

namespace wm::io::detail {

/// A region of the sheet, bounded by polygons, that lets through what lies on one side.
class Region {
public:
  enum class Rule { nonzero, even_odd };  ///< Which points the polygons enclose.
  enum class Shows { inside, outside };   ///< A clip shows its inside, a wipeout its outside.

  Region(const std::vector<Ring>& rings, Rule rule, Shows shows);

  [[nodiscard]] const Box2& box() const { return box_; }
  /// Whether the point shows. One on the boundary does, or within `reach` of it.
  [[nodiscard]] bool shows(const Vec2& point, double reach = 0) const;
  /// The parts of the shape that show. Adds to `work` the pairs of segments that it compared.
  /// A stretch along the boundary shows if it is within `reach`: half of its pen's width.
  [[nodiscard]] std::vector<Shape> shown_parts(const Shape& shape, std::size_t& work,
                                               double reach = 0) const;

private:
  [[nodiscard]] std::vector<double> crossings(const Shape& shape, std::size_t& work) const;

  std::vector<Straight> edges_;
  Rule rule_;
  Shows shows_;
  Box2 box_;
  double margin_ = 0;
  bool rectangle_ = false;
};

/// The corners of a box, counter-clockwise, under a map.
[[nodiscard]] Ring ring_of(const Box2& box,
                           const Eigen::Affine2d& map = Eigen::Affine2d::Identity());

/// The area of a polygon; negative if it runs clockwise.
[[nodiscard]] double signed_area(const Ring& ring);

}  // namespace wm::io::detail
