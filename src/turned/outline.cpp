#include "turned/outline.hpp"

#include <algorithm>
#include <cmath>

#include "wm/detail/core/measure.hpp"

namespace wm::cad::turned {
namespace {

bool runs_on(const Stroke& left, const Stroke& right, Tolerance tolerance) {
  return (left.to - right.from).norm() <= tolerance &&
         is_smooth(left.direction(left.to), right.direction(right.from));
}

// The highest of the strokes at each x. There is a gap wherever there is none.
Strokes upper_envelope(const Strokes& strokes, Tolerance tolerance) {
  const std::vector<double> stations = stations_of(strokes, tolerance);
  Strokes chain;
  const Stroke* last = nullptr;
  for (std::size_t i = 1; i < stations.size(); ++i) {
    const Span range{stations[i - 1], stations[i]};
    const double x = range.middle();
    const Stroke* top = nullptr;
    for (const Stroke& stroke : strokes) {
      if (stroke.spans(x) && (top == nullptr || stroke.height(x) > top->height(x))) top = &stroke;
    }
    if (top != nullptr && last != nullptr && same_carrier(*top, *last, tolerance) &&
        (!top->is_arc() || (top->from.y() < top->to.y()) == (last->from.y() < last->to.y()))) {
      chain.back().to = top->over(range).to;
    } else if (top != nullptr) {
      chain.push_back(top->over(range));
    }
    last = top;
  }
  return chain;
}

// A line that was drawn past its corner and never trimmed, without the part that hangs loose.
Stroke trimmed(const Stroke& stroke, const Strokes& others, Tolerance tolerance) {
  std::vector<Vec2> joints;
  for (const Stroke& other : others) {
    if (same_carrier(stroke, other, tolerance) && other.length() > tolerance &&
        other.from.x() >= stroke.from.x() && other.to.x() <= stroke.to.x())
      continue;
    for (const Vec2& end : {stroke.from, stroke.to}) {
      if (end.y() == 0 || other.passes(end, curve_slack * tolerance)) joints.push_back(end);
    }
    for (const Vec2& end : {other.from, other.to}) {
      if (stroke.passes(end, tolerance)) joints.push_back(end);
    }
  }
  if (joints.empty()) return stroke;
  const auto [first, last] = std::ranges::minmax(joints, {}, [](const Vec2& p) { return p.x(); });
  return last.x() - first.x() > (stroke.to.x() - stroke.from.x()) / 2
             ? stroke.over({first.x(), last.x()})
             : stroke;
}

// A line that only one half has is outline where a feature has cut its mirror image away, but it
// may also be a mark that stands on the outline. The outline has an edge across the part at one
// end, or continues one that has.
Strokes outline_candidates(const PartDrawing& drawing) {
  const Tolerance tolerance = drawing.tolerance;
  Strokes sure;
  Strokes doubtful;
  for (const Half& half : drawing.halves) {
    const auto has_edge = [&](const Vec2& end) {
      return std::ranges::all_of(std::array{0.5, 0.98}, [&](double share) {
        return drawn_at(half.strokes, {end.x(), share * end.y()}, tolerance, Vec2::UnitY())
            .has_value();
      });
    };
    for (const Stroke& stroke : half.strokes) {
      if (!stroke.is_graph() || stroke.visibility == Visibility::hidden) continue;
      const auto halves = std::ranges::count_if(drawing.halves, [&](const Half& other) {
        return drawn_along(other.strokes, stroke, tolerance).has_value();
      });
      const bool trusted =
          halves > 1 || has_edge(stroke.from) || has_edge(stroke.to) || drawing.is_cut(stroke);
      (trusted ? sure : doubtful).push_back(trimmed(stroke, half.strokes, tolerance));
    }
  }
  for (std::size_t i = 0; i < sure.size(); ++i) {
    const Stroke known = sure[i];
    std::erase_if(doubtful, [&](const Stroke& stroke) {
      const bool joins =
          runs_on(known, stroke, tolerance) || runs_on(stroke, known, tolerance) ||
          (stroke.spans(known.middle().x()) && same_carrier(known, stroke, tolerance));
      if (joins) sure.push_back(stroke);
      return joins;
    });
  }
  return sure;
}

// Whether an edge is seen to cross the part at this x, below this radius. A step or a groove that
// goes all the way round has one; the bite of a cross hole, a keyway or a flat has not.
bool is_crossed(const PartDrawing& drawing, double x, double radius) {
  return std::ranges::any_of(drawing.halves, [&](const Half& half) {
    const auto drawn = drawn_at(half.strokes, {x, 0.9 * radius}, drawing.tolerance, Vec2::UnitY());
    return drawn && drawn != Visibility::hidden;
  });
}

// The missing part of the line or circle that `left` and `right` lie on.
Strokes bridge(const Stroke& left, const Stroke& right) {
  const Vec2 top =
      left.centre + Vec2(0, std::copysign(left.radius, left.middle().y() - left.centre.y()));
  if (left.is_arc() && left.to.x() < top.x() && top.x() < right.from.x()) {
    return {left.between(left.to, top), left.between(top, right.from)};
  }
  return {left.between(left.to, right.from)};
}

// Whether the chain only dips between two strokes on one carrier because a feature bites into it.
bool is_bite(const PartDrawing& drawing, const Strokes& chain, std::size_t first,
             std::size_t last) {
  const Tolerance tolerance = drawing.tolerance;
  const Stroke& left = chain[first];
  const Stroke& right = chain[last];
  if (left.to.x() == right.from.x() || !same_carrier(left, right, tolerance)) return false;
  const Strokes mended = bridge(left, right);
  double lowest = std::min(left.to.y(), right.from.y());
  bool open = chain[last - 1].to.x() < right.from.x();
  for (std::size_t i = first + 1; i < last; ++i) {
    const Vec2 middle = chain[i].middle();
    if (middle.y() > height_of(mended, middle.x()) + tolerance || drawing.is_cut(chain[i]))
      return false;
    lowest = std::min({lowest, chain[i].from.y(), chain[i].to.y()});
    open = open || chain[i - 1].to.x() < chain[i].from.x();
  }
  if (open || drawing.is_cut(left.over({left.to.x() - 10 * tolerance, left.to.x()}))) return true;
  return !runs_on(left, chain[first + 1], tolerance) &&
         !runs_on(chain[last - 1], right, tolerance) && !is_crossed(drawing, left.to.x(), lowest) &&
         !is_crossed(drawing, right.from.x(), lowest);
}

Strokes bridges(const PartDrawing& drawing, const Strokes& chain) {
  Strokes mends;
  for (std::size_t first = 0; first < chain.size(); ++first) {
    for (std::size_t last = first + 1; last < chain.size(); ++last) {
      if (!same_carrier(chain[first], chain[last], drawing.tolerance)) continue;
      if (is_bite(drawing, chain, first, last)) {
        for (Stroke& part : bridge(chain[first], chain[last])) mends.push_back(std::move(part));
      }
      break;
    }
  }
  return mends;
}

// Flats on opposite sides look like a thinner cylinder, but an end view has chords in place of its
// circle. They end on the true one.
Strokes cylinders_under_flats(const PartDrawing& drawing, const Strokes& chain) {
  const Tolerance tolerance = drawing.tolerance;
  Strokes mends;
  for (const PartView& end : drawing.views) {
    if (!end.is_end_view()) continue;
    for (const Stroke& chord : joined_lines(end.strokes, tolerance)) {
      const double radius = chord.from.norm();
      if (std::abs(chord.to.norm() - radius) > tolerance) continue;
      for (const Half& half : drawing.halves) {
        const Frame& side = drawing.views[half.view].view.frame;
        const double shown = std::max(half.sign * side.project(end.lifted(chord.from)).y(),
                                      half.sign * side.project(end.lifted(chord.to)).y());
        for (const Stroke& stroke : chain) {
          if (!stroke.is_level() || std::abs(stroke.from.y() - shown) > tolerance) continue;
          if (radius - shown <= tolerance || drawing.has_circle(shown)) continue;
          mends.push_back(stroke.between({stroke.from.x(), radius}, {stroke.to.x(), radius}));
        }
      }
    }
  }
  return mends;
}

// A step down from a cylinder with no edge across the part is the end of a pair of flats.
Strokes cylinders_past_steps(const PartDrawing& drawing, const Strokes& chain) {
  Strokes mends;
  for (std::size_t i = 1; i < chain.size(); ++i) {
    const Stroke& left = chain[i - 1];
    const Stroke& right = chain[i];
    if (!left.is_level() || !right.is_level() || left.to.x() != right.from.x()) continue;
    const Stroke& low = left.to.y() < right.from.y() ? left : right;
    const double radius = std::max(left.to.y(), right.from.y());
    if (drawing.is_cut(low) || is_crossed(drawing, left.to.x(), low.from.y())) continue;
    mends.push_back(low.between({low.from.x(), radius}, {low.to.x(), radius}));
  }
  return mends;
}

void require_lines_and_arcs(const PartDrawing& drawing, const Strokes& chain) {
  const Tolerance tolerance = drawing.tolerance;
  const Half& half = drawing.halves[0];
  const PartView& view = drawing.views[half.view];
  for (const Stroke& stroke : half.strokes) {
    const Vec2 middle = stroke.middle();
    if (!stroke.freeform || middle.y() <= height_of(chain, middle.x()) + curve_slack * tolerance)
      continue;
    if (!drawn_at(drawing.halves[1].strokes, middle, curve_slack * tolerance)) continue;
    throw UnsupportedError(
        "",
        view.view.name + " view, " +
            (stroke.source.empty() ? wm::detail::to_text(Vec2(view.to_drawn * middle))
                                   : stroke.source),
        "the profile of a turned part must be made of lines and arcs, and this is a spline or an "
        "ellipse");
  }
  for (std::size_t i = 1; i < chain.size(); ++i) {
    if (chain[i - 1].to.x() == chain[i].from.x()) continue;
    throw UnsupportedError(
        "", view.view.name + " view, " + wm::detail::to_text(Vec2(view.to_drawn * chain[i - 1].to)),
        "the outline of the turned part is open here");
  }
  if (chain.empty()) {
    throw UnsupportedError("", view.view.name + " view",
                           "no visible outline runs along the centre line");
  }
}

}  // namespace

double height_of(const Strokes& chain, double x) {
  const auto stroke = std::ranges::find_if(chain, [&](const Stroke& s) { return s.spans(x); });
  return stroke == chain.end() ? 0 : stroke->height(x);
}

Strokes find_outline(const PartDrawing& drawing) {
  Strokes chain = upper_envelope(outline_candidates(drawing), drawing.tolerance);
  for (const auto mend : {bridges, cylinders_under_flats, cylinders_past_steps}) {
    const Strokes mends = mend(drawing, chain);
    chain.insert(chain.end(), mends.begin(), mends.end());
    chain = upper_envelope(chain, drawing.tolerance);
  }
  require_lines_and_arcs(drawing, chain);
  return chain;
}

}  // namespace wm::cad::turned
