#include "curved/cells/edge_breaks.hpp"

#include <cmath>

#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// The widest break: of the part's thickness, and of the most usual one.
constexpr double widest_for_thickness = 0.3;
constexpr double widest_for_usual = 2.2;
// Of its width: how much the legs of one break differ, and those of two that are equal.
constexpr double leg_error = 0.15;
constexpr std::ptrdiff_t fewest_profiles = 3;
// In widths: the diagonal of a profile, also where it is seen at a corner.
constexpr double longest_profile = 2.1;
// A sine. The two edges of a break run side by side.
constexpr double widest_divergence = 0.1;

}  // namespace

EdgeBreaks::EdgeBreaks(const Sketches& sketches) {
  const Scale& scale = sketches.scale;
  const double widest = std::min(widest_edge_break * scale.size,
                                 widest_for_thickness * box_within(sketches).sizes().minCoeff());
  std::vector<double> legs;
  for (const Sketch& view : sketches.views) {
    for (const Mark& mark : view.marks()) {
      const Vec2 way = view.frame().project(mark.curve.end() - mark.curve.start()).cwiseAbs();
      if (way.minCoeff() > 2 * scale.reach && way.maxCoeff() <= widest &&
          way.minCoeff() >= (1 - leg_error) * way.maxCoeff() &&
          mark.curve.length() <= 2 * way.maxCoeff())
        legs.push_back(way.mean());
    }
  }
  std::ranges::sort(legs);
  std::ptrdiff_t most = 0;
  double usual = 0;
  for (auto first = legs.begin(); first != legs.end();) {
    const auto last = std::ranges::upper_bound(legs, (1 + leg_error) * *first);
    const std::ptrdiff_t count = last - first;
    if (count >= fewest_profiles) widths_.push_back(first[count / 2]);
    if (count > most) usual = first[count / 2];
    most = std::max(most, count);
    first = last;
  }
  std::erase_if(widths_, [&](double width) { return width > widest_for_usual * usual; });
  if (!empty()) reach_ = (1 + leg_error) * widths_.back();
}

bool EdgeBreaks::is_profile(const SpaceCurve& curve) const {
  if (empty() || (curve.is_circle() && curve.range().width() > full_turn / 3)) return false;
  const bool is_upright = curve.is_line() && curve.a().cwiseAbs().maxCoeff() > 1 - tangent_angle;
  return curve.length() <= (is_upright ? reach_ : longest_profile * widths_.back());
}

Drawing EdgeBreaks::taken_from(Drawing drawing, const Scale& scale) const {
  const auto is_one = [&](const View& alone) {
    return std::ranges::all_of(marks_of(alone, scale),
                               [&](const Mark& mark) { return is_profile(mark.curve); });
  };
  for (View& view : drawing.views) {
    std::erase_if(view.lines,
                  [&](const Line& line) { return is_one({.frame = view.frame, .lines = {line}}); });
    std::erase_if(view.curves, [&](const Curve& curve) {
      return is_one({.frame = view.frame, .curves = {curve}});
    });
  }
  return drawing;
}

std::vector<std::pair<Index, double>> EdgeBreaks::beside(const Sketch& view, Index mark,
                                                         double t) const {
  std::vector<std::pair<Index, double>> found;
  if (empty()) return found;
  const Vec3 point = view.marks()[mark].curve.at(t);
  const Vec3 tangent = view.marks()[mark].curve.tangent(t);
  for (const Index other : view.marks_within(point, reach_)) {
    const SpaceCurve& curve = view.marks()[other].curve;
    const Foot foot = curve.closest(point);
    if (foot.distance > view.scale().reach &&
        sine(curve.tangent(foot.t), tangent) <= widest_divergence &&
        std::abs((curve.at(foot.t) - point).dot(tangent)) <= widest_divergence * foot.distance)
      found.emplace_back(other, foot.t);
  }
  return found;
}

}  // namespace wm::detail::curved
