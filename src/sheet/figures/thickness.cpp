#include "sheet/figures/thickness.hpp"

#include <algorithm>

#include "sheet/figures/ink.hpp"
#include "wm/detail/core/tolerances.hpp"

namespace wm::io::detail::figures {
namespace {

// Of a curve's parameter range: the step that gives its direction at an end.
constexpr double tangent_step = 1e-5;
// Of the view's size: the gap between it and the added views, where a picture shows them.
constexpr double view_gap = 0.15;

struct End {
  Vec2 point;
  Vec2 way;  // Into its line.
};

// Where the outline has a kink, a branch or an end.
std::vector<Vec2> corners_of(const View& view, double reach) {
  std::vector<End> ends;
  for (const Line& line : view.lines) {
    const Vec2 way = (line.to - line.from).normalized();
    ends.insert(ends.end(), {{line.from, way}, {line.to, -way}});
  }
  for (const Curve& curve : view.curves) {
    for (const auto& [at, next] :
         {std::pair(0.0, tangent_step), std::pair(1.0, 1 - tangent_step)}) {
      const Vec2 point = point_at(curve.shape, at);
      ends.push_back({point, (point_at(curve.shape, next) - point).normalized()});
    }
  }
  std::vector<Box2> boxes;
  boxes.reserve(ends.size());
  for (const End& end : ends) boxes.emplace_back(end.point);
  const BoxIndex index(boxes);
  std::vector<Vec2> corners;
  for (const End& end : ends) {
    const auto goes_on = [&](Index i) {
      return (ends[i].way + end.way).norm() < wm::detail::tangent_angle;
    };
    if (std::ranges::none_of(index.meeting(Box2(end.point), reach), goes_on))
      corners.push_back(end.point);
  }
  return corners;
}

// The values of one coordinate at which a curve turns back, or runs out square to it.
void add_silhouettes(const CurveShape& shape, int side, double deviation,
                     std::vector<double>& places) {
  if (const auto* arc = std::get_if<Arc>(&shape)) {
    for (const int half : {0, 1}) {
      const double at =
          within_turn((side + 2 * half) * full_turn / 4 - arc->start + wm::detail::tangent_angle);
      if (at <= arc->sweep + 2 * wm::detail::tangent_angle)
        places.push_back(arc->centre[side] + (half == 0 ? arc->radius : -arc->radius));
    }
    return;
  }
  const std::vector<Vec2> path = flatten(shape, deviation);
  for (std::size_t i = 1; i + 1 < path.size(); ++i) {
    if ((path[i][side] - path[i - 1][side]) * (path[i + 1][side] - path[i][side]) <= 0)
      places.push_back(path[i][side]);
  }
  for (const auto& [at, next] : {std::pair(0.0, tangent_step), std::pair(1.0, 1 - tangent_step)}) {
    const Vec2 point = point_at(shape, at);
    if (std::abs((point_at(shape, next) - point).normalized()[side]) < wm::detail::tangent_angle)
      places.push_back(point[side]);
  }
}

std::string name_of(const Vec3& sight) {
  for (const char* name : {"front", "back", "top", "bottom", "right"}) {
    if (standard_frame(name)->toward_viewer().isApprox(sight)) return name;
  }
  return "left";
}

}  // namespace

void add_edge_views(Reading& reading, double thickness) {
  std::vector<View>& views = reading.drawing.views;
  views[0].centre_lines.clear();
  views[0].centre_curves.clear();
  const View face = views[0];
  const Tolerance tolerance = tolerance_of(reading.drawing);
  const Box2 box = bounds(face);
  const std::vector<Vec2> corners = corners_of(face, 2 * tolerance);
  const Vec3 depth = -thickness * face.frame.toward_viewer();
  for (const int side : {0, 1}) {
    std::vector<double> places;
    places.reserve(corners.size());
    for (const Vec2& corner : corners) places.push_back(corner[side]);
    for (const Curve& curve : face.curves)
      add_silhouettes(curve.shape, side, tolerance / 4, places);
    wm::detail::sort_unique(places);
    const Vec3& along = side == 0 ? face.frame.u : face.frame.v;
    const std::string name = name_of(side == 0 ? face.frame.v : face.frame.u);
    View view{name, *standard_frame(name)};
    const auto add = [&](const Vec3& from, const Vec3& to) {
      view.lines.push_back({view.frame.project(from), view.frame.project(to), Visibility::unstated,
                            "the stated thickness"});
    };
    add(box.min()[side] * along, box.max()[side] * along);
    add(box.min()[side] * along + depth, box.max()[side] * along + depth);
    for (const double place : places) add(place * along, place * along + depth);
    // It is folded out beside the face, as in third angle.
    const Vec2 out = Vec2::Unit(1 - side);
    const Eigen::Affine2d from_face =
        map_onto({0, 0}, view.frame.project(side == 0 ? along : depth.normalized()),
                 view.frame.project(side == 0 ? depth.normalized() : along));
    const Eigen::Translation2d beside((box.max().dot(out) + view_gap * box.sizes().maxCoeff()) *
                                      out);
    reading.placements.push_back(reading.placements[0] * beside * from_face.inverse());
    views.push_back(std::move(view));
  }
}

}  // namespace wm::io::detail::figures
