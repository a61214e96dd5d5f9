#include "turned/half_profile.hpp"

#include <algorithm>
#include <cmath>

namespace wm::cad::turned {
namespace {

// The runs of one slab, as positions in HalfProfile::runs.
using Slab = std::vector<std::size_t>;

Slab add_slab(HalfProfile& profile, Span range, const Strokes& outline, const Strokes& inner,
              Tolerance tolerance) {
  const double x = range.middle();
  const auto top = std::find_if(outline.begin(), outline.end() - 1,
                                [&](const Stroke& s) { return x < s.to.x(); });
  std::vector<const Stroke*> stack{&*top};
  for (const Stroke& stroke : inner) {
    if (!stroke.spans(x) || stroke.height(x) >= top->height(x)) continue;
    const bool known = std::ranges::any_of(stack, [&](const Stroke* other) {
      return same_carrier(stroke, *other, tolerance) &&
             (stroke.from.y() < stroke.to.y()) == (other->from.y() < other->to.y());
    });
    if (!known) stack.push_back(&stroke);
  }
  std::ranges::sort(stack, {}, [&](const Stroke* stroke) { return stroke->height(x); });
  Slab slab;
  for (const Stroke* stroke : stack) {
    slab.push_back(profile.runs.size());
    const std::size_t above = stroke == stack.back() ? HalfProfile::outside : slab.back() + 1;
    profile.runs.push_back({stroke->over(range), above, stroke == stack.front()});
  }
  return slab;
}

void add_station(HalfProfile& profile, double x, const Slab& left, const Slab& right,
                 const PartDrawing& drawing) {
  const Tolerance tolerance = drawing.tolerance;
  std::vector<double> radii;
  for (const std::size_t run : left) radii.push_back(profile.runs[run].stroke.to.y());
  for (const std::size_t run : right) radii.push_back(profile.runs[run].stroke.from.y());
  std::erase_if(radii, [&](double radius) { return radius <= tolerance; });
  radii = distinct(std::move(radii), tolerance);
  radii.insert(radii.begin(), 0);

  std::vector<HalfProfile::Node> nodes;
  nodes.reserve(radii.size());
  for (const double radius : radii) nodes.push_back({.point = {x, radius}});
  // Moves the end of each run onto its node, and gives its cell the stretches below that node. Runs
  // that graze one another may swap places by a hair, which must not change their order.
  using Node = HalfProfile::Node;
  const auto attach = [&](const Slab& slab, auto end_of, auto runs, auto cell) {
    auto node = nodes.begin();
    for (const std::size_t run : slab) {
      Vec2& end = profile.runs[run].stroke.*end_of;
      const auto nearest = std::ranges::min_element(
          node, nodes.end(), {}, [&](const Node& n) { return std::abs(n.point.y() - end.y()); });
      for (; node != nearest; ++node) (*node).*cell = run;
      end = node->point;
      ((*node).*runs).push_back(run);
    }
  };
  attach(left, &Stroke::to, &Node::left, &Node::left_cell);
  attach(right, &Stroke::from, &Node::right, &Node::right_cell);

  for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
    const Vec2 middle = (nodes[i].point + nodes[i + 1].point) / 2;
    nodes[i].wall = nodes[i].left_cell == HalfProfile::outside ||
                    nodes[i].right_cell == HalfProfile::outside ||
                    std::ranges::any_of(drawing.halves, [&](const Half& half) {
                      return drawn_at(half.strokes, middle, tolerance, Vec2::UnitY()).has_value();
                    });
  }
  profile.stations.push_back(std::move(nodes));
}

// A stroke of a boundary, which may be followed from either end.
struct Step {
  Stroke stroke;
  Vec2 start;
  Vec2 end;
  double sweep = 0;
};

Step step_along(const Stroke& stroke, bool forwards) {
  Step step{stroke, forwards ? stroke.from : stroke.to, forwards ? stroke.to : stroke.from};
  if (stroke.is_arc()) {
    const Vec2 a = step.start - stroke.centre;
    const Vec2 b = step.end - stroke.centre;
    step.sweep = std::atan2(cross(a, b), a.dot(b));
  }
  return step;
}

// The steps that have the cells on their left, from left to right.
std::vector<Step> boundary_steps(const HalfProfile& profile, const Cells& cells) {
  std::vector<Step> steps;
  for (std::size_t i = 1; i < profile.runs.size(); ++i) {
    const HalfProfile::Run& run = profile.runs[i];
    if (run.on_axis && cells[i]) steps.push_back(step_along(profile.floor(i), true));
    if (cells[i] != cells[run.above]) steps.push_back(step_along(run.stroke, cells[run.above]));
  }
  for (const auto& nodes : profile.stations) {
    for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
      if (cells[nodes[i].left_cell] == cells[nodes[i].right_cell]) continue;
      const Stroke wall{.from = nodes[i].point, .to = nodes[i + 1].point};
      steps.push_back(step_along(wall, cells[nodes[i].left_cell]));
    }
  }
  return steps;
}

