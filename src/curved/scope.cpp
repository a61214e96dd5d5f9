#include "curved/scope.hpp"

#include <cmath>
#include <limits>

#include "wm/detail/core/measure.hpp"
#include "wm/detail/core/plane_curve.hpp"

namespace wm::detail::curved {
namespace {

// The outline only saves work, so it may be coarse.
constexpr std::ptrdiff_t strip_count = 256;

bool is_near_rim(const Border& border, const Vec2& point, double margin) {
  for (std::size_t i = 0; i < border.size(); ++i) {
    if (distance_to_segment(point, border[i], border[(i + 1) % border.size()]) <= margin)
      return true;
  }
  return false;
}

}  // namespace

Scope::Scope(const View& view, const Scale& scale)
    : frame_(view.frame),
      scale_(scale),
      complete_(wm::is_complete(view)),
      omits_hidden_lines_(view.hidden_lines == HiddenLines::omitted),
      cut_only_(view.cut_only),
      border_(view.border),
      cutting_planes_(view.cutting_planes),
      box_(bounds(view)) {
  for (const Hatch& hatch : view.hatches) {
    auto& sides = hatches_.emplace_back();
    for (const PlaneCurve& curve : shapes_of(hatch.lines, hatch.curves)) {
      const std::vector<Vec2> path = polyline(curve, scale.slack / 2);
      for (std::size_t i = 1; i < path.size(); ++i) sides.push_back({path[i - 1], path[i]});
    }
  }
  if (is_partial() || box_.isEmpty() || box_.sizes().minCoeff() <= scale.slack) return;
  constexpr double far = std::numeric_limits<double>::infinity();
  for (std::vector<Range>& strips : strips_) strips.assign(strip_count, {far, -far});
  for (const PlaneCurve& curve : shapes_of(view.lines, view.curves))
    add_to_outline(polyline(curve, scale.slack));
}

std::ptrdiff_t Scope::strip_of(int axis, double value) const {
  const double place = strip_count * (value - box_.min()[axis]) / box_.sizes()[axis];
  return static_cast<std::ptrdiff_t>(std::clamp(place, 0.0, strip_count - 1.0));
}

void Scope::add_to_outline(const std::vector<Vec2>& path) {
  const Vec2 margin = Vec2::Constant(4 * scale_.slack);
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Vec2 way = path[i] - path[i - 1];
    const double steps =
        1 + std::floor(strip_count * way.cwiseAbs().cwiseQuotient(box_.sizes()).minCoeff());
    for (int step = 0; step < steps; ++step) {
      const Vec2 from = path[i - 1] + way * (step / steps);
      const Vec2 to = from + way / steps;
      const Box2 box(from.cwiseMin(to) - margin, from.cwiseMax(to) + margin);
      for (const int axis : {0, 1}) {
        for (auto k = strip_of(axis, box.min()[axis]); k <= strip_of(axis, box.max()[axis]); ++k) {
          Range& strip = strips_[axis][k];
          strip = {std::min(strip.from, box.min()[1 - axis]),
                   std::max(strip.to, box.max()[1 - axis])};
        }
      }
    }
  }
}

bool Scope::frames(const Vec3& point) const {
  const Vec2 image = frame_.project(point);
  const auto is_at_rim = [&](const Border& border) {
    return is_near_rim(border, image, 2 * scale_.slack);
  };
  return contains(border_, image) && !is_at_rim(border_) &&
         std::ranges::none_of(cutting_planes_, is_at_rim, &CuttingPlane::border);
}

const CuttingPlane* Scope::cutting_plane_at(const Vec3& point) const {
  for (const CuttingPlane& plane : cutting_planes_) {
    if (contains(plane.border, frame_.project(point))) return &plane;
  }
  return nullptr;
}

bool Scope::speaks_of(const Vec3& point) const {
  if (!frames(point)) return false;
  const CuttingPlane* plane = cutting_plane_at(point);
  if (plane == nullptr) return !cut_only_;
  const double before = point.dot(frame_.toward_viewer()) - plane->depth;
  return (cut_only_ ? std::abs(before) : before) <= scale_.reach;
}

// Both strips must agree, so that one missing line of the outline opens no way in.
bool Scope::is_beyond_outline(const Vec3& point) const {
  if (strips_[0].empty()) return false;
  const Vec2 image = frame_.project(point);
  const auto is_beyond = [&](int axis) {
    const Range strip = strips_[axis][strip_of(axis, image[axis])];
    return image[1 - axis] < strip.from || image[1 - axis] > strip.to;
  };
  return is_beyond(0) && is_beyond(1) && speaks_of(point);
}

Verdict Scope::without_line(const Vec3& point) const {
  if (complete_) return Verdict::ruled_out;
  if (!speaks_of(point)) return Verdict::unknown;
  return omits_hidden_lines_ && !is_beyond_outline(point) ? Verdict::unseen : Verdict::ruled_out;
}

std::optional<bool> Scope::is_hatched_at(const Vec3& point) const {
  if (hatches_.empty()) return std::nullopt;
  const Vec2 image = frame_.project(point);
  bool hatched = false;
  for (const auto& sides : hatches_) {
    bool inside = false;
    for (const auto& [from, to] : sides) {
      if (distance_to_segment(image, from, to) <= 2 * scale_.slack) return std::nullopt;
      inside = inside != crosses_ray(image, from, to);
    }
    hatched = hatched || inside;
  }
  return hatched;
}

}  // namespace wm::detail::curved
