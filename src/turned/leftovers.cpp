#include "turned/leftovers.hpp"

#include <algorithm>
#include <cmath>

#include "wm/cad/projection.hpp"

namespace wm::cad::turned {
namespace {

// The longest parts of a stroke that pass `test`, which can change only where one of `others` ends.
template <class Test>
Strokes parts_where(const Stroke& stroke, const Strokes& others, Tolerance tolerance,
                    const Test& test) {
  std::vector<Vec2> cuts{stroke.from};
  for (const Stroke& other : others) {
    for (const Vec2& end : {other.from, other.to}) {
      if (stroke.passes(end, tolerance)) cuts.push_back(stroke.nearest(end));
    }
  }
  std::erase_if(cuts, [&](const Vec2& cut) {
    return cut != stroke.from && (cut - stroke.to).norm() <= 2 * tolerance;
  });
  std::ranges::sort(cuts, {}, [&](const Vec2& cut) { return (cut - stroke.from).squaredNorm(); });
  cuts.push_back(stroke.to);
  Strokes parts;
  std::optional<Vec2> start;
  Vec2 last = stroke.from;
  for (const Vec2& cut : cuts) {
    if ((cut - last).norm() <= 2 * tolerance) continue;
    // Each half is tested, since a line may just touch a circle with its middle.
    const Vec2 middle = stroke.between(last, cut).middle();
    if (test(stroke.between(last, middle)) || test(stroke.between(middle, cut))) {
      if (start) parts.pop_back();
      start = start.value_or(last);
      parts.push_back(stroke.between(*start, cut));
    } else {
      start.reset();
    }
    last = cut;
  }
  return parts;
}

// A partial section ends in a freehand line, and a half section in a line along the axis.
bool bounds_section(const PartView& view, const Stroke& stroke, Tolerance tolerance) {
  if (!view.is_section()) return false;
  if (view.is_end_view()) return is_coaxial(stroke, tolerance);
  const bool on_axis = std::max(std::abs(stroke.from.y()), std::abs(stroke.to.y())) <= tolerance;
  return on_axis || (stroke.freeform && view.hatching.borders(stroke));
}

void add_undrawable(Leftovers& leftovers, const PartDrawing& drawing, std::size_t index,
                    const Body& body) {
  const Tolerance tolerance = drawing.tolerance;
  const PartView& view = drawing.views[index];
  Strokes image;
  if (view.is_end_view()) {
    std::vector<Curve> circles;
    for (const double radius : distinct(body.circles, tolerance))
      circles.emplace_back().shape = Arc{.radius = radius};
    image = strokes_of({}, circles, tolerance);
  } else {
    for (const Strokes* strokes : {&body.faces, &body.edges}) {
      for (const Stroke& stroke : *strokes)
        image.insert(image.end(), {stroke, stroke.folded(0, -1)});
    }
  }
  Strokes found;
  const auto is_left_over = [&](const Stroke& part) {
    if (bounds_section(view, part, tolerance) || drawn_along(found, part, tolerance / 4))
      return false;
    const auto expected = drawn_along(image, part, 2 * tolerance);
    if (!expected) return true;
    const auto drawn = drawn_along(view.strokes, part, 2 * tolerance);
    return !view.is_section() && drawn != expected && drawn != Visibility::unstated &&
           expected != Visibility::unstated;
  };
  // Visible strokes go first, so that a hidden copy of one is the copy that is skipped.
  Strokes strokes = view.strokes;
  std::ranges::stable_sort(strokes, {}, &Stroke::visibility);
  for (const Stroke& stroke : strokes) {
    Strokes cutters = image;
    if (!stroke.freeform)
      std::ranges::copy_if(found, std::back_inserter(cutters), std::not_fn(&Stroke::freeform));
    for (Stroke& part : parts_where(stroke, cutters, tolerance, is_left_over))
      found.push_back(std::move(part));
  }
  for (Stroke& stroke : found) leftovers.push_back({index, std::move(stroke)});
}

void add_undrawn(Leftovers& leftovers, const PartDrawing& drawing, const Half& half,
                 const Body& body) {
  const Tolerance tolerance = drawing.tolerance;
  const auto is_undrawn = [&](const Stroke& part) {
    return !drawn_along(half.strokes, part, 2 * tolerance);
  };
  for (const Strokes* strokes : {&body.faces, &body.sharp_edges}) {
    if (half.cut && strokes == &body.sharp_edges) continue;
    for (const Stroke& stroke : *strokes) {
      if (stroke.visibility == Visibility::hidden && !drawing.views[half.view].shows_hidden)
        continue;
      for (const Stroke& part : parts_where(stroke, half.strokes, tolerance, is_undrawn)) {
        leftovers.push_back({half.view, part.folded(0, half.sign), false});
      }
    }
  }
}

// The share of a line that lies on the others.
double share_among(const Leftover& line, const Leftovers& others, Tolerance tolerance) {
  const int samples = line.stroke.freeform ? 1 : 7;
  int hits = 0;
  for (int i = 0; i < samples; ++i) {
    const Vec2 point = line.stroke.at((i + 0.5) / samples);
    hits += std::ranges::any_of(others,
                                [&](const Leftover& other) {
                                  return other.view == line.view && other.drawn == line.drawn &&
                                         other.stroke.passes(point, curve_slack * tolerance);
                                })
                ? 1
                : 0;
  }
  return static_cast<double>(hits) / samples;
}

Drawing for_checking(const PartDrawing& drawing) {
  Drawing checked{.tolerance = 2 * drawing.tolerance, .unit = drawing.unit};
  checked.views.reserve(drawing.views.size());
  for (const PartView& part : drawing.views) checked.views.push_back(part.view);
  return checked;
}

}  // namespace

Leftovers compare(const PartDrawing& drawing, const Body& body) {
  Leftovers leftovers;
  for (std::size_t i = 0; i < drawing.views.size(); ++i)
    add_undrawable(leftovers, drawing, i, body);
  for (const Half& half : drawing.halves) add_undrawn(leftovers, drawing, half, body);
  return leftovers;
}

Comparison compare(const PartDrawing& drawing, const Solid& solid, const Leftovers& known,
                   const std::vector<TurnedHole>& excused) {
  const Tolerance tolerance = drawing.tolerance;
  Comparison result;
  Leftovers chords;
  for (const Mismatch& mismatch : check(solid, for_checking(drawing), 1)) {
    const PartView& view = drawing.views[mismatch.view];
    if (!mismatch.drawn && mismatch.projected == Visibility::hidden && !view.shows_hidden) {
      result.hidden_left_out = true;
      continue;
    }
    const Stroke style{
        .visibility = mismatch.drawn.value_or(mismatch.projected.value_or(Visibility::unstated)),
        .freeform = mismatch.path.size() > 2,
        .source = mismatch.source};
    for (std::size_t i = 1; i < mismatch.path.size(); ++i) {
      const Stroke chord = style.between(mismatch.path[i - 1], mismatch.path[i]);
      const bool turned_in = std::ranges::any_of(excused, [&](const TurnedHole& hole) {
        return hole.view == mismatch.view && hole.box.exteriorDistance(chord.middle()) <= tolerance;
      });
      // The profile has accounted for any line of a section that is not known to be left over.
      const bool settled = view.is_section() && !drawn_at(drawn_in(known, mismatch.view),
                                                          chord.middle(), curve_slack * tolerance);
      if (!turned_in && !settled && chord.from != chord.to)
        chords.push_back({mismatch.view, chord, mismatch.drawn.has_value()});
    }
  }
  std::ranges::copy_if(known, std::back_inserter(result.leftovers), [&](const Leftover& line) {
    return share_among(line, chords, tolerance) == 1;
  });
  const Leftovers kept = result.leftovers;
  std::ranges::copy_if(chords, std::back_inserter(result.leftovers), [&](const Leftover& chord) {
    return share_among(chord, kept, tolerance) < 1;
  });
  return result;
}

Strokes drawn_in(const Leftovers& leftovers, std::size_t view) {
  Strokes strokes;
  for (const Leftover& leftover : leftovers) {
    if (leftover.drawn && leftover.view == view) strokes.push_back(leftover.stroke);
  }
  return strokes;
}

double length_beyond(const Leftovers& these, const Leftovers& those, Tolerance tolerance) {
  double length = 0;
  for (const Leftover& line : these)
    length += (1 - share_among(line, those, tolerance)) * line.stroke.length();
  return length;
}

}  // namespace wm::cad::turned
