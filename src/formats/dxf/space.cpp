#include "formats/dxf/space.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/marks.hpp"

namespace wm::io::detail {
namespace {

// Points this near, as a share of the drawing's size, meet or lie in one plane.
constexpr double spatial_reach = 1e-4;
// A sheet with slips in its heights is flatter than this share of its size.
constexpr double least_depth = 2e-3;
// Lines are compared in pairs, so more than these are taken for a sheet unexamined.
constexpr std::size_t most_spatial_lines = 20'000;
// In a wireframe at least this share of the ends are corners. The rest may be slips.
constexpr double least_share_of_corners = 0.9;
// Two views give one length to this share, as nearly as samples of their curves can tell.
constexpr double length_variation = 0.1;
constexpr int curve_samples = 12;

using Path3 = std::vector<Vec3>;

Eigen::Affine3d onto_view(const Frame& frame) {
  Eigen::Affine3d map = Eigen::Affine3d::Identity();
  map.linear() << frame.u.transpose(), frame.v.transpose(), frame.toward_viewer().transpose();
  return map;
}

Path3 samples_of(const Figure& figure) {
  if (!figure.lines.empty()) return {figure.lines[0].from, figure.lines[0].to};
  const PlacedCurve& curve = figure.curves[0];
  Path3 points;
  for (std::size_t i = 0; i < curve.heights.size(); ++i) {
    const Vec2& point = std::get<Spline>(curve.shape).points[i];
    points.emplace_back(curve.frame * Vec3(point.x(), point.y(), curve.heights[i]));
  }
  for (int i = 0; curve.heights.empty() && i <= curve_samples; ++i) {
    const Vec2 point = point_at(curve.shape, 1.0 * i / curve_samples);
    points.emplace_back(curve.frame * Vec3(point.x(), point.y(), 0));
  }
  return points;
}

struct AxisPlane {
  int axis = 0;
  double level = 0;
  std::vector<std::size_t> lines;
};

class SpaceReader {
public:
  explicit SpaceReader(const std::vector<SpatialLine>& lines) : lines_(lines) {
    for (const SpatialLine& line : lines) {
      Box3& box = boxes_.emplace_back();
      for (const Vec3& point : paths_.emplace_back(samples_of(line.figure))) box.extend(point);
      box_.extend(box);
    }
    reach_ = spatial_reach * box_.diagonal().norm();
  }

  [[nodiscard]] SpatialDrawing read() const {
    if (lines_.empty() || !(box_.sizes().z() > least_depth * box_.diagonal().norm())) return {};
    if (const auto frame = common_plane()) return {.onto_sheet = onto_view(*frame)};
    if (lines_.size() > most_spatial_lines) return {};
    if (is_wireframe()) return wireframe();
    return {.views = views_in_planes()};
  }

private:
  // Seen from the front, the right or above, with z up where that can be.
  [[nodiscard]] std::optional<Frame> common_plane() const {
    Path3 points;
    for (const Path3& path : paths_) {
      for (const Vec3& point : path) points.emplace_back(point - paths_[0][0]);
    }
    const Vec3 far =
        std::ranges::max(points, {}, [](const Vec3& point) { return point.squaredNorm(); });
    Vec3 normal = far.cross(std::ranges::max(
                                points, {},
                                [&](const Vec3& point) { return far.cross(point).squaredNorm(); }))
                      .normalized();
    if (normal.dot(Vec3(1, -2, 4)) < 0) normal = -normal;
    const Vec3 u = Vec3::UnitZ().cross(normal).normalized();
    const auto is_off = [&](const Vec3& point) { return std::abs(point.dot(normal)) > reach_; };
    if (u.isZero(0) || std::ranges::any_of(points, is_off)) return std::nullopt;
    return Frame{u, normal.cross(u)};
  }

