// Finding the main axis (Eliáš, section 2.3.4.1): a long centre line, confirmed by symmetry.

#include <algorithm>
#include <cmath>

#include "turned/part_drawing.hpp"
#include "wm/cad/turned.hpp"
#include "wm/simplify_curves.hpp"

namespace wm::cad {
namespace turned {
namespace {

using Line2 = Eigen::Hyperplane<double, 2>;

// A line of a view, and how well the view is mirrored in it.
struct MirrorLine {
  Vec2 point = Vec2::Zero();
  Vec2 along = Vec2::UnitX();
  double drawn_length = 0;  // Of its centre line, if it has one.
  double share = 0;         // Of the view's length of visible line that has a mirror image.
  Span extent;              // Of those lines, from `point`.
};

// Left to right, or bottom to top for a line that is upright but for rounding.
Vec2 forward(const Vec2& direction) {
  const double lead = std::abs(direction.x()) > 1e-6 ? direction.x() : direction.y();
  return (lead < 0 ? Vec2(-direction) : direction).normalized();
}

MirrorLine mirrored_in(const Strokes& strokes, const Vec2& point, const Vec2& along,
                       Tolerance tolerance) {
  const Vec2 normal(-along.y(), along.x());
  Eigen::AlignedBox1d extent;
  double mirrored = 0;
  double total = 0;
  for (const Stroke& stroke : strokes) {
    if (stroke.visibility == Visibility::hidden) continue;
    total += stroke.length();
    const Vec2 probe = stroke.at(0.37);
    if (!drawn_at(strokes, probe - 2 * normal.dot(probe - point) * normal, 2 * tolerance)) continue;
    mirrored += stroke.length();
    const bool on_axis = std::abs(normal.dot(probe - point)) <= tolerance;
    if (on_axis) continue;
    std::vector<Vec2> ends{stroke.from, stroke.to};
    for (const double sign : {-1.0, 1.0}) {
      if (stroke.is_arc())
        ends.push_back(stroke.nearest(stroke.centre + sign * stroke.radius * along));
    }
    for (const Vec2& end : ends) extent.extend(Eigen::Matrix<double, 1, 1>(along.dot(end - point)));
  }
  if (extent.isEmpty()) return {.point = point, .along = along};
  return {point, along, 0, mirrored / total, {extent.min()[0], extent.max()[0]}};
}

// Centre lines that run along most of the view and mirror most of it, the longest first.
std::vector<MirrorLine> centre_axes(const View& view, const Strokes& strokes, Tolerance tolerance) {
  Strokes lines = joined_lines(strokes_of(view.centre_lines, {}, tolerance), tolerance);
  std::ranges::stable_sort(lines, std::greater{}, &Stroke::length);
  constexpr std::size_t most_lines = 32;
  lines.resize(std::min(lines.size(), most_lines));
  std::vector<MirrorLine> axes;
  for (const Stroke& line : lines) {
    MirrorLine axis = mirrored_in(strokes, line.from, forward(line.to - line.from), tolerance);
    axis.drawn_length = line.length();
    if (axis.share >= 0.5 && line.length() >= axis.extent.length() / 2) axes.push_back(axis);
  }
  return axes;
}

// The line in a given direction that halves the view.
MirrorLine midline(const Strokes& strokes, const Vec2& along, Tolerance tolerance) {
  const Vec2 normal(-along.y(), along.x());
  std::vector<double> levels;
  for (const Stroke& stroke : strokes) {
    levels.insert(levels.end(), {normal.dot(stroke.from), normal.dot(stroke.to)});
  }
  if (levels.empty()) return {.along = along};
  const auto [low, high] = std::ranges::minmax(levels);
  return mirrored_in(strokes, (low + high) / 2 * normal, along, tolerance);
}

class AxisFinder {
public:
  explicit AxisFinder(const Drawing& drawing) : drawing_(drawing), tolerance_(*drawing.tolerance) {
    for (const View& view : drawing.views) {
      strokes_.push_back(strokes_of(view.lines, view.curves, tolerance_));
      axes_.push_back(centre_axes(view, strokes_.back(), tolerance_));
    }
  }

