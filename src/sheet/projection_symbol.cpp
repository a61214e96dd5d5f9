#include "sheet/projection_symbol.hpp"

#include <algorithm>

namespace wm::io::detail {
namespace {

// Of the sheet's size: the length of the cone.
constexpr double shortest_cone = 0.004;
constexpr double longest_cone = 0.05;
// The slope of its side. The standard's is a quarter.
constexpr double flattest_cone = 0.08;
constexpr double steepest_cone = 0.6;
// In radii of its wide end: how exactly templates draw it, and how far off its circles may lie.
constexpr double symbol_error = 0.14;
constexpr double farthest_circles = 4;
constexpr int points_on_circle = 12;
constexpr std::size_t most_cone_sides = 600;

class SymbolFinder {
public:
  explicit SymbolFinder(const Traces& traces) : index_(traces) {}

  // `upper` and `lower` are the sides of a cone that lies along this axis of the sheet.
  [[nodiscard]] std::optional<ProjectionSymbol> beside(const Trace& upper, const Trace& lower,
                                                       int axis) const {
    const Box2 cone = upper.box.merged(lower.box);
    const double wide = cone.sizes()[1 - axis] / 2;
    const double narrow = wide - upper.box.sizes()[1 - axis];
    const double error = symbol_error * wide;
    const double slope = upper.direction().prod();
    if (narrow < wide / 4 || wide > 2 * cone.sizes()[axis] || wide - narrow < 2 * error ||
        slope * lower.direction().prod() > 0 ||
        std::abs(lower.box.sizes()[1 - axis] - (wide - narrow)) > error ||
        cone.sizes()[axis] - std::min(upper.box.sizes()[axis], lower.box.sizes()[axis]) > error)
      return std::nullopt;
    const Vec2 widening = (slope > 0 ? 1 : -1) * Vec2::Unit(axis);
    const double half = cone.sizes()[axis] / 2;
    for (const double side : {1.0, -1.0}) {
      const Vec2 end = cone.center() + side * half * widening;
      if (index_.near(end + narrow / 2 * left_of(widening), error).empty()) return std::nullopt;
    }
    for (int step = 0; step * error / 2 < farthest_circles * wide; ++step) {
      for (const double side : {1.0, -1.0}) {
        const Vec2 centre = cone.center() + side * (half + wide + step * error / 2) * widening;
        if (!has_circle(centre, wide, error) || !has_circle(centre, narrow, error)) continue;
        // Both circles are seen from the narrow end, and in third angle they are drawn beside it.
        return ProjectionSymbol{side > 0 ? Angle::first : Angle::third,
                                grown(cone.merged(grown(Box2(centre), wide)), wide / 2)};
      }
    }
    return std::nullopt;
  }

private:
  [[nodiscard]] bool has_circle(const Vec2& centre, double radius, double error) const {
    for (int k = 0; k < points_on_circle; ++k) {
      const double angle = (k + 0.5) * full_turn / points_on_circle;
      if (index_.near(centre + radius * Vec2(std::cos(angle), std::sin(angle)), error).empty())
        return false;
    }
    return true;
  }

  TraceIndex index_;
};

}  // namespace

std::optional<ProjectionSymbol> find_projection_symbol(const Traces& traces,
                                                       const Tolerances& tolerances) {
  std::optional<SymbolFinder> finder;
  std::optional<ProjectionSymbol> found;
  for (const int axis : {0, 1}) {
    Traces sides;
    std::ranges::copy_if(traces, std::back_inserter(sides), [&](const Trace* trace) {
      const double run = trace->box.sizes()[axis];
      const double rise = trace->box.sizes()[1 - axis];
      return trace->line() != nullptr && run > shortest_cone * tolerances.size &&
             run < longest_cone * tolerances.size && rise > flattest_cone * run &&
             rise < steepest_cone * run;
    });
    std::ranges::stable_sort(sides, std::greater{}, &Trace::size);
    sides.resize(std::min(sides.size(), most_cone_sides));
    for (const Trace* upper : sides) {
      for (const Trace* lower : sides) {
        if (upper->box.min()[1 - axis] <= lower->box.max()[1 - axis]) continue;
        if (!finder) finder.emplace(traces);
        const std::optional<ProjectionSymbol> symbol = finder->beside(*upper, *lower, axis);
        if (symbol && found && symbol->angle != found->angle) return std::nullopt;
        if (symbol) found = symbol;
      }
    }
  }
  return found;
}

}  // namespace wm::io::detail