  [[nodiscard]] bool passes(std::size_t line, const Vec3& point) const {
    if (boxes_[line].squaredExteriorDistance(point) > reach_ * reach_ && paths_[line].size() == 2)
      return false;
    const Path3& path = paths_[line];
    if ((path.front() - point).norm() <= reach_ || (path.back() - point).norm() <= reach_)
      return true;
    if (!lines_[line].figure.lines.empty())
      return (path[1] - path[0]).normalized().cross(point - path[0]).norm() <= reach_;
    const PlacedCurve& curve = lines_[line].figure.curves[0];
    if (!curve.heights.empty() ||
        boxes_[line].exteriorDistance(point) > boxes_[line].diagonal().norm() / curve_samples)
      return false;
    const Eigen::Matrix3d& axes = curve.frame.linear();
    const Vec3 offset = point - curve.frame.translation();
    const Vec2 own(offset.dot(axes.col(0)) / axes.col(0).squaredNorm(),
                   offset.dot(axes.col(1)) / axes.col(1).squaredNorm());
    return (axes.leftCols<2>() * own - offset).norm() <= reach_ &&
           distance_to(curve.shape, own) * axes.col(0).norm() <= reach_;
  }

  // How many ways lead from a point along the lines: two where one passes through it.
  [[nodiscard]] std::size_t ways_from(const Vec3& point,
                                      const std::vector<std::size_t>& among) const {
    std::size_t ways = 0;
    for (const std::size_t line : among) {
      if (!passes(line, point)) continue;
      ways += ((paths_[line].front() - point).norm() <= reach_) !=
                      ((paths_[line].back() - point).norm() <= reach_)
                  ? 1
                  : 2;
    }
    return ways;
  }

  // Whether the lines through the point lie in no one plane, as at a corner of a solid.
  [[nodiscard]] bool is_corner(const Vec3& point) const {
    constexpr double least_spread =
        1e-8;  // A determinant: lines that leave a plane by 0.01 degrees.
    Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      if (!passes(line, point)) continue;
      for (const Vec3& other : paths_[line]) {
        if ((other - point).norm() > reach_)
          spread += (other - point).normalized() * (other - point).normalized().transpose();
      }
    }
    return spread.determinant() > least_spread;
  }

  [[nodiscard]] bool is_wireframe() const {
    constexpr std::size_t most_probes = 200;
    double ends = 0;
    double corners = 0;
    for (std::size_t i = 0; i < lines_.size(); i += 1 + lines_.size() / most_probes) {
      if (lines_[i].kind != LineKind::visible) continue;
      for (const Vec3& end : {paths_[i].front(), paths_[i].back()}) {
        if (lines_[i].figure.lines.empty()) continue;
        ++ends;
        corners += is_corner(end) ? 1 : 0;
      }
    }
    if (ends == 0)
      return !silhouettes(Vec3::UnitX()).empty() || !silhouettes(Vec3::UnitY()).empty();
    return corners >= least_share_of_corners * ends;
  }

