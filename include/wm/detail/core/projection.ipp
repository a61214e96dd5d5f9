#pragma once

#include "wm/projection.hpp"

#include <algorithm>
#include <limits>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/detail/core/sight_lines.hpp"
#include "wm/detail/core/validation.hpp"
#include "wm/detail/core/view_graph.hpp"

namespace wm::detail {

// What a drawing and a solid each have along one stretch of a view.
using Stretch = Mismatch;

// Lays the images of a solid's edges over drawn lines, and reads both at every stretch.
class Overlay {
public:
  Overlay(const Solid& solid, const Polygons& polygons, const View& view, Tolerance tolerance)
      : solid_(solid), sight_(polygons, view.frame, 2 * tolerance), tolerance_(tolerance) {
    lines_.reserve(solid.edges.size() + view.lines.size());
    for (const Solid::Edge& edge : solid.edges) {
      lines_.push_back(
          {sight_.image(edge.from.index()).head<2>(), sight_.image(edge.to.index()).head<2>()});
    }
    for (const Line& line : view.lines) lines_.push_back({line.from, line.to, line.visibility});
  }

  // Neighbouring stretches that read the same are joined.
  std::vector<Stretch> read() {
    const CleanView graph = split_lines(lines_, tolerance_);
    std::vector<Stretch> stretches;
    for (const Stroke& stroke : graph.strokes) {
      const Vec2 direction = (stroke_end(graph, stroke) - stroke_start(graph, stroke)).normalized();
      const std::size_t first = stretches.size();
      for (const ViewEdge& edge : edges_of(graph, stroke)) {
        Stretch stretch{.from = graph.vertices[edge.from].point,
                        .to = graph.vertices[edge.to].point};
        if (std::ranges::any_of(edge.lines,
                                [&](std::size_t i) { return i >= solid_.edges.size(); })) {
          stretch.drawn = edge.visibility;
        }
        stretch.projected =
            project(edge, stretch.from + 0.4142135624 * (stretch.to - stretch.from), direction);
        if (stretches.size() > first && stretches.back().drawn == stretch.drawn &&
            stretches.back().projected == stretch.projected) {
          stretches.back().to = stretch.to;
        } else {
          stretches.push_back(stretch);
        }
      }
    }
    return stretches;
  }

private:
  std::optional<Visibility> project(const ViewEdge& stretch, const Vec2& point,
                                    const Vec2& direction) {
    std::optional<double> nearest;
    for (const std::size_t line : stretch.lines) {
      if (line >= solid_.edges.size()) continue;
      if ((lines_[line].to - lines_[line].from).norm() <= tolerance_) continue;
      const Solid::Edge& edge = solid_.edges[EdgeId{line}];
      const double depth = sight_.depth(edge.from.index(), edge.to.index(), point, direction);
      nearest = std::max(nearest.value_or(depth), depth);
    }
    if (!nearest) return std::nullopt;
    const bool clear = sight_.cast(point, direction, *nearest + tolerance_).empty();
    return clear ? Visibility::visible : Visibility::hidden;
  }

