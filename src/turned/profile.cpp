#include "turned/profile.hpp"

#include <algorithm>
#include <cmath>

#include "turned/outline.hpp"

namespace wm::cad::turned {
namespace {

// Whether a hidden line runs across the part from an end of the stroke, as that of a groove does.
bool ends_in_hidden_edge(const PartDrawing& drawing, const Stroke& stroke) {
  return std::ranges::any_of(drawing.halves, [&](const Half& half) {
    return std::ranges::any_of(std::array{stroke.from, stroke.to}, [&](const Vec2& end) {
      return std::ranges::all_of(std::array{0.02, 0.3, 0.6, 0.98}, [&](double share) {
        return drawn_at(half.strokes, {end.x(), share * end.y()}, drawing.tolerance,
                        Vec2::UnitY()) == Visibility::hidden;
      });
    });
  });
}

// The distances from the main axis at which other axes may be drawn: those of centre lines, and
// of the holes in an end view, which a section may show turned into its plane.
std::vector<double> hole_axes(const PartDrawing& drawing) {
  std::vector<double> levels;
  for (const PartView& view : drawing.views) {
    if (!view.is_end_view()) {
      for (const Stroke& line : view.centre_strokes) {
        if (line.is_level()) levels.push_back(std::abs(line.from.y()));
      }
      continue;
    }
    for (const Stroke& arc : view.strokes) {
      if (!arc.is_arc() || is_coaxial(arc, drawing.tolerance)) continue;
      levels.push_back(arc.centre.norm());
      for (const Half& half : drawing.halves) {
        levels.push_back(
            std::abs(drawing.views[half.view].view.frame.project(view.lifted(arc.centre)).y()));
      }
    }
  }
  levels = distinct(std::move(levels), drawing.tolerance);
  std::erase_if(levels, [&](double level) { return level <= drawing.tolerance; });
  return levels;
}

// Removes the lines that have a mirror image in another axis, and so are the walls of a hole.
void remove_hole_walls(Strokes& inner, const PartDrawing& drawing,
                       const std::vector<double>& axes) {
  const Tolerance tolerance = drawing.tolerance;
  const Strokes all = inner;
  std::erase_if(inner, [&](const Stroke& stroke) {
    const auto mirrored = [&](double axis) {
      const Stroke image = stroke.folded(2 * axis, -1);
      return std::abs(stroke.middle().y() - axis) > tolerance &&
             drawn_along(all, image, 2 * tolerance);
    };
    // Where a fillet runs out, the end view has no circle.
    const int circles =
        (drawing.has_circle(stroke.from.y()) ? 1 : 0) + (drawing.has_circle(stroke.to.y()) ? 1 : 0);
    const bool turned = circles >= (stroke.is_arc() ? 1 : 2);
    return !turned && std::ranges::any_of(axes, mirrored) && !ends_in_hidden_edge(drawing, stroke);
  });
}

// A small round gap on the axis of a section is a cross hole far more often than a hollow ball.
bool is_cross_hole(const Strokes& outline, const Half& half, const Stroke& arc,
                   Tolerance tolerance) {
  const double slant = arc.radius * std::sqrt(0.5);
  return arc.is_arc() && arc.visibility != Visibility::hidden &&
         std::abs(arc.centre.y()) <= tolerance &&
         arc.radius < 0.7 * height_of(outline, arc.centre.x()) &&
         drawn_at(half.strokes, arc.centre + Vec2(slant, slant), tolerance) &&
         drawn_at(half.strokes, arc.centre + Vec2(-slant, slant), tolerance);
}

// A visible line inside the outline is on the skin of the part, unless a section lays it bare.
Strokes inner_strokes(const PartDrawing& drawing, const Strokes& outline) {
  const Tolerance tolerance = drawing.tolerance;
  Strokes inner;
  for (const Half& half : drawing.halves) {
    for (const Stroke& stroke : half.strokes) {
      if (!stroke.is_graph() || is_cross_hole(outline, half, stroke, tolerance)) continue;
      if (std::ranges::all_of(std::array{0.02, 0.5, 0.98}, [&](double share) {
            return drawn_at(outline, stroke.at(share), tolerance).has_value();
          }))
        continue;
      if (drawn_along(half.strokes, stroke, tolerance) != Visibility::visible ||
          drawing.is_cut(stroke))
        inner.push_back(stroke);
    }
  }
  remove_hole_walls(inner, drawing, hole_axes(drawing));
  return inner;
}

// A cross hole breaks the lines of a bore. They then end on the curve where the two meet, or on a
// wall that runs to the outside.
Strokes breaks_in_bores(const PartDrawing& drawing, const Strokes& outline, const Strokes& inner) {
  const auto has_wall = [&](const Stroke& line, const Vec2& end) {
    const Vec2 probe(end.x(), std::lerp(end.y(), height_of(outline, end.x()), 0.9));
    const auto is_rim = [&](const Stroke& curve) {
      return (curve.freeform || curve.is_arc()) &&
             curve.passes(end, curve_slack * drawing.tolerance);
    };
    const auto is_fillet = [&](const Stroke& arc) {
      return arc.is_arc() && is_rim(arc) && is_smooth(arc.direction(end), line.direction(end));
    };
    return std::ranges::none_of(inner, is_fillet) &&
           std::ranges::any_of(drawing.halves, [&](const Half& half) {
             return drawn_at(half.strokes, probe, drawing.tolerance, Vec2::UnitY()) ||
                    std::ranges::any_of(half.strokes, is_rim);
           });
  };
  const Strokes lines = joined_lines(inner, drawing.tolerance);
  Strokes breaks;
  for (const Stroke& left : lines) {
    for (const Stroke& right : lines) {
      if (left.to.x() < right.from.x() && same_carrier(left, right, drawing.tolerance) &&
          has_wall(left, left.to) && has_wall(right, right.from)) {
        breaks.push_back(left.between(left.to, right.from));
      }
    }
  }
  return breaks;
}

Profile solve_profile(const PartDrawing& drawing, const Strokes& outline, const Strokes& inner,
                      const Strokes& open, const Budget& budget) {
  Profile profile{.blocks = build_profile_blocks(build_half_profile(drawing, outline, inner),
                                                 drawing.tolerance)};
  profile.met = meet_demands(drawing, profile.blocks, open, budget);
  return profile;
}

// Without an end view or centre lines, holes betray themselves by a level line that no solid in one
// piece can have. The next line of the same extent is its other wall, and gives the diameter by
// which the walls of the other holes are paired. Walls that straddle the axis may as well be a
// bore.
struct GuessedHoles {
  Strokes perhaps_bores;
  std::vector<double> axes;
};

GuessedHoles guess_holes(const PartDrawing& drawing, const Profile& profile, const Strokes& inner) {
  const Tolerance tolerance = drawing.tolerance;
  const Cells solid = profile.blocks.cells_of(profile.met.plainest);
  Strokes faces;
  for (std::size_t i = 1; i < solid.size(); ++i) {
    const HalfProfile::Run& run = profile.blocks.profile.runs[i];
    if (solid[i] != solid[run.above]) faces.push_back(run.stroke);
  }
  Strokes lines = joined_lines(inner, tolerance);
  std::erase_if(lines, [&](const Stroke& line) {
    return !line.is_level() || ends_in_hidden_edge(drawing, line) || drawing.is_hollow_below(line);
  });
  std::ranges::sort(lines, std::greater{}, [](const Stroke& line) { return line.from.y(); });

  GuessedHoles guess;
  Strokes leaders;
  for (auto outer = lines.begin(); outer != lines.end(); ++outer) {
    const auto alike = [&](const Stroke& line) {
      return line.from.x() == outer->from.x() && line.to.x() == outer->to.x();
    };
    if (drawn_along(faces, *outer, tolerance) || std::ranges::any_of(leaders, alike)) continue;
    leaders.push_back(*outer);
    Strokes family;
    std::copy_if(outer, lines.end(), std::back_inserter(family), alike);
    if (family.size() < 2) continue;
    const double diameter = family[0].from.y() - family[1].from.y();
    for (const Stroke& wall : family) {
      const auto partner = [&](double sign) {
        return drawn_at(family, wall.middle() + Vec2(0, sign * diameter), 2 * tolerance)
            .has_value();
      };
      if (partner(1)) {
        guess.axes.push_back(wall.from.y() + diameter / 2);
      } else if (!partner(-1) && std::abs(2 * wall.from.y() - diameter) <= 2 * tolerance) {
        guess.perhaps_bores.push_back(wall);
      }
    }
  }
  return guess;
}

}  // namespace

Profile read_profile(const PartDrawing& drawing, const Strokes& ignored, const Budget& budget) {
  const Strokes outline = find_outline(drawing);
  Strokes inner = inner_strokes(drawing, outline);
  std::erase_if(inner, [&](const Stroke& stroke) {
    return drawn_along(ignored, stroke, drawing.tolerance).has_value();
  });
  const Strokes breaks = breaks_in_bores(drawing, outline, inner);
  inner.insert(inner.end(), breaks.begin(), breaks.end());
  Profile profile = solve_profile(drawing, outline, inner, {}, budget);
  if (std::ranges::any_of(drawing.views, &PartView::is_end_view)) return profile;

  const GuessedHoles guess = guess_holes(drawing, profile, inner);
  if (guess.axes.empty()) return profile;
  remove_hole_walls(inner, drawing, guess.axes);
  return solve_profile(drawing, outline, inner, guess.perhaps_bores, budget);
}

}  // namespace wm::cad::turned