  // A wireframe does not draw where a cylinder turns away. Equal arcs above one another bound one.
  [[nodiscard]] std::vector<Segment> silhouettes(const Vec3& sight) const {
    std::vector<Segment> found;
    std::vector<std::pair<double, std::size_t>> arcs;
    const auto axis_of = [&](std::size_t i) -> Vec3 {
      const Vec3 axis = lines_[i].figure.curves[0].frame.linear().col(2).normalized();
      return axis.dot(Vec3(1, 2, 4)) < 0 ? Vec3(-axis) : axis;
    };
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      const std::vector<PlacedCurve>& curves = lines_[i].figure.curves;
      if (!curves.empty() && std::holds_alternative<Arc>(curves[0].shape))
        arcs.emplace_back(paths_[i][0].dot(axis_of(i)), i);
    }
    std::ranges::sort(arcs);
    std::vector<std::pair<Vec3, Vec3>> open;  // A point where one starts, and the radius to it.
    for (const auto& [level, i] : arcs) {
      const PlacedCurve& curve = lines_[i].figure.curves[0];
      const Arc& arc = std::get<Arc>(curve.shape);
      const Vec3 axis = axis_of(i);
      const Vec3 centre = curve.frame * Vec3(arc.centre.x(), arc.centre.y(), 0);
      const Vec3 out = (paths_[i][0] - centre).norm() * axis.cross(sight).normalized();
      for (const Vec3& radius : {out, Vec3(-out)}) {
        const Vec3 point = centre + radius;
        const auto is_at = [&](const Vec3& other) { return (other - point).norm() <= reach_; };
        if (radius.isZero(0) || !passes(i, point) ||
            std::ranges::any_of(found, is_at, &Segment::to))
          continue;
        const auto start = std::ranges::find_if(open, [&](const auto& other) {
          return (other.second - radius).norm() <= reach_ &&
                 (point - other.first).cross(axis).norm() <= reach_;
        });
        if (start == open.end()) {
          open.emplace_back(point, radius);
        } else if (!is_at(start->first)) {
          found.push_back({start->first, point});
          open.erase(start);
        }
      }
    }
    return found;
  }

  void add_to(View& view, const SpatialLine& line, Visibility continuous) const {
    const bool centre = line.kind == LineKind::centre;
    for (const Shape& shape : line.figure.projected(onto_view(view.frame))) {
      if (rough_bounds(shape).diagonal().norm() <= reach_) continue;
      append(shape,
             line.kind == LineKind::hidden && continuous == Visibility::visible ? Visibility::hidden
                                                                                : continuous,
             line.source, centre ? view.centre_lines : view.lines,
             centre ? view.centre_curves : view.curves);
    }
  }

  [[nodiscard]] SpatialDrawing wireframe() const {
    SpatialDrawing result{.is_wireframe = true};
    for (const char* name : {"front", "top", "right"}) {
      View& view = result.views.emplace_back(View{name, *standard_frame(name)});
      for (const SpatialLine& line : lines_) add_to(view, line, Visibility::unstated);
      add_to(view, {{silhouettes(view.frame.toward_viewer())}}, Visibility::unstated);
    }
    for (const SpatialLine& line : lines_) {
      if (line.kind == LineKind::centre) continue;
      if (line.figure.lines.empty())
        return {.views = std::move(result.views), .is_wireframe = true};
      result.edges.push_back(line.figure.lines[0]);
    }
    return result;
  }

  [[nodiscard]] bool lies_in(std::size_t line, const AxisPlane& plane) const {
    return boxes_[line].sizes()[plane.axis] <= reach_ &&
           std::abs(boxes_[line].min()[plane.axis] - plane.level) <= reach_;
  }

  // The fewest planes that hold all lines, found greedily; none if views cannot be what they hold.
  [[nodiscard]] std::vector<AxisPlane> covering_planes() const {
    std::vector<std::size_t> left(lines_.size());
    std::iota(left.begin(), left.end(), 0);
    std::vector<AxisPlane> planes;
    while (!left.empty()) {
      AxisPlane best;
      std::size_t most = 0;
      for (const int axis : {0, 1, 2}) {
        std::vector<double> levels;
        for (const std::size_t line : left) {
          if (boxes_[line].sizes()[axis] <= reach_) levels.push_back(boxes_[line].min()[axis]);
        }
        std::ranges::sort(levels);
        for (std::size_t first = 0, i = 0; i < levels.size(); ++i) {
          while (levels[i] - levels[first] > reach_) ++first;
          if (i - first < most) continue;
          most = i - first + 1;
          best = {axis, levels[first]};
        }
      }
      if (most == 0 || std::ranges::count(planes, best.axis, &AxisPlane::axis) == 2) return {};
      std::erase_if(left, [&](std::size_t line) { return lies_in(line, best); });
      planes.push_back(best);
    }
    return planes;
  }

