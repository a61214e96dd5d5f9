#include "sheet/witness.hpp"

#include <algorithm>

#include "base/marks.hpp"
#include "wm/detail/core/tolerances.hpp"

namespace wm::io::detail {
namespace {

// Of the reach: how closely chords follow a curve.
constexpr double chord_error = 0.1;

}  // namespace

std::optional<Witness> Witness::of(const View& view, const Vec3& along, const Vec3& toward_viewer,
                                   double reach) {
  const Vec2 x = view.frame.project(along);
  const Vec2 y = view.frame.project(toward_viewer);
  if (std::min(x.norm(), y.norm()) < 1 - 1e-9) return std::nullopt;
  const Eigen::Affine2d map = map_onto(Vec2::Zero(), {x.x(), y.x()}, {x.y(), y.y()});
  Witness witness;
  witness.reach_ = reach;
  for (const Line& line : view.lines) {
    witness.lines_.push_back({map * line.from, map * line.to, line.visibility});
    witness.chords_.push_back({map * line.from, map * line.to});
  }
  for (const Curve& curve : view.curves) {
    const CurveShape shape = transformed(curve.shape, map);
    if (const auto* arc = std::get_if<Arc>(&shape)) witness.arcs_.push_back(*arc);
    const std::vector<Vec2> path = flatten(shape, chord_error * reach);
    for (std::size_t k = 1; k < path.size(); ++k) witness.chords_.push_back({path[k - 1], path[k]});
  }
  for (const Line& axis : view.centre_lines) {
    if (std::abs(y.dot(axis.to - axis.from)) <= reach) witness.axes_.push_back(y.dot(axis.from));
  }
  for (const Straight& chord : witness.chords_) witness.box_.extend(chord.from).extend(chord.to);
  if (witness.chords_.empty()) return std::nullopt;
  return witness;
}

std::vector<double> Witness::crossings(double depth) const {
  std::vector<double> found;
  for (const auto& [from, to] : chords_) {
    const double a = from.y() - depth;
    const double b = to.y() - depth;
    if (a * b < 0 && std::abs(a - b) > chord_error * reach_)
      found.push_back(std::lerp(from.x(), to.x(), a / (a - b)));
    if (std::abs(a) <= chord_error * reach_) found.push_back(from.x());
    if (std::abs(b) <= chord_error * reach_) found.push_back(to.x());
  }
  std::ranges::sort(found);
  const auto repeats =
      std::ranges::unique(found, [&](double a, double b) { return b - a <= reach_; });
  found.erase(repeats.begin(), repeats.end());
  return found;
}

Box2 Witness::behind(double depth) const {
  Box2 box;
  for (const auto& [from, to] : chords_) {
    const double a = from.y() - depth;
    const double b = to.y() - depth;
    if (std::min(a, b) > -chord_error * reach_) continue;
    box.extend(a <= 0 ? from : Vec2(from + a / (a - b) * (to - from)));
    box.extend(b <= 0 ? to : Vec2(from + a / (a - b) * (to - from)));
  }
  return box;
}

std::optional<double> Witness::nearest(double x) const {
  std::optional<double> depth;
  for (const auto& [from, to] : chords_) {
    if ((from.x() < x) == (to.x() < x)) continue;
    const double y = std::lerp(from.y(), to.y(), (x - from.x()) / (to.x() - from.x()));
    depth = std::max(depth.value_or(y), y);
  }
  return depth;
}

double reach_between_views(const Drawing& drawing) {
  double size = 0;
  for (const View& view : drawing.views) {
    if (const Box2 box = bounds(view); !box.isEmpty())
      size = std::max(size, box.sizes().maxCoeff());
  }
  return wm::detail::Tolerances(size, tolerance_of(drawing), wm::detail::more_slack).slack;
}

std::vector<double> stops_of(const std::vector<PlaneCurve>& shapes, int axis, double reach) {
  std::vector<double> stops;
  for (const PlaneCurve& shape : shapes) {
    const std::vector<Vec2> path = polyline(shape, chord_error * reach);
    const bool closed =
        path.size() > 3 && (path.front() - path.back()).norm() <= chord_error * reach;
    if (!closed) stops.insert(stops.end(), {path.front()[axis], path.back()[axis]});
    for (std::size_t k = 1; k + (closed ? 0 : 1) < path.size(); ++k) {
      const double next = path[k + 1 < path.size() ? k + 1 : 1][axis];
      if ((path[k][axis] - path[k - 1][axis]) * (next - path[k][axis]) <= 0)
        stops.push_back(path[k][axis]);
    }
  }
  std::ranges::sort(stops);
  return stops;
}

bool has_near(const std::vector<double>& values, double value, double reach) {
  const auto next = std::ranges::lower_bound(values, value - reach);
  return next != values.end() && *next <= value + reach;
}

}  // namespace wm::io::detail
