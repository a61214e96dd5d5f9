#include "formats/ink/printed.hpp"

#include <algorithm>
#include <array>

#include "base/fitting.hpp"
#include "base/marks.hpp"

namespace wm::io::detail {
namespace {

// Lengths are in millimetres on paper, and angles in radians.

// How far rounding moves a point: from a grid of 720 to the inch, to one of 300.
constexpr double least_print_noise = 0.03;
constexpr double most_print_noise = 0.075;
// The farthest point strays this many times the root mean square of roughness_of().
constexpr double noise_per_roughness = 2.5;
// The direction of a shorter chord is mostly noise.
constexpr double shortest_chord = 0.12;
// Chords are a curve if they stay this near to it, and turn less than an octagon's sides do,
constexpr double unseen_sagitta = 0.045;
constexpr double sharpest_fine_turn = 0.72;
// or if they turn less than those of a polygon of 20 sides.
constexpr double sharpest_coarse_turn = 0.3;
// A chord this much longer than its neighbour is a straight line that the curve runs into.
constexpr double most_chord_ratio = 2.5;
// Fewer coarse chords than this are a bent line, as are fewer that were each drawn by themselves.
constexpr std::size_t fewest_coarse_chords = 4;
// Any piece of a smooth curve that turns less than this is nearly an arc.
constexpr double least_telling_sweep = 0.45;
// The usual cubic for a quarter circle strays by this share of the radius.
constexpr double bezier_error = 3e-4;
// Bounds on the work: points that are fitted at once, and circles that an arc is compared with.
constexpr std::size_t most_run_points = 2048;
constexpr std::size_t most_circles = 2000;

// The root mean square distance of a point from the circle through three of its neighbours.
double roughness_of(Points points) {
  double sum = 0;
  for (std::size_t i = 0; i + 3 < points.size(); ++i) {
    const Vec2 a = points[i] - points[i + 2];
    const Vec2 b = points[i + 3] - points[i + 2];
    const Vec2 p = points[i + 1] - points[i + 2];
    const Vec2 normal = left_of(b.squaredNorm() * a - a.squaredNorm() * b);
    const double off = (cross(a, b) * p.squaredNorm() - normal.dot(p)) / normal.norm();
    if (std::isfinite(off)) sum += off * off;
  }
  return std::sqrt(sum / std::max(1.0, static_cast<double>(points.size()) - 3));
}

// How badly one line or arc follows the points, as a sum of squares; infinite if neither does.
double misfit_of(Points points, double noise) {
  const bool straight = bulge_of(points) <= noise;
  const std::optional<Arc> arc = straight ? std::nullopt : arc_near(points, noise);
  if (!straight && !arc) return INFINITY;
  double sum = 0;
  for (const Vec2& point : points) {
    const double off = arc ? (point - arc->centre).norm() - arc->radius
                           : distance_to(Straight{points.front(), points.back()}, point);
    sum += off * off;
  }
  return sum;
}

// Lines and arcs that run into one another, if the points are that and not just any smooth curve.
std::vector<Shape> tangent_pieces(Points points, double noise) {
  const auto between = [&](std::size_t from, std::size_t to) {
    return points.subspan(from, to - from + 1);
  };
  std::vector<std::size_t> joints{0};
  while (joints.back() + 1 < points.size()) {
    std::size_t fits = joints.back() + 1;
    for (std::size_t fails = points.size(); fails - fits > 1;) {
      const std::size_t middle = std::min((fits + fails) / 2, 2 * fits - joints.back() + 2);
      (std::isfinite(misfit_of(between(joints.back(), middle), noise)) ? fits : fails) = middle;
    }
    joints.push_back(fits);
  }
  // Each piece has taken the start of the next, for as long as that stayed within the noise.
  for (std::size_t i = joints.size() - 2; i > 0; --i) {
    constexpr std::size_t most_steps_back = 12;
    const std::size_t latest = joints[i];
    double least = INFINITY;
    for (std::size_t joint = latest; joint > joints[i - 1] && joint + most_steps_back > latest;
         --joint) {
      const double misfit = misfit_of(between(joints[i - 1], joint), noise) +
                            misfit_of(between(joint, joints[i + 1]), noise);
      if (misfit < least) joints[i] = joint;
      least = std::min(least, misfit);
    }
  }
  std::vector<Shape> pieces;
  for (std::size_t i = 1; i < joints.size(); ++i) {
    const Points piece = between(joints[i - 1], joints[i]);
    if (bulge_of(piece) <= noise) {
      if (!pieces.empty() && as_arc(pieces.back()) == nullptr) return {};
      pieces.emplace_back(Straight{piece.front(), piece.back()});
      continue;
    }
    const std::optional<Arc> arc = arc_near(piece, noise);
    if (!arc || arc->sweep < least_telling_sweep || piece.size() <= 3) return {};
    pieces.emplace_back(CurveShape(*arc));
  }
  return pieces;
}

// The simplest account of points on a smooth curve, short of a spline; or none.
std::vector<Shape> conics_along(Points points, double noise) {
  if (bulge_of(points) <= noise) return {Straight{points.front(), points.back()}};
  if (const auto arc = arc_near(points, noise)) return {CurveShape(*arc)};
  if (const auto ellipse = ellipse_near(points, noise)) return simplest(*ellipse, noise);
  return tangent_pieces(points, noise);
}

struct Bend {
  double turn = 0;
  double shorter = 0;
  double longer = 0;