  std::vector<PartDrawing> find() {
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      for (const MirrorLine& axis : axes_[i]) consider(i, axis);
    }
    if (!found_.empty()) return std::move(found_);
    for (std::size_t round = 0; round < strokes_.size(); ++round) {
      const auto centre = main_centre(strokes_[round], tolerance_);
      if (!centre) continue;
      const Frame& end = drawing_.views[round].frame;
      const Vec3 point = centre->x() * end.u + centre->y() * end.v;
      for (std::size_t i = 0; i < strokes_.size(); ++i) {
        const Frame& side = drawing_.views[i].frame;
        if (std::abs(side.toward_viewer().dot(end.toward_viewer())) > squareness) continue;
        const Vec2 along = forward(side.project(end.toward_viewer()));
        const MirrorLine axis = mirrored_in(strokes_[i], side.project(point), along, tolerance_);
        if (axis.share >= 0.5) consider(i, axis);
      }
    }
    return std::move(found_);
  }

private:
  static constexpr double squareness = 1e-3;

  void consider(std::size_t main, const MirrorLine& axis) {
    const Frame& frame = drawing_.views[main].frame;
    const auto lift = [&](const Vec2& p) -> Vec3 { return p.x() * frame.u + p.y() * frame.v; };
    Placement placement{lift(axis.point + axis.extent.low * axis.along), lift(axis.along),
                        lift({-axis.along.y(), axis.along.x()})};
    const auto known = [&](const PartDrawing& part) {
      return std::abs(part.placement.x.dot(placement.x)) > 1 - squareness * squareness;
    };
    if (axis.extent.length() <= tolerance_ || std::ranges::any_of(found_, known)) return;
    const std::optional<double> depth = depth_of(placement);
    if (!depth) return;
    placement.origin += *depth * frame.toward_viewer();
    PartDrawing& part = found_.emplace_back(in_part_coordinates(drawing_, placement));
    part.length = axis.extent.length();
    part.axis_drawn = axis.drawn_length > 0;
  }

  // The main view leaves open how far the axis lies from its viewer. An end view says so best.
  // Nothing if some view does not fit this axis.
  [[nodiscard]] std::optional<double> depth_of(const Placement& placement) const {
    std::optional<double> depth;
    for (std::size_t i = 0; i < strokes_.size(); ++i) {
      const View& view = drawing_.views[i];
      const double facing = std::abs(view.frame.toward_viewer().dot(placement.x));
      const Vec2 origin = view.frame.project(placement.origin);
      const Vec2 deeper = view.frame.project(placement.x.cross(placement.y));
      if (facing > 1 - squareness * squareness) {
        if (!view.hatches.empty()) continue;
        const auto centre =
            main_centre(strokes_[i], tolerance_, Line2::Through(origin, origin + deeper));
        if (!centre) return std::nullopt;
        depth = deeper.dot(*centre - origin);
      } else if (facing > squareness) {
        return std::nullopt;
      } else if (!depth && deeper.norm() > squareness) {
        const Vec2 along = view.frame.project(placement.x).normalized();
        const auto drawn = std::ranges::find_if(axes_[i], [&](const MirrorLine& axis) {
          return std::abs(cross(axis.along, along)) <= squareness;
        });
        const MirrorLine axis =
            drawn != axes_[i].end() ? *drawn : midline(strokes_[i], along, tolerance_);
        depth = cross(along, axis.point - origin) / cross(along, deeper);
      }
    }
    return depth.value_or(0);
  }

  const Drawing& drawing_;
  Tolerance tolerance_;
  std::vector<Strokes> strokes_;
  std::vector<std::vector<MirrorLine>> axes_;
  std::vector<PartDrawing> found_;
};

}  // namespace

std::vector<PartDrawing> about_each_axis(const Drawing& drawing) {
  validate(drawing);
  double size = 0;
  for (const View& view : drawing.views) {
    const Box2 box = bounds(view);
    if (box.isEmpty()) return {};
    size = std::max(size, box.diagonal().norm());
  }
  // CAD programs save arcs as splines that stray by this much, whatever their lines do.
  Drawing plain = drawing;
  plain.tolerance = std::max(tolerance_of(drawing), 2e-5 * size);
  plain = simplify_curves(std::move(plain));
  return AxisFinder(plain).find();
}

}  // namespace turned

std::optional<MainAxis> find_main_axis(const Drawing& drawing) {
  const std::vector<turned::PartDrawing> parts = turned::about_each_axis(drawing);
  if (parts.empty()) return std::nullopt;
  return parts.front().axis();
}

}  // namespace wm::cad
