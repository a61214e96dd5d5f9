#pragma once

#include "wm/drawing.hpp"

#include <algorithm>
#include <cmath>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/box_tree.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/detail/core/tolerances.hpp"
#include "wm/error.hpp"

namespace wm::detail {

// Past this, squares of lengths lose every digit that matters or overflow.
inline constexpr double largest_coordinate = 1e15;

inline bool usable(double value) {
  return std::abs(value) <= largest_coordinate;
}

inline bool usable(const Vec2& point) {
  return usable(point.x()) && usable(point.y());
}

inline bool usable_sweep(double start, double sweep) {
  return usable(start) && sweep > 0 && sweep <= full_turn * (1 + 1e-12);
}

inline const char* flaw(const Arc& arc) {
  if (!usable(arc.centre) || !usable(arc.radius)) return "a number is not finite, or too large";
  if (arc.radius <= 0) return "the radius must be positive";
  return usable_sweep(arc.start, arc.sweep) ? nullptr : "the sweep must be within one full turn";
}

inline const char* flaw(const EllipticArc& arc) {
  if (!usable(arc.centre) || !usable(arc.major)) return "a number is not finite, or too large";
  if (arc.major.isZero(0)) return "the long axis has no length";
  if (!(arc.ratio > 0 && arc.ratio <= 1 + 1e-9)) return "the ratio of the axes must be in (0, 1]";
  return usable_sweep(arc.start, arc.sweep) ? nullptr : "the sweep must be within one full turn";
}

inline const char* flaw(const Spline& spline) {
  const auto degree = static_cast<std::size_t>(spline.degree);
  const std::size_t count = spline.points.size();
  const auto all_usable = [](const auto& list) {
    return std::ranges::all_of(list, [](const auto& value) { return usable(value); });
  };
  if (spline.degree < 1 || count <= degree) return "it needs more control points than its degree";
  if (spline.knots.size() != count + degree + 1) return "it needs points + degree + 1 knots";
  if (!all_usable(spline.points) || !all_usable(spline.knots) || !all_usable(spline.weights)) {
    return "a number is not finite, or too large";
  }
  if (!std::ranges::is_sorted(spline.knots) || spline.knots[degree] == spline.knots[count]) {
    return "the knots must increase";
  }
  const bool weighted = spline.weights.size() == count && std::ranges::min(spline.weights) > 0;
  return spline.weights.empty() || weighted ? nullptr : "each point needs a positive weight";
}

inline void validate_lines(const View& view, const std::vector<Line>& lines,
                           const std::vector<Curve>& curves) {
  const auto fail = [&](const char* kind, std::size_t i, const std::string& source,
                        const char* reason) {
    const std::string name = source.empty() ? kind + std::to_string(i + 1) : source;
    throw InputError("", view.name + " view, " + name, reason);
  };
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (usable(lines[i].from) && usable(lines[i].to)) continue;
    fail("line ", i, lines[i].source, "a number is not finite, or too large");
  }
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const char* reason = std::visit([](const auto& shape) { return flaw(shape); }, curves[i].shape);
    if (reason != nullptr) fail("curve ", i, curves[i].source, reason);
  }
}

inline void validate_border(const Border& border, const std::string& place) {
  if (border.empty()) return;
  if (!std::ranges::all_of(border, [](const Vec2& corner) { return usable(corner); })) {
    throw InputError("", place, "a number is not finite, or too large");
  }
  const auto spans_area = [&](const Vec2& a, const Vec2& b) {
    return cross(a - border.front(), b - border.front()) != 0;
  };
  if (std::ranges::adjacent_find(border, spans_area) == border.end()) {
    throw InputError("", place, "a border needs three corners that are not in line");
  }
}

// Where a level line enters and leaves a border, from left to right.
inline std::vector<double> level_crossings(const Border& border, double level) {
  std::vector<double> found;
  for (std::size_t i = 0; i < border.size(); ++i) {
    const Vec2& a = border[i];
    const Vec2& b = border[(i + 1) % border.size()];
    if ((a.y() > level) == (b.y() > level)) continue;
    found.push_back(std::lerp(a.x(), b.x(), (level - a.y()) / (b.y() - a.y())));
  }
  std::ranges::sort(found);
  return found;
}

// Between two neighbouring corners' levels the sides are straight, so an overlap is widest at the
// top or the bottom, unless sides cross there; hence the levels in between.
inline bool borders_overlap(const Border& a, const Border& b, double margin) {
  if (a.empty() || b.empty()) return true;
  std::vector<double> levels;
  for (const Border* border : {&a, &b}) {
    for (const Vec2& corner : *border) levels.push_back(corner.y());
  }
  std::ranges::sort(levels);
  for (std::size_t k = 1; k < levels.size(); ++k) {
    if (levels[k] - levels[k - 1] <= 2 * margin) continue;
    for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      const double level = std::lerp(levels[k - 1] + margin, levels[k] - margin, share);
      const std::vector<double> p = level_crossings(a, level);
      const std::vector<double> q = level_crossings(b, level);
      for (std::size_t i = 1; i < p.size(); i += 2) {
        for (std::size_t j = 1; j < q.size(); j += 2) {
          if (std::min(p[i], q[j]) - std::max(p[i - 1], q[j - 1]) > margin) return true;
        }
      }
    }
  }
  return false;
}

