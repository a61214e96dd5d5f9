#include "sheet/figures/warp.hpp"

#include <algorithm>

#include "base/marks.hpp"

namespace wm::io::detail::figures {
namespace {

template <class Move>
void for_borders(View& view, const Move& move) {
  std::ranges::for_each(view.border, move);
  for (CuttingPlane& plane : view.cutting_planes) std::ranges::for_each(plane.border, move);
}

}  // namespace

Shift::Shift(std::vector<Knot> knots, double reach) : knots_(std::move(knots)), reach_(reach) {
  std::ranges::sort(knots_, {}, &Knot::from);
}

double Shift::operator()(double value) const {
  if (knots_.empty()) return value;
  const auto next = std::ranges::lower_bound(knots_, value, {}, &Knot::from);
  const Knot& above = next == knots_.end() ? knots_.back() : *next;
  const Knot& below = next == knots_.begin() ? above : *(next - 1);
  const Knot& nearer = value - below.from < above.from - value ? below : above;
  if (std::abs(value - nearer.from) <= reach_) return nearer.to;
  const double share =
      above.from > below.from ? (value - below.from) / (above.from - below.from) : 0;
  return value + (1 - share) * (below.to - below.from) + share * (above.to - above.from);
}

CurveShape Warp::operator()(const CurveShape& shape) const {
  if (const auto* spline = std::get_if<Spline>(&shape)) {
    Spline moved = *spline;
    for (Vec2& point : moved.points) point = (*this)(point);
    return moved;
  }
  const Box2 box = bounds(shape);
  const Vec2 low = (*this)(box.min());
  const Vec2 size = (*this)(box.max()) - low;
  if (std::holds_alternative<Arc>(shape) || !(box.sizes().minCoeff() > 0 && size.minCoeff() > 0))
    return transformed(shape, map_onto(low + size / 2 - box.center(), {1, 0}, {0, 1}));
  const Vec2 stretch = size.cwiseQuotient(box.sizes());
  return transformed(
      shape, map_onto(low - stretch.cwiseProduct(box.min()), {stretch.x(), 0}, {0, stretch.y()}));
}

void Warp::move(std::vector<Line>& lines, std::vector<Curve>& curves) const {
  for (Line& line : lines) {
    line.from = (*this)(line.from);
    line.to = (*this)(line.to);
  }
  std::erase_if(lines, [](const Line& line) { return line.from == line.to; });
  for (Curve& curve : curves) curve.shape = (*this)(curve.shape);
}

void Warp::move_all_but_edges(View& view) const {
  move(view.centre_lines, view.centre_curves);
  for (Hatch& hatch : view.hatches) move(hatch.lines, hatch.curves);
  for_borders(view, [&](Vec2& corner) { corner = (*this)(corner); });
}

Vec3 return_to_origin(Reading& reading, double reach) {
  Vec3 low = Vec3::Constant(HUGE_VAL);
  for (const View& view : reading.drawing.views) {
    const Box2 own = bounds(view);
    if (own.isEmpty() || view.frame.u.cwiseAbs().maxCoeff() != 1 ||
        view.frame.v.cwiseAbs().maxCoeff() != 1)
      continue;
    for (const int side : {0, 1}) {
      const Vec3& way = side == 0 ? view.frame.u : view.frame.v;
      Eigen::Index axis = 0;
      way.cwiseAbs().maxCoeff(&axis);
      low[axis] = std::min({low[axis], way[axis] * own.min()[side], way[axis] * own.max()[side]});
    }
  }
  Vec3 shift = low.unaryExpr([&](double value) { return std::abs(value) <= reach ? -value : 0.0; });
  for (std::size_t i = 0; i < reading.placements.size(); ++i) {
    View& view = reading.drawing.views[i];
    const Vec2 step = view.frame.project(shift);
    const Warp warp{{{{0, step.x()}}, 0}, {{{0, step.y()}}, 0}};
    warp.move(view.lines, view.curves);
    warp.move_all_but_edges(view);
    for (CuttingPlane& plane : view.cutting_planes)
      plane.depth += shift.dot(view.frame.toward_viewer());
    reading.placements[i].translate(-step);
  }
  return shift;
}

void enlarge(Drawing& drawing, double factor) {
  const Eigen::Affine2d map = map_onto({0, 0}, {factor, 0}, {0, factor});
  const auto move = [&](std::vector<Line>& lines, std::vector<Curve>& curves) {
    for (Line& line : lines) {
      line.from *= factor;
      line.to *= factor;
    }
    for (Curve& curve : curves) curve.shape = transformed(curve.shape, map);
  };
  for (View& view : drawing.views) {
    move(view.lines, view.curves);
    move(view.centre_lines, view.centre_curves);
    for (Hatch& hatch : view.hatches) move(hatch.lines, hatch.curves);
    for_borders(view, [&](Vec2& corner) { corner *= factor; });
    for (CuttingPlane& plane : view.cutting_planes) plane.depth *= factor;
  }
  if (drawing.tolerance) *drawing.tolerance *= factor;
}

}  // namespace wm::io::detail::figures