  Bend(Points points, std::size_t i) {
    const Vec2 in = points[i] - points[i - 1];
    const Vec2 out = points[i + 1] - points[i];
    turn = std::abs(std::atan2(cross(in, out), in.dot(out)));
    shorter = std::min(in.norm(), out.norm());
    longer = std::max(in.norm(), out.norm());
  }

  [[nodiscard]] bool is_fine() const {
    const double doubt = std::min(least_print_noise / shorter, sharpest_coarse_turn);
    return turn <= sharpest_fine_turn + doubt && longer * turn / 8 <= unseen_sagitta;
  }
  [[nodiscard]] bool is_gentle() const { return is_fine() || turn <= sharpest_coarse_turn; }
  [[nodiscard]] bool is_even() const {
    return longer <= most_chord_ratio * shorter + least_print_noise;
  }
};

// Whether a curve goes on through this point. Its first and last chords may be cut short.
bool is_smooth_at(Points points, std::size_t i) {
  const Bend bend(points, i);
  if (!bend.is_gentle() || bend.is_even() || points.size() < 4)
    return bend.is_gentle() && bend.is_even();
  const bool stub_first = i == 1 && (points[1] - points[0]).norm() < bend.longer;
  const bool stub_last = i + 2 == points.size() && (points[i + 1] - points[i]).norm() < bend.longer;
  if (!stub_first && !stub_last) return false;
  const Bend next(points, stub_first ? i + 1 : i - 1);
  return next.is_gentle() && next.is_even();
}

std::vector<Shape> curves_along(Points run, bool one_stroke) {
  bool fine = one_stroke;
  for (std::size_t i = 1; i + 1 < run.size(); ++i) fine = fine && Bend(run, i).is_fine();
  if (!fine && run.size() <= fewest_coarse_chords) return {};
  const double noise =
      std::clamp(noise_per_roughness * roughness_of(run), least_print_noise, most_print_noise);
  // An edge may go on as an extension line, drawn by itself.
  if (!one_stroke && bulge_of(run) <= noise) return {};
  std::vector<Shape> shapes = conics_along(run, noise);
  if (!shapes.empty() || run.size() <= fewest_coarse_chords) return shapes;
  if (auto spline = spline_near(run, noise)) shapes.emplace_back(CurveShape(std::move(*spline)));
  return shapes;
}

// The marks are lines, head to tail.
void add_chain(std::span<const Mark> chain, std::vector<Mark>& marks) {
  std::vector<Vec2> points{std::get<Straight>(chain.front().shape).from};
  std::vector<std::size_t> chords_before{0};
  for (std::size_t i = 0; i < chain.size(); ++i) {
    const Vec2& point = std::get<Straight>(chain[i].shape).to;
    if ((point - points.back()).norm() < shortest_chord) {
      if (i + 1 < chain.size()) continue;
      if (points.size() > 1) {
        points.pop_back();
        chords_before.pop_back();
      }
    }
    points.push_back(point);
    chords_before.push_back(i + 1);
  }
  for (std::size_t first = 0, last = 1; last < points.size(); ++last) {
    if (last + 1 < points.size() && last - first < most_run_points && is_smooth_at(points, last))
      continue;
    const auto chords =
        chain.subspan(chords_before[first], chords_before[last] - chords_before[first]);
    const std::vector<Shape> shapes =
        chords.size() == 1 ? std::vector<Shape>{}
                           : curves_along(Points(points).subspan(first, last - first + 1),
                                          chords.front().source == chords.back().source);
    if (shapes.empty()) marks.insert(marks.end(), chords.begin(), chords.end());
    for (const Shape& shape : shapes) marks.emplace_back(chords.front()).shape = shape;
    first = last;
  }
}

std::vector<Vec2> points_on(const CurveShape& curve, std::size_t chords) {
  std::vector<Vec2> points;
  points.reserve(chords + 1);
  for (std::size_t i = 0; i <= chords; ++i)
    points.push_back(point_at(curve, static_cast<double>(i) / static_cast<double>(chords)));
  return points;
}

void add_beziers(const Mark& mark, const Spline& spline, std::vector<Mark>& marks) {
  const std::size_t chords = 12 + 2 * spline.points.size();
  const double noise =
      least_print_noise + bezier_error * rough_bounds(mark.shape).sizes().maxCoeff() / 2;
  std::vector<Shape> shapes;
  if (chords <= most_run_points)
    shapes = conics_along(points_on(std::get<CurveShape>(mark.shape), chords), noise);
  if (shapes.empty()) marks.push_back(mark);
  for (const Shape& shape : shapes) marks.emplace_back(mark).shape = shape;
}

bool same_pen(const Mark& a, const Mark& b) {
  return a.filled == b.filled && a.kind == b.kind && a.pen == b.pen && a.layer == b.layer &&
         a.linetype == b.linetype;
}

// How many lines from `first` on are one stroke, or are strokes of one line each, head to tail.
std::size_t chain_length(const std::vector<Mark>& marks, std::size_t first) {
  const auto goes_on = [&](std::size_t i) {
    if (i >= marks.size()) return false;
    const auto* next = std::get_if<Straight>(&marks[i].shape);
    return next != nullptr && same_pen(marks[i - 1], marks[i]) &&
           (next->from - std::get<Straight>(marks[i - 1].shape).to).norm() < least_print_noise / 10;
  };
  const auto same_stroke = [&](std::size_t i) {
    return goes_on(i) && marks[i].source == marks[i - 1].source;
  };
  std::size_t end = first + 1;
  while (same_stroke(end)) ++end;
  if (end > first + 1) return end - first;
  while (goes_on(end) && !same_stroke(end + 1)) ++end;
  return end - first;
}

// The arcs of one circle were rounded apart, and a short one says little of its centre. Each takes
// the circle of the longer arcs that it lies on.
void share_circles(std::vector<Mark>& marks) {
  struct Circle {
    Arc whole;
    std::vector<Vec2> points;
    std::vector<std::pair<Arc*, std::vector<Vec2>>> arcs;
  };
  std::vector<Arc*> arcs;
  for (Mark& mark : marks) {
    if (Arc* arc = std::get_if<Arc>(std::get_if<CurveShape>(&mark.shape));
        arc != nullptr && !mark.filled)
      arcs.push_back(arc);
  }
  std::ranges::stable_sort(arcs, std::greater(), &Arc::sweep);
  std::vector<Circle> circles;
  for (Arc* arc : arcs) {
    std::vector<Vec2> points = points_on(*arc, 2 + static_cast<std::size_t>(4 * arc->sweep));
    const auto carries = [&](const Circle& circle) {
      return std::abs(circle.whole.radius - arc->radius) < arc->radius / 2 &&
             farthest_off(circle.whole, Points(points).first(1)) <= least_print_noise &&
             farthest_off(circle.whole, points) <= least_print_noise;
    };
    auto circle = std::ranges::find_if(circles, carries);
    if (circle == circles.end()) {
      if (circles.size() == most_circles) continue;
      circle = circles.insert(circle, {*arc});
    }
    circle->points.insert(circle->points.end(), points.begin(), points.end());
    circle->arcs.emplace_back(arc, std::move(points));
  }
  for (const Circle& circle : circles) {
    const std::optional<Arc> whole =
        circle.arcs.size() > 1 ? nearest_circle(circle.points) : std::nullopt;
    if (!whole) continue;
    for (const auto& [arc, points] : circle.arcs) {
      if (const Arc shared = arc_over(*whole, points, least_print_noise); shared.sweep > 0)
        *arc = shared;
    }
  }
}

// Makes `arc` go on over `next`, if that is the adjoining part of its circle.
bool absorb(Arc& arc, const Arc& next) {
  if (arc.centre != next.centre || arc.radius != next.radius) return false;
  const double slack = 2 * least_print_noise / arc.radius;
  for (const auto& [first, second] : {std::pair(arc, next), std::pair(next, arc)}) {
    const double gap = std::remainder(second.start - first.start - first.sweep, full_turn);
    if (std::abs(gap) > slack) continue;
    const double sweep = first.sweep + gap + second.sweep;
    if (sweep <= 0) return false;
    arc.start = first.start;
    arc.sweep = sweep > full_turn - slack ? full_turn : sweep;
    return true;
  }
  return false;
}

}  // namespace

std::vector<Mark> recover_printed_curves(std::vector<Mark> marks) {
  std::vector<Mark> curves;
  for (std::size_t i = 0; i < marks.size();) {
    const auto* curve = std::get_if<CurveShape>(&marks[i].shape);
    const auto* spline = std::get_if<Spline>(curve);
    const std::size_t count = curve == nullptr && !marks[i].filled ? chain_length(marks, i) : 1;
    if (count > 1) {
      add_chain(std::span(marks).subspan(i, count), curves);
    } else if (spline != nullptr && !marks[i].filled) {
      add_beziers(marks[i], *spline, curves);
    } else {
      curves.push_back(std::move(marks[i]));
    }
    i += count;
  }
  share_circles(curves);
  marks.clear();
  for (Mark& mark : curves) {
    Arc* last =
        marks.empty() ? nullptr : std::get_if<Arc>(std::get_if<CurveShape>(&marks.back().shape));
    const Arc* arc = as_arc(mark.shape);
    if (last == nullptr || arc == nullptr || !same_pen(marks.back(), mark) || !absorb(*last, *arc))
      marks.push_back(std::move(mark));
  }
  return marks;
}

}  // namespace wm::io::detail
