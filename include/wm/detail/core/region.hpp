#pragma once
// Regions of a view, given by their outlines, and the parts of curves that lie within borders.

#include <functional>
#include <span>
#include <vector>

#include "wm/detail/core/box_tree.hpp"
#include "wm/drawing.hpp"

namespace wm::detail::projecting {

/// Closed loops of curves in no particular order. A point inside an odd number of loops is inside.
using Outline = std::vector<PlaneCurve>;

/// The union of what some outlines enclose, prepared for point location.
class Region {
public:
  /// Curves are followed within `deviation`.
  Region(std::span<const Outline> outlines, double deviation);
  Region(const Outline& outline, double deviation) : Region({&outline, 1}, deviation) {}

  /// Small gaps in an outline do not mislead it.
  [[nodiscard]] bool contains(const Vec2& point) const;
  /// Whether an outline comes within `distance` of the point.
  [[nodiscard]] bool borders_on(const Vec2& point, double distance) const;

private:
  struct Side {
    Straight line;
    Index outline = 0;
  };

  [[nodiscard]] bool is_odd_along(const Vec2& point, const Vec2& direction) const;

  std::vector<Side> sides_;
  BoxTree tree_;
};

/// The sides of a border.
[[nodiscard]] Outline sides_of(const Border& border);

/// A part of a view that is bounded by straight lines.
struct Zone {
  Outline fences;                          ///< The lines across which `holds` may change.
  std::function<bool(const Vec2&)> holds;  ///< Whether a point belongs to it.
};

/// The parts of a curve that lie within a zone, or within `reach` of its boundary all along.
[[nodiscard]] std::vector<PlaneCurve> parts_within(const PlaneCurve& shape, const Zone& zone,
                                                   double reach);

/// The outline of what lies within both `outline` and `border`.
[[nodiscard]] Outline clipped(const Outline& outline, const Border& border, double reach);

}  // namespace wm::detail::projecting

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/region.ipp"
#endif
