#include "sheet/figures/circles.hpp"

#include <algorithm>

#include "sheet/figures/ink.hpp"

namespace wm::io::detail::figures {
namespace {

// Radians. A circle may have a gap where text or another line crosses it.
constexpr double least_whole_sweep = 0.95 * full_turn;
// The cosine below which two views look at right angles to each other.
constexpr double square_sight = 1e-6;

}  // namespace

bool Circle::is_whole() const {
  return sweep >= least_whole_sweep;
}

std::vector<Circle> circles_of(const std::vector<Curve>& curves, double reach) {
  std::vector<std::size_t> arcs;
  std::vector<Box2> centres;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    if (const auto* arc = std::get_if<Arc>(&curves[i].shape)) {
      arcs.push_back(i);
      centres.emplace_back(arc->centre);
    }
  }
  const BoxIndex index(centres);
  std::vector<bool> taken(arcs.size());
  std::vector<Circle> circles;
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    if (taken[i]) continue;
    const Arc& first = std::get<Arc>(curves[arcs[i]].shape);
    Circle circle{first.centre, first.radius};
    for (const Index j : index.meeting(centres[i], reach)) {
      const Curve& curve = curves[arcs[j]];
      const Arc& arc = std::get<Arc>(curve.shape);
      if (taken[j] || std::abs(arc.radius - first.radius) > reach) continue;
      taken[j] = true;
      circle.sweep += arc.sweep;
      circle.hidden = circle.hidden && curve.visibility == Visibility::hidden;
      circle.curves.push_back(arcs[j]);
    }
    if (!circle.curves.empty()) circles.push_back(std::move(circle));
  }
  return circles;
}

Vec2 SideAxis::local(const Vec2& point) const {
  return {cross(along, point) - offset, along.dot(point)};
}

Vec2 SideAxis::point(double aside, double height) const {
  return (offset + aside) * left_of(along) + height * along;
}

std::optional<SideAxis> axis_in(const View& side, const View& plan, const Vec2& centre) {
  const Vec3 sight = plan.frame.toward_viewer();
  if (std::abs(sight.dot(side.frame.toward_viewer())) > square_sight) return std::nullopt;
  const Vec2 along = side.frame.project(sight);
  return SideAxis{along, cross(along, side.frame.project(centre.x() * plan.frame.u +
                                                         centre.y() * plan.frame.v))};
}

std::vector<Wall> walls_along(const SideAxis& axis, const View& view, double reach) {
  std::vector<Wall> walls;
  for (std::size_t i = 0; i < view.lines.size(); ++i) {
    const Vec2 a = axis.local(view.lines[i].from);
    const Vec2 b = axis.local(view.lines[i].to);
    if (std::abs(a.x() - b.x()) <= reach && std::abs(a.y() - b.y()) > reach)
      walls.push_back({i, (a.x() + b.x()) / 2, std::min(a.y(), b.y()), std::max(a.y(), b.y())});
  }
  return walls;
}

}  // namespace wm::io::detail::figures
