#include "turned/part_drawing.hpp"

#include <algorithm>
#include <cmath>

namespace wm::cad::turned {
namespace {

void move_lines(std::vector<Line>& lines, std::vector<Curve>& curves, const Eigen::Affine2d& map) {
  for (Line& line : lines) {
    line.from = map * line.from;
    line.to = map * line.to;
  }
  for (Curve& curve : curves) curve.shape = transformed(curve.shape, map);
}

void move_view(PartView& part, const Eigen::Affine2d& map, Tolerance tolerance) {
  View& view = part.view;
  move_lines(view.lines, view.curves, map);
  move_lines(view.centre_lines, view.centre_curves, map);
  part.to_drawn = part.to_drawn * map.inverse();
  part.strokes = strokes_of(view.lines, view.curves, tolerance);
  part.centre_strokes = strokes_of(view.centre_lines, view.centre_curves, tolerance);
  for (Hatch& hatch : view.hatches) move_lines(hatch.lines, hatch.curves, map);
  part.hatching = Hatching(view.hatches, part.strokes, tolerance);
}

PartView view_about(const View& view, const Placement& placement, Tolerance tolerance) {
  Eigen::Matrix3d to_space;
  to_space << placement.x, placement.y, placement.x.cross(placement.y);
  Vec3 toward = to_space.transpose() * view.frame.toward_viewer();
  const bool end_on = std::abs(toward.x()) > 0.5;
  toward = Vec3(end_on ? Vec3(toward.x(), 0, 0) : Vec3(0, toward.y(), toward.z())).normalized();

  PartView part{.view = view, .to_drawn = Eigen::Affine2d::Identity()};
  Frame& frame = part.view.frame;
  frame.u = end_on ? Vec3::UnitY() : Vec3::UnitX();
  frame.v = toward.cross(frame.u);
  Eigen::Affine2d map = Eigen::Affine2d::Identity();
  map.linear().row(0) = view.frame.project(to_space * frame.u).normalized();
  map.linear().row(1) = view.frame.project(to_space * frame.v).normalized();
  map.translation() = -map.linear() * view.frame.project(placement.origin);
  move_view(part, map, tolerance);

  // A cross-section is smaller than the part, so lining it up by its extent misplaces it.
  if (end_on && part.is_section()) {
    part.removed = view.name.starts_with("section");
    if (const auto centre = main_centre(part.strokes, tolerance)) {
      move_view(part, Eigen::Affine2d(Eigen::Translation2d(-*centre)), tolerance);
    }
  }
  return part;
}

// The sheet does not say which way a removed section faces. If a side view looks into a slot as
// wide as the section's notch, the notch faces that view.
void turn_removed_section(PartView& section, const PartDrawing& drawing) {
  const Tolerance tolerance = drawing.tolerance;
  for (const Stroke& floor : joined_lines(section.strokes, tolerance)) {
    if (std::abs(floor.from.norm() - floor.to.norm()) > tolerance) continue;
    for (const Half& half : drawing.halves) {
      const bool looks_in = std::ranges::any_of(half.strokes, [&](const Stroke& wall) {
        return wall.is_level() && wall.visibility == Visibility::visible &&
               std::abs(wall.from.y() - floor.length() / 2) <= tolerance;
      });
      if (!looks_in) continue;
      const Vec2 want =
          section.view.frame.project(drawing.views[half.view].view.frame.toward_viewer());
      const Vec2 have = floor.middle();
      const Eigen::Rotation2Dd turn(std::atan2(cross(have, want), have.dot(want)));
      move_view(section, Eigen::Affine2d(turn), tolerance);
      return;
    }
  }
}

Strokes cut_at_axis(const Strokes& strokes, Tolerance tolerance) {
  Strokes parts;
  for (const Stroke& stroke : strokes) {
    const double a = stroke.from.y();
    const double b = stroke.to.y();
    if (std::min(a, b) >= -tolerance || std::max(a, b) <= tolerance) {
      parts.push_back(stroke);
      continue;
    }
    Vec2 point(std::lerp(stroke.from.x(), stroke.to.x(), a / (a - b)), 0);
    if (stroke.is_arc()) {
      const Vec2& centre = stroke.centre;
      const double run =
          std::sqrt(std::max(0.0, std::pow(stroke.radius, 2) - centre.y() * centre.y()));
      point.x() = centre.x() + std::copysign(run, point.x() - centre.x());
    }
    parts.insert(parts.end(),
                 {stroke.between(stroke.from, point), stroke.between(point, stroke.to)});
  }
  return parts;
}

// Makes positions along the axis, and radii, that agree within the tolerance equal, across all side
// views and both halves. Afterwards "upright" and "level" are exact questions.
void snap_side_views(PartDrawing& drawing) {
  const Tolerance tolerance = drawing.tolerance;
  std::vector<Strokes*> lists;
  for (PartView& view : drawing.views) {
    if (view.is_end_view()) continue;
    view.strokes = cut_at_axis(view.strokes, tolerance);
    lists.insert(lists.end(), {&view.strokes, &view.centre_strokes});
  }
  // Turning the view leaves noise in the last digits, which would show in every dimension.
  const double scale = std::pow(10.0, 6 - std::floor(std::log10(tolerance)));
  std::array<std::vector<double>, 2> values;
  for (const Strokes* strokes : lists) {
    for (const Stroke& stroke : *strokes) {
      if (stroke.freeform) continue;
      for (const Vec2& end : {stroke.from, stroke.to}) {
        values[0].push_back(std::abs(end.x()) <= tolerance ? 0
                                                           : std::round(end.x() * scale) / scale);
        values[1].push_back(
            std::abs(end.y()) <= tolerance ? 0 : std::round(std::abs(end.y()) * scale) / scale);
      }
    }
  }
  for (std::vector<double>& list : values) list = distinct(std::move(list), tolerance);
  const auto snap = [&](const Vec2& point) {
    return Vec2(snapped(point.x(), values[0], 2 * tolerance),
                std::copysign(snapped(std::abs(point.y()), values[1], 2 * tolerance), point.y()));
  };
  for (Strokes* strokes : lists) {
    for (Stroke& stroke : *strokes) {
      if (!stroke.freeform) stroke = stroke.between(snap(stroke.from), snap(stroke.to));
    }
    std::erase_if(*strokes, [](const Stroke& stroke) { return stroke.from == stroke.to; });
  }
}

bool has_hidden(const Strokes& strokes) {
  return std::ranges::any_of(strokes,
                             [](const Stroke& s) { return s.visibility != Visibility::visible; });
}

// A drawing with a section leaves hidden lines out, unless the view itself has some.
void split_into_halves(PartDrawing& drawing) {
  const Tolerance tolerance = drawing.tolerance;
  const bool any_section = std::ranges::any_of(
      drawing.views, [](const PartView& view) { return view.is_section() && !view.is_end_view(); });
  const bool any_hidden = std::ranges::any_of(
      drawing.views, [](const PartView& view) { return has_hidden(view.strokes); });
  for (std::size_t i = 0; i < drawing.views.size(); ++i) {
    PartView& view = drawing.views[i];
    view.shows_hidden = !view.is_section() && (any_section ? has_hidden(view.strokes) : any_hidden);
    if (view.is_end_view()) continue;
    for (const double sign : {1.0, -1.0}) {
      Half half{.view = i, .sign = sign};
      for (const Stroke& stroke : view.strokes) {
        if (sign * (stroke.from.y() + stroke.to.y()) > 0)
          half.strokes.push_back(stroke.folded(0, sign));
      }
      const Box2& hatched = view.hatching.box();
      half.cut = view.is_section() &&
                 (sign > 0 ? hatched.max().y() : -hatched.min().y()) > curve_slack * tolerance;
      half.shows_inside = half.cut || !any_section || has_hidden(half.strokes);
      drawing.halves.push_back(std::move(half));
    }
  }
}

}  // namespace

bool PartDrawing::is_cut(const Stroke& stroke) const {
  return std::ranges::any_of(halves, [&](const Half& half) {
    return half.cut && views[half.view].hatching.borders(stroke.folded(0, half.sign));
  });
}

bool PartDrawing::is_hatched(const Vec2& point) const {
  return std::ranges::any_of(halves, [&](const Half& half) {
    return half.cut && views[half.view].hatching.covers({point.x(), half.sign * point.y()});
  });
}

bool PartDrawing::is_hollow_below(const Stroke& stroke) const {
  const Vec2 middle = stroke.middle();
  return is_cut(stroke) &&
         std::ranges::none_of(std::array{0.03, 0.2, 0.4, 0.6, 0.8, 0.97}, [&](double share) {
           return is_hatched({middle.x(), share * middle.y()});
         });
}

bool PartDrawing::has_circle(double radius) const {
  return std::ranges::any_of(views, [&](const PartView& view) {
    return view.is_end_view() && std::ranges::any_of(view.strokes, [&](const Stroke& stroke) {
             return is_coaxial(stroke, tolerance) &&
                    std::abs(stroke.from.norm() - radius) <= 2 * tolerance;
           });
  });
}

bool is_coaxial(const Stroke& stroke, Tolerance tolerance) {
  const double radius = stroke.middle().norm();
  return stroke.is_arc() && std::abs(stroke.from.norm() - radius) <= tolerance &&
         std::abs(stroke.to.norm() - radius) <= tolerance;
}

std::optional<Vec2> main_centre(const Strokes& strokes, Tolerance tolerance,
                                const std::optional<Eigen::Hyperplane<double, 2>>& line) {
  const Box2 box = bounds_of(strokes);
  const Stroke* largest = nullptr;
  for (const Stroke& stroke : strokes) {
    if (!stroke.is_arc() || !box.contains(stroke.centre)) continue;
    if (line && line->absDistance(stroke.centre) > 2 * tolerance) continue;
    // Of arcs on one circle, the longest has the surest centre.
    if (largest == nullptr || stroke.radius > largest->radius + 10 * tolerance ||
        (stroke.radius > largest->radius - 10 * tolerance && stroke.length() > largest->length())) {
      largest = &stroke;
    }
  }
  return largest == nullptr ? std::nullopt : std::optional(largest->centre);
}

PartDrawing in_part_coordinates(const Drawing& drawing, const Placement& placement) {
  PartDrawing part{.placement = placement, .tolerance = *drawing.tolerance, .unit = drawing.unit};
  for (const View& view : drawing.views)
    part.views.push_back(view_about(view, placement, part.tolerance));
  snap_side_views(part);
  split_into_halves(part);
  for (PartView& view : part.views) {
    if (view.removed) turn_removed_section(view, part);
  }
  return part;
}

}  // namespace wm::cad::turned