  // A line where two planes meet goes to each view that has a loose end on it, or else to both.
  void share_out(std::vector<AxisPlane>& planes) const {
    std::vector<std::size_t> shared;
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      const auto holds = [&](const AxisPlane& plane) { return lies_in(line, plane); };
      (std::ranges::count_if(planes, holds) > 1 ? shared
                                                : std::ranges::find_if(planes, holds)->lines)
          .push_back(line);
    }
    std::ranges::stable_sort(shared, {},
                             [&](std::size_t line) { return boxes_[line].diagonal().norm(); });
    std::vector<std::size_t> unused;
    for (const std::size_t line : shared) {
      bool used = false;
      for (AxisPlane& plane : planes) {
        const auto is_loose = [&](const Vec3& end) {
          return passes(line, end) && ways_from(end, plane.lines) == 1;
        };
        const auto ends_on_it = [&](std::size_t other) {
          return is_loose(paths_[other].front()) || is_loose(paths_[other].back());
        };
        if (!lies_in(line, plane) || std::ranges::none_of(plane.lines, ends_on_it)) continue;
        plane.lines.push_back(line);
        used = true;
      }
      const auto is_same = [&](std::size_t other) {
        return other != line && passes(other, paths_[line].front()) &&
               passes(other, paths_[line].back());
      };
      if (!used && std::ranges::none_of(shared, is_same)) unused.push_back(line);
    }
    for (AxisPlane& plane : planes) {
      std::ranges::copy_if(unused, std::back_inserter(plane.lines),
                           [&](std::size_t line) { return lies_in(line, plane); });
    }
  }

  // Views give the part one length along each axis. A circle that stands on a sheet does not.
  [[nodiscard]] bool sizes_agree(const std::vector<AxisPlane>& planes) const {
    Vec3 lengths = Vec3::Zero();
    for (const AxisPlane& plane : planes) {
      Box3 box;
      for (const std::size_t line : plane.lines) {
        if (lines_[line].kind != LineKind::centre) box.extend(boxes_[line]);
      }
      for (const int axis : {(plane.axis + 1) % 3, (plane.axis + 2) % 3}) {
        if (lengths[axis] == 0) lengths[axis] = box.sizes()[axis];
        if (!(std::abs(box.sizes()[axis] - lengths[axis]) <= length_variation * lengths[axis]))
          return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::vector<View> views_in_planes() const {
    constexpr std::array<std::array<const char*, 2>, 3> names{
        {{"right", "left"}, {"front", "back"}, {"top", "bottom"}}};
    std::vector<AxisPlane> planes = covering_planes();
    if (std::ranges::adjacent_find(planes, std::not_equal_to(), &AxisPlane::axis) == planes.end())
      return {};
    share_out(planes);
    std::ranges::sort(planes, {}, [](const AxisPlane& plane) {
      return std::pair((plane.axis + 2) % 3, plane.axis == 1 ? plane.level : -plane.level);
    });
    if (!sizes_agree(planes)) return {};
    std::vector<View> views;
    for (std::size_t i = 0; i < planes.size(); ++i) {
      const char* name = names[static_cast<std::size_t>(planes[i].axis)]
                              [i > 0 && planes[i - 1].axis == planes[i].axis ? 1 : 0];
      View& view = views.emplace_back(View{name, *standard_frame(name)});
      for (const std::size_t line : planes[i].lines)
        add_to(view, lines_[line], Visibility::visible);
      // A stray line out of a sheet's plane is no view.
      if (view.curves.empty() &&
          (view.lines.size() < 3 || bounds(view).sizes().minCoeff() <= reach_))
        return {};
    }
    return views;
  }

  const std::vector<SpatialLine>& lines_;
  std::vector<Path3> paths_;
  std::vector<Box3> boxes_;
  Box3 box_;
  double reach_ = 0;
};

}  // namespace

SpatialDrawing understand_space(const std::vector<SpatialLine>& lines) {
  return SpaceReader(lines).read();
}

}  // namespace wm::io::detail
