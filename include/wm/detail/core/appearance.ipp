#pragma once

#include "wm/detail/core/appearance.hpp"

#include <algorithm>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/plane_curve.hpp"
#include "wm/detail/core/view_graph.hpp"
#include "wm/error.hpp"

namespace wm::detail::projecting {

inline bool is_cut_at(const View& view, const Vec2& point) {
  return std::ranges::any_of(view.cutting_planes, [&](const CuttingPlane& plane) {
    return wm::contains(plane.border, point);
  });
}

inline void keep_only_cut(Appearance& section) {
  for (EdgeImage& line : section.lines) line.need = Need::tolerated;
  for (const PlaneCurve& shape : section.cap) {
    const bool rough = !std::holds_alternative<Straight>(shape) && as_arc(shape) == nullptr;
    section.lines.push_back({.shape = shape, .rough = rough});
  }
}

inline void add_lines_within(std::vector<EdgeImage> lines, const Zone& zone, double reach,
                             std::vector<EdgeImage>& result) {
  for (EdgeImage& line : lines) {
    if (zone.fences.empty()) {
      result.push_back(std::move(line));
      continue;
    }
    for (PlaneCurve& part : parts_within(line.shape, zone, reach)) {
      result.push_back(
          {std::move(part), line.visibility, line.need, line.rough, line.seam, line.misjudged});
    }
  }
}

// A side that two loops share bounds nothing.
inline Hatch hatch_within(const Outline& outline, double reach) {
  Hatch hatch;
  for (const PlaneCurve& shape : outline) {
    append(shape, Visibility::unstated, "", hatch.lines, hatch.curves);
  }
  const CleanView graph = split_lines(std::exchange(hatch.lines, {}), reach / 2);
  for (const ViewEdge& edge : graph.edges) {
    if (edge.lines.size() % 2 == 0) continue;
    hatch.lines.push_back({graph.vertices[edge.from].point, graph.vertices[edge.to].point});
  }
  return hatch;
}

// Sight lines are parallel, so where a plane cuts, the view is that of the solid behind the plane.
WM_INLINE Appearance appearance_in(const View& view, const Projector& project, double reach) {
  Appearance result;
  const Outline fences = fences_of(view);
  bool uncut_somewhere = !view.cut_only;
  for (const CuttingPlane& plane : view.cutting_planes) {
    uncut_somewhere = uncut_somewhere && !plane.border.empty();
    Appearance section = project(plane.depth);
    if (view.cut_only) keep_only_cut(section);
    const auto holds = [&](const Vec2& point) {
      return wm::contains(plane.border, point) && wm::contains(view.border, point);
    };
    add_lines_within(std::move(section.lines), {fences, holds}, reach, result.lines);
    for (const auto member : {&Appearance::cap, &Appearance::flush}) {
      const Outline part =
          clipped(clipped(section.*member, plane.border, reach), view.border, reach);
      (result.*member).insert((result.*member).end(), part.begin(), part.end());
    }
  }
  if (uncut_somewhere) {
    const auto holds = [&](const Vec2& point) {
      return !is_cut_at(view, point) && wm::contains(view.border, point);
    };
    add_lines_within(project(std::nullopt).lines, {fences, holds}, reach, result.lines);
  }
  if (view.hidden_lines == HiddenLines::omitted) {
    for (EdgeImage& line : result.lines) {
      if (line.visibility == Visibility::hidden) line.need = Need::tolerated;
    }
  }
  return result;
}

WM_INLINE std::optional<Zone> extent_of(const View& view) {
  if (view.border.empty() && !view.cut_only) return std::nullopt;
  return Zone{fences_of(view), [&view](const Vec2& point) {
                return wm::contains(view.border, point) &&
                       (!view.cut_only || is_cut_at(view, point));
              }};
}

WM_INLINE Outline fences_of(const View& view) {
  Outline fences = sides_of(view.border);
  for (const CuttingPlane& plane : view.cutting_planes) {
    const Outline sides = sides_of(plane.border);
    fences.insert(fences.end(), sides.begin(), sides.end());
  }
  return fences;
}

WM_INLINE View drawn_view(const View& pattern, const Appearance& appearance, bool with_optional,
                          double reach) {
  View view = pattern;
  view.lines.clear();
  view.curves.clear();
  view.hatches.clear();
  for (const EdgeImage& line : appearance.lines) {
    if (line.need == Need::required || (line.need == Need::optional && with_optional)) {
      append(line.shape, line.visibility, "", view.lines, view.curves);
    }
  }
  Outline cut = appearance.cap;
  cut.insert(cut.end(), appearance.flush.begin(), appearance.flush.end());
  if (Hatch hatch = hatch_within(cut, reach); !hatch.lines.empty() || !hatch.curves.empty()) {
    view.hatches.push_back(std::move(hatch));
  }
  return view;
}

WM_INLINE Drawing standard_views(const std::vector<std::string>& names) {
  Drawing drawing;
  for (const std::string& name : names) {
    const std::optional<Frame> frame = standard_frame(name);
    if (!frame) {
      throw InputError("", "",
                       "there is no view called '" + name +
                           "'; the views are front, back, top, bottom, right and left");
    }
    drawing.views.push_back({name, *frame});
  }
  return drawing;
}

}  // namespace wm::detail::projecting