  const Solid& solid_;
  SightLines sight_;
  Tolerance tolerance_;
  std::vector<Line> lines_;  // The solid's edges, then the drawn lines.
};

// A hidden line may lie under a visible one.
inline bool covers(std::optional<Visibility> line, std::optional<Visibility> other) {
  return line && (line != Visibility::hidden || other != Visibility::visible);
}

inline bool agree(const Stretch& stretch) {
  if (stretch.drawn == Visibility::unstated) return stretch.projected.has_value();
  return stretch.drawn == stretch.projected;
}

// Lines that meet at a shallow angle run within the tolerance of one another for a while, and there
// the drawn line and the projected one may be paired wrongly. So a stretch that disagrees counts
// only if, at some point of it, nothing close by supplies what it lacks.
inline std::vector<Stretch> disagreements(const std::vector<Stretch>& stretches, double slack) {
  if (std::ranges::all_of(stretches, agree)) return {};
  std::vector<Box3> boxes;
  boxes.reserve(stretches.size());
  for (const Stretch& stretch : stretches) {
    boxes.push_back(box_around(lift(stretch.from), lift(stretch.to), slack));
  }
  const BoxTree tree(boxes);
  const auto excused = [&](const Stretch& stretch, double share) {
    const Vec2 point = stretch.from + share * (stretch.to - stretch.from);
    bool drawn_is_projected = !stretch.drawn;
    bool projected_is_drawn = !stretch.projected;
    tree.overlapping(Box3(lift(point)), [&](Index i) {
      const Stretch& near = stretches[i];
      if (distance_to_segment(point, near.from, near.to) > slack) return;
      drawn_is_projected |= covers(near.projected, stretch.drawn);
      projected_is_drawn |= covers(near.drawn, stretch.projected);
    });
    return drawn_is_projected && projected_is_drawn;
  };
  std::vector<Stretch> result;
  for (const Stretch& stretch : stretches) {
    if (agree(stretch) || (stretch.to - stretch.from).norm() <= slack) continue;
    if (!excused(stretch, 0.5) || !excused(stretch, 0.118) || !excused(stretch, 0.882))
      result.push_back(stretch);
  }
  return result;
}

}  // namespace wm::detail

namespace wm {

WM_INLINE View project(const Solid& solid, const Frame& frame, std::string name) {
  View view{.name = std::move(name), .frame = frame};
  validate(Drawing{{view}});
  const detail::Polygons polygons(solid);
  for (const auto& stretch : detail::Overlay(solid, polygons, view, solid.tolerance).read()) {
    if (stretch.projected) view.lines.push_back({stretch.from, stretch.to, *stretch.projected});
  }
  return view;
}

WM_INLINE Drawing project(const Solid& solid, const std::vector<std::string>& views) {
  Drawing drawing{.tolerance = solid.tolerance, .unit = solid.unit};
  for (const std::string& name : views) {
    const std::optional<Frame> frame = standard_frame(name);
    if (!frame) {
      throw InputError("", "",
                       "there is no view called '" + name +
                           "'; the views are front, back, top, bottom, right and left");
    }
    drawing.views.push_back(project(solid, *frame, name));
  }
  return drawing;
}

WM_INLINE std::vector<Mismatch> check(const Solid& solid, const Drawing& drawing) {
  validate(drawing);
  // A solution's vertices may be up to one tolerance from the drawn ones on account of clean-up.
  const Tolerance tolerance = 2 * std::max(tolerance_of(drawing), solid.tolerance);
  const detail::Polygons polygons(solid);
  std::vector<Mismatch> mismatches;
  for (std::size_t index = 0; index < drawing.views.size(); ++index) {
    const View& view = drawing.views[index];
    const auto stretches = detail::Overlay(solid, polygons, view, tolerance).read();
    for (Mismatch& stretch : detail::disagreements(stretches, detail::accumulated * tolerance)) {
      stretch.view = index;
      mismatches.push_back(stretch);
    }
    for (const Curve& curve : view.curves) {
      mismatches.push_back(
          {index, point_at(curve.shape, 0), point_at(curve.shape, 0.5), curve.visibility});
    }
  }
  return mismatches;
}

WM_INLINE std::string describe(const Mismatch& mismatch, const Drawing& drawing) {
  const auto word = [](Visibility visibility) -> std::string {
    if (visibility == Visibility::unstated) return "";
    return visibility == Visibility::visible ? " visible" : " hidden";
  };
  return drawing.views.at(mismatch.view).name + " view, " + detail::to_text(mismatch.from) +
         " to " + detail::to_text(mismatch.to) + ": " +
         (mismatch.drawn ? "drawn" + word(*mismatch.drawn) : "not drawn") + ", but the solid has " +
         (mismatch.projected ? "a" + word(*mismatch.projected) : "no") + " edge";
}

}  // namespace wm