bool continues(const Step& a, const Step& b, Tolerance tolerance) {
  return same_carrier(a.stroke, b.stroke, tolerance) && (a.end - a.start).dot(b.end - b.start) > 0;
}

std::vector<Step> without_needless_corners(std::vector<Step> loop, Tolerance tolerance) {
  const auto corner = std::ranges::adjacent_find(
      loop, [&](const Step& a, const Step& b) { return !continues(a, b, tolerance); });
  if (corner != loop.end() && continues(loop.back(), loop.front(), tolerance))
    std::ranges::rotate(loop, corner + 1);
  std::vector<Step> merged;
  for (const Step& step : loop) {
    const bool same = !merged.empty() &&
                      same_carrier(merged.back().stroke, step.stroke, tolerance) &&
                      std::abs(merged.back().sweep + step.sweep) < 0.8 * full_turn;
    if (!same) {
      merged.push_back(step);
      continue;
    }
    merged.back().end = step.end;
    merged.back().sweep += step.sweep;
    if (step.stroke.length() > merged.back().stroke.length()) merged.back().stroke = step.stroke;
  }
  return merged;
}

// The kernel gives a sphere only if the centre is exactly on the axis, and a smooth edge only if
// the arc is exactly tangent; a drawing is good to its tolerance.
double exact_sweep(const Step& before, const Step& arc, const Step& after, Tolerance tolerance) {
  const auto angle = [](const Vec2& a, const Vec2& b) { return std::atan2(cross(a, b), a.dot(b)); };
  const Vec2 chord = arc.end - arc.start;
  std::vector<double> sweeps;
  if (std::abs(arc.stroke.centre.y()) <= tolerance && chord.x() != 0) {
    const Vec2 centre(chord.dot(arc.start + arc.end) / (2 * chord.x()), 0);
    sweeps.push_back(std::copysign(angle(arc.start - centre, arc.end - centre), arc.sweep));
  }
  if (!before.stroke.is_arc()) sweeps.push_back(2 * angle(before.end - before.start, chord));
  if (!after.stroke.is_arc()) sweeps.push_back(2 * angle(chord, after.end - after.start));
  const auto close = std::ranges::find_if(sweeps, [&](double sweep) {
    return std::abs(std::tan(sweep / 4) - std::tan(arc.sweep / 4)) * chord.norm() / 2 <=
           tolerance / 2;
  });
  return close == sweeps.end() ? arc.sweep : *close;
}

}  // namespace

Stroke HalfProfile::floor(std::size_t cell) const {
  if (!runs[cell].on_axis) return runs[cell - 1].stroke;
  return {.from = {runs[cell].stroke.from.x(), 0}, .to = {runs[cell].stroke.to.x(), 0}};
}

Vec2 HalfProfile::inside(std::size_t cell) const {
  const Stroke& top = runs[cell].stroke;
  const double x = std::lerp(top.from.x(), top.to.x(), 0.4871);
  return {x, (top.height(x) + floor(cell).height(x)) / 2};
}

HalfProfile build_half_profile(const PartDrawing& drawing, const Strokes& outline,
                               const Strokes& inner) {
  const Tolerance tolerance = drawing.tolerance;
  Strokes all = outline;
  all.insert(all.end(), inner.begin(), inner.end());
  std::vector<double> stations = stations_of(all, tolerance);
  std::erase_if(stations, [&](double x) {
    return x < outline.front().from.x() - tolerance || x > outline.back().to.x() + tolerance;
  });

  HalfProfile profile;
  profile.runs.emplace_back();
  Slab left;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    Slab right;
    if (i + 1 < stations.size())
      right = add_slab(profile, {stations[i], stations[i + 1]}, outline, inner, tolerance);
    add_station(profile, stations[i], left, right, drawing);
    left = std::move(right);
  }
  return profile;
}

std::vector<Contour> contours_of(const HalfProfile& profile, const Cells& cells,
                                 Tolerance tolerance) {
  std::vector<Step> steps = boundary_steps(profile, cells);
  std::vector<Contour> contours;
  while (!steps.empty()) {
    std::vector<Step> loop;
    for (auto next = steps.begin(); next != steps.end();) {
      loop.push_back(*next);
      steps.erase(next);
      next = std::ranges::find(steps, loop.back().end, &Step::start);
    }
    loop = without_needless_corners(std::move(loop), tolerance);
    Contour& contour = contours.emplace_back();
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Step& before = loop[(i + loop.size() - 1) % loop.size()];
      const Step& after = loop[(i + 1) % loop.size()];
      const double sweep =
          loop[i].stroke.is_arc() ? exact_sweep(before, loop[i], after, tolerance) : 0;
      contour.push_back({loop[i].start, std::tan(sweep / 4)});
    }
  }
  return contours;
}

}  // namespace wm::cad::turned
