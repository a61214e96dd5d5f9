// Whether a drawing is worth an attempt on the turned route.

#include <algorithm>
#include <cmath>

#include "curved/scale.hpp"
#include "solve/attempts.hpp"
#include "solve/cad/lists.hpp"
#include "wm/cad/turned.hpp"

namespace wm::detail {
namespace {

// Whether a view along the axis has no circle about it that comes near its outline.
bool is_angular(const Drawing& drawing, const cad::MainAxis& axis) {
  constexpr double nearest_circle = 0.8;  // Of the farthest line; a hexagon's incircle has 0.87.
  constexpr double along_axis = 0.999;    // A cosine.
  constexpr double most_offset = 0.01;    // Of a circle's centre from the axis, for its radius.
  return std::ranges::any_of(drawing.views, [&](const View& view) {
    const Vec2 centre = view.frame.project(axis.from);
    double farthest = 0;
    double widest = 0;
    for (const Line& line : view.lines)
      farthest = std::max({farthest, (line.from - centre).norm(), (line.to - centre).norm()});
    for (const Curve& curve : view.curves) {
      const auto* arc = std::get_if<Arc>(&curve.shape);
      if (arc != nullptr && (arc->centre - centre).norm() <= most_offset * arc->radius)
        widest = std::max(widest, arc->radius);
    }
    return std::abs(view.frame.toward_viewer().dot((axis.to - axis.from).normalized())) >
               along_axis &&
           widest < nearest_circle * farthest && !has_one_view(drawing);
  });
}

// Whether one whole view across the axis is much narrower than another.
bool is_flattened(const Drawing& drawing, const cad::MainAxis& axis) {
  constexpr double deepest_flats = 0.6;  // The width across them, for the diameter.
  const Vec3 along = (axis.to - axis.from).normalized();
  std::vector<double> widths;
  for (const View& view : drawing.views) {
    const Vec3 aside = along.cross(view.frame.toward_viewer());
    if (std::abs(along.dot(view.frame.toward_viewer())) < curved::tangent_angle &&
        view.border.empty() && !view.cut_only)
      widths.push_back(bounds(view).sizes().dot(view.frame.project(aside).cwiseAbs()));
  }
  return !has_one_view(drawing) && !widths.empty() &&
         std::ranges::min(widths) < deepest_flats * std::ranges::max(widths);
}

}  // namespace

Workbench::Axis axis_in(const Drawing& drawing) {
  const std::optional<cad::MainAxis> found = cad::find_main_axis(drawing);
  if (!found || ((!found->drawn || !is_complete(drawing)) &&
                 (is_angular(drawing, *found) || is_flattened(drawing, *found))))
    return Workbench::Axis::none;
  return found->drawn || is_hatched(drawing) ? Workbench::Axis::drawn : Workbench::Axis::implied;
}

}  // namespace wm::detail
