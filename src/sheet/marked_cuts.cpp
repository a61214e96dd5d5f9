#include "sheet/marked_cuts.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "sheet/sections.hpp"
#include "sheet/witness.hpp"

namespace wm::io::detail {
namespace {

// The sine within which a leg of a cutting line faces the viewer.
constexpr double facing_error = 0.01;

bool faces(const Vec3& from, const Vec3& to, const Vec3& toward_viewer) {
  return std::abs((to - from).normalized().dot(toward_viewer)) <= facing_error;
}

// The part of a view's plane that lies between two values along a direction in it.
Border strip(const View& view, const Vec2& along, double from, double to) {
  const Box2 box = bounds(view);
  const double size = box.diagonal().norm();
  const double middle = along.dot(box.center());
  const Vec2 across = size * left_of(along);
  const auto at = [&](double value) -> Vec2 {
    return box.center() + std::clamp(value - middle, -size, size) * along;
  };
  return {at(from) - across, at(to) - across, at(to) + across, at(from) + across};
}

// Keeps what lies past a value along a direction. A curve that reaches there stays whole.
void crop(View& view, const Vec2& along, double from, double reach) {
  view.border = strip(view, along, from, HUGE_VAL);
  for (std::vector<Line>* lines : {&view.lines, &view.centre_lines}) {
    std::erase_if(*lines, [&](const Line& line) {
      return std::max(along.dot(line.from), along.dot(line.to)) <= from + reach;
    });
    for (Line& line : *lines) {
      const double a = along.dot(line.from) - from;
      const double b = along.dot(line.to) - from;
      if (a * b < 0)
        (a < 0 ? line.from : line.to) = line.from + a / (a - b) * (line.to - line.from);
    }
  }
  std::erase_if(view.curves, [&](const Curve& curve) {
    return std::ranges::all_of(flatten(curve.shape, reach),
                               [&](const Vec2& point) { return along.dot(point) <= from + reach; });
  });
}

// The leg from the pivot to `bent` was turned about the pivot until it went on from the other leg.
void unfold_leg(const MarkedCut& cut, const Vec3& straight, const Vec3& bent, std::size_t index,
                Reading& reading, double reach) {
  const Vec3& pivot = cut.path[1];
  View& view = reading.drawing.views[index];
  const Vec3 on = (pivot - straight).normalized();
  const Vec3 to = (bent - pivot).normalized();
  const Eigen::AngleAxisd turn(std::atan2(on.cross(to).dot(cut.normal), on.dot(to)), cut.normal);
  const Frame frame{turn * view.frame.u, turn * view.frame.v};
  const Eigen::Affine2d shift(
      Eigen::Translation2d(frame.project(pivot) - view.frame.project(pivot)));
  View other = moved(view, shift);
  other.name = view.name + ", unfolded";
  other.frame = frame;
  other.cutting_planes = {{pivot.dot(frame.toward_viewer())}};
  view.cutting_planes = {{pivot.dot(view.frame.toward_viewer())}};
  const Vec2 along = view.frame.project(on);
  crop(other, along, along.dot(frame.project(pivot)), reach);
  crop(view, -along, -along.dot(view.frame.project(pivot)), reach);
  reading.placements.push_back(reading.placements[index] * shift.inverse());
  reading.drawing.views.push_back(std::move(other));
}

// The axis along which a section ends with its cut faces, short of what lies behind them.
std::optional<int> short_axis(const View& view, const Drawing& drawing, double reach) {
  const Box2 box = bounds(view);
  if (view.hatches.empty() || !grown(hatched_box(view), 2 * reach).contains(box))
    return std::nullopt;
  for (const View& other : drawing.views) {
    for (const int axis : {0, 1}) {
      const auto witness = Witness::of(other, axis == 0 ? view.frame.u : view.frame.v,
                                       view.frame.toward_viewer(), reach);
      if (!witness || !other.hatches.empty()) continue;
      const Box2 behind = witness->behind(view.cutting_planes.front().depth);
      if (!behind.isEmpty() && behind.sizes().x() > box.sizes()[axis] + 4 * reach) return axis;
    }
  }
  return std::nullopt;
}

// A removed section has no line but those round its hatching.
bool shows_only_the_cut(const View& view, double reach) {
  const std::vector<PlaneCurve> outlines = hatch_outlines(view);
  return std::ranges::all_of(view.lines, [&](const Line& line) {
    return std::ranges::any_of(outlines, [&](const PlaneCurve& shape) {
      return distance_to(shape, (line.from + line.to) / 2) <= 2 * reach;
    });
  });
}

}  // namespace

MarkedCut marked_cut(const CuttingLine& line, const View& host, const Eigen::Affine2d& map,
                     double reach) {
  const Frame& frame = host.frame;
  MarkedCut cut{.letter = line.letter, .normal = frame.toward_viewer()};
  for (const Vec2& point : line.path) {
    const Vec2 drawn = map * point;
    Vec2 place = drawn;
    Vec2 least = Vec2::Constant(reach);
    for (const Curve& curve : host.curves) {
      const auto* arc = std::get_if<Arc>(&curve.shape);
      if (arc == nullptr || arc->sweep < full_turn / 3) continue;
      for (const int axis : {0, 1}) {
        const double miss = std::abs(arc->centre[axis] - drawn[axis]);
        if (miss >= least[axis]) continue;
        least[axis] = miss;
        place[axis] = arc->centre[axis];
      }
    }
    cut.path.emplace_back(place.x() * frame.u + place.y() * frame.v);
  }
  return cut;
}

std::optional<double> start_of_section(const MarkedCut& cut, const Vec3& toward_viewer,
                                       const Vec3& along, double length, const Drawing& drawing,
                                       double reach) {
  if (cut.path.size() != 2) return std::nullopt;
  const double depth = cut.path.front().dot(toward_viewer);
  for (const View& view : drawing.views) {
    const std::optional<Witness> witness = Witness::of(view, along, toward_viewer, reach);
    if (!witness) continue;
    const Box2 behind = witness->behind(depth);
    if (!behind.isEmpty() && std::abs(behind.sizes().x() - length) <= 2 * reach)
      return behind.min().x();
    const std::vector<double> crossings = witness->crossings(depth);
    if (!crossings.empty() && std::abs(crossings.back() - crossings.front() - length) <= 2 * reach)
      return crossings.front();
  }
  return std::nullopt;
}

void apply_cut(const MarkedCut& cut, std::size_t view, Reading& reading, double reach) {
  View& section = reading.drawing.views[view];
  const Vec3 toward = section.frame.toward_viewer();
  const std::vector<Vec3>& path = cut.path;
  const std::string start = "The view " + excerpt(section.name) + " is " +
                            (cut.letter.empty() ? "" : cut.letter + "-" + cut.letter + ", ");
  if (path.size() == 3) {
    const bool first = faces(path[0], path[1], toward);
    unfold_leg(cut, path[first ? 0 : 2], path[first ? 2 : 0], view, reading, reach);
    reading.notes.push_back(start + "an aligned section.");
    return;
  }
  const Vec2 along = section.frame.project(path[1] - path[0]).normalized();
  const auto place = [&](std::size_t k) { return along.dot(section.frame.project(path[k])); };
  std::vector<std::string> places;
  for (std::size_t k = 1; k < path.size(); ++k) {
    if (!faces(path[k - 1], path[k], toward)) continue;
    CuttingPlane& plane =
        section.cutting_planes.emplace_back((path[k - 1] + path[k]).dot(toward) / 2);
    if (path.size() > 2) {
      plane.border = strip(section, along, k == 1 ? -HUGE_VAL : place(k - 1),
                           k + 1 == path.size() ? HUGE_VAL : place(k));
    }
    places.push_back(plane_text(section.frame, plane.depth));
  }
  if (places.empty()) return;
  const std::optional<int> axis =
      path.size() == 2 ? short_axis(section, reading.drawing, reach) : std::nullopt;
  section.cut_only = axis && shows_only_the_cut(section, reach);
  // Otherwise it stops where its cutting line does.
  if (axis && !section.cut_only) {
    const Box2 box = bounds(section);
    section.border = strip(section, Vec2::Unit(*axis), box.min()[*axis], box.max()[*axis]);
  }
  reading.notes.push_back(start +
                          (section.cut_only    ? "a removed"
                           : axis              ? "a partial"
                           : places.size() > 1 ? "an offset"
                                               : "a full") +
                          " section at " + joined(places, " and ") + ".");
}

}  // namespace wm::io::detail
