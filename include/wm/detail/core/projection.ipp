#pragma once

#include "wm/projection.hpp"

#include <algorithm>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/comparison.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/detail/core/polyhedron_views.hpp"

namespace wm {

WM_INLINE View project(const Solid& solid, const Frame& frame, std::string name,
                       const Budget& budget) {
  return project_like(solid, View{.name = std::move(name), .frame = frame}, budget);
}

WM_INLINE Drawing project(const Solid& solid, const std::vector<std::string>& views,
                          const Budget& budget) {
  return project_like(solid, detail::projecting::standard_views(views), budget);
}

WM_INLINE View project_like(const Solid& solid, const View& pattern, const Budget& budget) {
  return std::move(project_like(solid, Drawing{{pattern}}, budget).views.front());
}

WM_INLINE Drawing project_like(const Solid& solid, const Drawing& pattern, const Budget& budget) {
  if (!pattern.views.empty()) validate(pattern);
  Drawing drawing{.tolerance = solid.tolerance, .unit = solid.unit};
  const detail::projecting::PolyhedronViews views(solid, solid.tolerance, budget);
  for (const View& view : pattern.views) {
    drawing.views.push_back(drawn_view(view, views.appearance(view), false, 2 * solid.tolerance));
  }
  return drawing;
}

WM_INLINE std::vector<Mismatch> check(const Solid& solid, const Drawing& drawing,
                                      const Budget& budget) {
  namespace projecting = detail::projecting;
  validate(drawing);
  // A solution's vertices may be up to one tolerance from the drawn ones on account of clean-up.
  const Tolerance tolerance = 2 * std::max(tolerance_of(drawing), solid.tolerance);
  const auto allowances =
      projecting::Allowances::flat(projecting::longest_side(drawing), tolerance);
  const projecting::PolyhedronViews views(solid, tolerance, budget);
  std::vector<Mismatch> mismatches;
  for (std::size_t index = 0; index < drawing.views.size(); ++index) {
    const View& view = drawing.views[index];
    for (auto& difference : compare(views.appearance(view), view, allowances, budget)) {
      mismatches.emplace_back(std::move(difference.mismatch)).view = index;
    }
  }
  return mismatches;
}

WM_INLINE std::string describe(const Mismatch& mismatch, const Drawing& drawing) {
  const auto word = [](Visibility visibility) -> std::string {
    if (visibility == Visibility::unstated) return "";
    return visibility == Visibility::visible ? " visible" : " hidden";
  };
  const std::string place = drawing.views.at(mismatch.view).name + " view, " +
                            detail::to_text(mismatch.from) + " to " + detail::to_text(mismatch.to);
  if (mismatch.hatching) {
    return place + (mismatch.drawn ? ": hatched beside this, but the solid is not cut there"
                                   : ": not hatched beside this, but the solid is cut there");
  }
  return place + ": " + (mismatch.drawn ? "drawn" + word(*mismatch.drawn) : "not drawn") +
         ", but the solid has " + (mismatch.projected ? "a" + word(*mismatch.projected) : "no") +
         " edge";
}

}  // namespace wm
