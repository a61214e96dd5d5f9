#pragma once
// A path as SVG and PDF know it: subpaths of lines and curves, to stroke, fill or clip with.

#include <array>
#include <vector>

#include "wm/io/sheet.hpp"

namespace wm::io::detail {

/// The corners of a closed polygon.
using Ring = std::vector<Vec2>;

/// A finished path.
struct Outline {
  std::vector<Shape> shapes;      ///< What a stroke follows.
  std::vector<Shape> closing;     ///< The lines that a fill adds, to close the open subpaths.
  std::vector<Ring> rings;        ///< The subpaths, flattened, in the sense in which they run.
  std::vector<std::size_t> ends;  ///< For each subpath, how many shapes lie before its end.

  /// Its image under a map.
  [[nodiscard]] Outline under(const Eigen::Affine2d& map) const;
};

/// Builds an Outline. Bézier curves that stand for circular arcs become those arcs.
class PathBuilder {
public:
  using Cubic = std::array<Vec2, 4>;

  [[nodiscard]] const Vec2& at() const { return at_; }
  void move_to(const Vec2& point);
  void line_to(const Vec2& point);
  void cubic_to(const Vec2& first, const Vec2& second, const Vec2& point);
  /// Adds a shape that lies between the current point and `point`; it may run backward.
  void shape_to(const Shape& shape, const Vec2& point, bool backward = false);
  void close();
  /// The path so far. The builder starts afresh.
  [[nodiscard]] Outline take();

private:
  void end_cubics();
  void end_subpath();

  Outline outline_;
  std::vector<Cubic> smooth_;
  Ring ring_;
  Vec2 at_ = Vec2::Zero();
  Vec2 start_ = Vec2::Zero();
};

/// The lines, arcs and smooth curves of a spline that is a chain of Bézier curves, as drawing
/// programs export whole paths. Any other spline stays as it is.
[[nodiscard]] std::vector<Shape> pieces_of_chain(const Spline& spline);

/// The polygons that the shapes make, head to tail in either direction.
[[nodiscard]] std::vector<Ring> rings_along(const std::vector<Shape>& shapes);

}  // namespace wm::io::detail