inline void validate_extent(const View& view, const Drawing& drawing) {
  validate_border(view.border, view.name + " view, border");
  const std::vector<CuttingPlane>& planes = view.cutting_planes;
  if (view.cut_only && planes.empty()) {
    throw InputError("", view.name + " view", "it shows only the cut, but has no cutting plane");
  }
  const double margin = planes.size() > 1 ? 4 * tolerance_of(drawing) : 0;
  for (std::size_t i = 0; i < planes.size(); ++i) {
    const std::string place = view.name + " view, cutting plane " + std::to_string(i + 1);
    if (!usable(planes[i].depth))
      throw InputError("", place, "its depth is not finite, or too large");
    validate_border(planes[i].border, place);
    for (std::size_t j = 0; j < i; ++j) {
      if (!borders_overlap(planes[i].border, planes[j].border, margin)) continue;
      throw InputError("", place, "it overlaps cutting plane " + std::to_string(j + 1));
    }
  }
}

// The least distance between two horizontal, or two vertical, lines of a view.
inline double finest_feature(const View& view, double size) {
  double finest = size;
  for (const int axis : {0, 1}) {
    std::vector<double> levels;
    for (const Line& line : view.lines) {
      const Vec2 step = line.to - line.from;
      if (step[axis] == 0 && step.norm() > 1e-2 * size) levels.push_back(line.from[axis]);
    }
    sort_unique(levels);
    for (std::size_t i = 1; i < levels.size(); ++i)
      finest = std::min(finest, levels[i] - levels[i - 1]);
  }
  return finest;
}

// Sloping lines whose coordinates stop at some fine decimal place were most likely rounded there,
// and then miss one another by a unit or two of that place. Coarse places are taken as exact.
inline double rounding_allowance(const Drawing& drawing, double size) {
  constexpr double units = 5;
  bool sloping = has_curves(drawing);
  double finest = size;
  double place = std::pow(10.0, std::ceil(std::log10(size)));
  for (const View& view : drawing.views) {
    finest = std::min(finest, finest_feature(view, size));
    for (const Line& line : view.lines) {
      sloping = sloping || (line.from.x() != line.to.x() && line.from.y() != line.to.y());
      for (const double value : {line.from.x(), line.from.y(), line.to.x(), line.to.y()}) {
        while (place > 1e-9 * size && std::abs(std::remainder(value, place)) > 1e-13 * size) {
          place /= 10;
        }
      }
    }
  }
  return sloping && place <= 2e-5 * size ? std::min(units * place, finest / units) : 0;
}

}  // namespace wm::detail

namespace wm {

WM_INLINE Box2 bounds(const View& view) {
  Box2 box;
  for (const Line& line : view.lines) box.extend(line.from).extend(line.to);
  for (const Curve& curve : view.curves) box.extend(bounds(curve.shape));
  return box;
}

WM_INLINE bool has_curves(const Drawing& drawing) {
  return std::ranges::any_of(drawing.views, [](const View& view) { return !view.curves.empty(); });
}

WM_INLINE bool is_complete(const View& view) {
  return view.hidden_lines == HiddenLines::drawn && view.cutting_planes.empty() &&
         view.border.empty();
}

WM_INLINE bool is_complete(const Drawing& drawing) {
  return std::ranges::all_of(drawing.views, [](const View& view) { return is_complete(view); });
}

WM_INLINE bool contains(const Border& border, const Vec2& point) {
  bool inside = border.empty();
  for (std::size_t i = 0; i < border.size(); ++i) {
    inside = inside != detail::crosses_ray(point, border[i], border[(i + 1) % border.size()]);
  }
  return inside;
}

WM_INLINE Tolerance tolerance_of(const Drawing& drawing) {
  const bool complete = is_complete(drawing);
  if (drawing.tolerance && complete) return *drawing.tolerance;
  Tolerance tolerance = 0;
  double size = 0;
  double longest_side = 0;
  for (const View& view : drawing.views) {
    const Box2 box = bounds(view);
    if (box.isEmpty()) continue;
    const Box3 lifted(detail::lift(box.min()), detail::lift(box.max()));
    tolerance = std::max(tolerance, detail::default_tolerance(lifted, 1e-7));
    size = std::max(size, box.diagonal().norm());
    longest_side = std::max(longest_side, box.sizes().maxCoeff());
  }
  const double least = complete ? 0 : detail::Tolerances::cell_tolerance * longest_side;
  if (drawing.tolerance) return std::max(*drawing.tolerance, least);
  return size > 0 ? std::max({tolerance, least, detail::rounding_allowance(drawing, size)}) : 1e-7;
}

WM_INLINE void validate(const Drawing& drawing) {
  if (drawing.views.empty()) throw InputError("", "", "the drawing has no views");
  detail::validate_tolerance(drawing.tolerance);
  for (const View& view : drawing.views) {
    const Frame& frame = view.frame;
    const Vec3 error(frame.u.norm() - 1, frame.v.norm() - 1, frame.u.dot(frame.v));
    if (!(error.norm() <= 1e-4)) {
      throw InputError("", view.name + " view", "u and v must be unit vectors at right angles");
    }
    detail::validate_lines(view, view.lines, view.curves);
    detail::validate_lines(view, view.centre_lines, view.centre_curves);
    for (const Hatch& hatch : view.hatches) detail::validate_lines(view, hatch.lines, hatch.curves);
  }
  for (const View& view : drawing.views) detail::validate_extent(view, drawing);
}

}  // namespace wm
