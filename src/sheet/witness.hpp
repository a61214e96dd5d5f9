#pragma once
// What one view shows of the depths in another.

#include <optional>
#include <vector>

#include "wm/drawing.hpp"

namespace wm::io::detail {

/// A view in the coordinates of one that is square to it: x along the direction that they share,
/// y towards the other's viewer.
class Witness {
public:
  /// Nothing unless both directions lie in the plane of the view. Points within `reach` coincide.
  [[nodiscard]] static std::optional<Witness> of(const View& view, const Vec3& along,
                                                 const Vec3& toward_viewer, double reach);

  [[nodiscard]] const Box2& box() const { return box_; }
  /// Its straight lines, and its arcs.
  [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }
  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; }
  /// The depths of its centre lines that run along x.
  [[nodiscard]] const std::vector<double>& axes() const { return axes_; }
  /// The values of x at which lines meet this depth, in increasing order.
  [[nodiscard]] std::vector<double> crossings(double depth) const;
  /// The box around what lies behind this depth.
  [[nodiscard]] Box2 behind(double depth) const;
  /// The depth of the nearest line at this x, if there is any.
  [[nodiscard]] std::optional<double> nearest(double x) const;

private:
  double reach_ = 0;
  Box2 box_;
  std::vector<Line> lines_;
  std::vector<Arc> arcs_;
  std::vector<Straight> chords_;
  std::vector<double> axes_;
};

/// The distance within which the views of a drawing are taken to agree.
[[nodiscard]] double reach_between_views(const Drawing& drawing);

/// Along an axis of a view, the places where a line ends or a curve turns back, in increasing
/// order.
[[nodiscard]] std::vector<double> stops_of(const std::vector<PlaneCurve>& shapes, int axis,
                                           double reach);

/// Whether one of the sorted values lies within `reach` of this one.
[[nodiscard]] bool has_near(const std::vector<double>& values, double value, double reach);

}  // namespace wm::io::detail
