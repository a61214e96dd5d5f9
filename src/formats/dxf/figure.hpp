#pragma once
// The geometry of DXF entities, in the three dimensions of their block.

#include <cstddef>
#include <vector>

#include "formats/dxf/groups.hpp"
#include "wm/io/sheet.hpp"

namespace wm::io::detail {

/// A curve in the xy plane of `frame`.
struct PlacedCurve {
  CurveShape shape;
  Eigen::Affine3d frame = Eigen::Affine3d::Identity();
  std::vector<double> heights;  ///< For a spline in space: the z of each control point.
  bool may_be_path = false;     ///< Whether it is a spline that may stand for lines and arcs.
};

/// The lines and curves of one entity.
struct Figure {
  std::vector<Segment> lines;
  std::vector<PlacedCurve> curves;

  /// How many entities it counts as.
  [[nodiscard]] std::size_t weight() const;
  /// Its image under `map`, seen along z.
  [[nodiscard]] std::vector<Shape> projected(const Eigen::Affine3d& map) const;
};

/// A corner of a polyline. The bulge is the tangent of a quarter of the arc that starts there.
struct Corner {
  Vec3 point = Vec3::Zero();
  double bulge = 0;
};

/// The entity's object coordinate system, by the arbitrary axis algorithm.
[[nodiscard]] Eigen::Affine3d object_frame(const Record& record);

/// Adds a polyline whose corners are given in `frame`.
void add_polyline(Figure& figure, const std::vector<Corner>& corners, bool closed,
                  const Eigen::Affine3d& frame);

/// The polygon whose corners have this group code. Two corners stand for a rectangle.
[[nodiscard]] std::vector<Vec3> boundary_of(const Record& record, int code);

/// The figure of a LINE, LWPOLYLINE, ARC, CIRCLE, ELLIPSE, SPLINE, LEADER, SOLID or TRACE, or the
/// outlines of a HATCH or WIPEOUT. Empty for any other record.
[[nodiscard]] Figure read_figure(const Record& record);

}  // namespace wm::io::detail
