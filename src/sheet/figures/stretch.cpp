#include "sheet/figures/stretch.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "sheet/figures/ink.hpp"
#include "sheet/figures/warp.hpp"

namespace wm::io::detail::figures {
namespace {

// The sine within which a dimension runs along a view's axis.
constexpr double break_skew = 0.01;
// Of the view's length: the most paper between the two lines of a break.
constexpr double widest_break = 0.2;

// What is left out of the part at one place along an axis of space.
struct Gap {
  Vec3 axis;
  double place = 0;
  double length = 0;
  bool known = false;
};

// A figure, along an axis of space.
struct Run {
  Measurement* measurement = nullptr;
  Vec3 axis;
  double low = 0;
  double high = 0;

  [[nodiscard]] bool spans(const Gap& gap) const {
    return gap.axis.isApprox(axis) && gap.place > low && gap.place < high;
  }
};

// The middle of each gap along one side of a view. Its two break lines run across the view.
std::vector<double> gaps_in(const Reading& reading, std::size_t view, int side,
                            const std::vector<Mark>& marks, double reach) {
  const Box2 whole = bounds(reading.drawing.views[view]);
  const Eigen::Affine2d map = reading.placements[view].inverse();
  std::vector<Box2> boxes;
  for (const Mark& mark : marks) {
    const Box2 box = rough_bounds(mapped(mark.shape, map));
    if (box.intersects(whole)) boxes.push_back(box);
  }
  std::ranges::sort(boxes, {}, [&](const Box2& box) { return box.min()[side]; });
  // What overlaps along the view is one line, and the lines come in pairs.
  std::vector<Box2> lines;
  for (const Box2& box : boxes) {
    if (lines.empty() || box.min()[side] > lines.back().max()[side] + reach) lines.emplace_back();
    lines.back().extend(box);
  }
  // Two wavy lines that lie close overlap too, and then each group is a gap.
  const auto is_pair = [&](std::size_t i) {
    return i + 1 < lines.size() &&
           lines[i + 1].min()[side] - lines[i].max()[side] < widest_break * whole.sizes()[side];
  };
  std::vector<double> places;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Box2 gap = lines[i];
    if (is_pair(i)) gap.extend(lines[++i]);
    places.push_back(gap.center()[side]);
  }
  return places;
}

// The coordinate of the line's end that is nearest, which may have been moved to agree with others.
double snapped(const View& view, int side, double value, double reach) {
  double best = value;
  for (const Line& line : view.lines) {
    for (const double end : {line.from[side], line.to[side]}) {
      if (std::abs(end - value) > reach) continue;
      reach = std::abs(end - value);
      best = end;
    }
  }
  return best;
}

// A figure across one unknown gap gives that gap. Those that are left share what their figure
// lacks.
void size_gaps(std::vector<Run>& runs, std::vector<Gap>& gaps, Reading& reading) {
  const auto unknown = [&](const Run& run) {
    return std::ranges::count_if(gaps,
                                 [&](const Gap& gap) { return !gap.known && run.spans(gap); });
  };
  for (auto next = runs.begin(); next != runs.end(); ++next) {
    std::iter_swap(next, std::ranges::min_element(next, runs.end(), {}, unknown));
    const auto open = static_cast<double>(unknown(*next));
    double lack = next->measurement->stated - (next->high - next->low);
    for (const Gap& gap : gaps) lack -= next->spans(gap) ? gap.length : 0;
    for (Gap& gap : gaps) {
      if (!gap.known && next->spans(gap) && lack > 0)
        gap = {gap.axis, gap.place, lack / open, true};
    }
    if (open > 1) {
      reading.warnings.push_back("The figure " + excerpt(next->measurement->label.text) +
                                 " spans several breaks, and no other says how much each leaves "
                                 "out. They are taken to be equal.");
    }
  }
}

Shift shift_across(const std::vector<Gap>& gaps, const Vec3& way, double reach) {
  std::vector<Shift::Knot> knots;
  for (const Gap& gap : gaps) {
    const double sign = gap.axis.dot(way);
    if (std::abs(sign) < 1 - break_skew) continue;
    for (const double place : {gap.place - reach, gap.place + reach}) {
      double moved = place;
      for (const Gap& other : gaps)
        moved += other.axis.isApprox(gap.axis) && other.place < place ? other.length : 0;
      knots.push_back({sign * place, sign * moved});
    }
  }
  return {std::move(knots), 0};
}

void open_gaps(Reading& reading, const std::vector<Gap>& gaps, double reach) {
  for (View& view : reading.drawing.views) {
    const Warp warp{shift_across(gaps, view.frame.u, reach),
                    shift_across(gaps, view.frame.v, reach)};
    warp.move(view.lines, view.curves);
    warp.move_all_but_edges(view);
    const Shift depth = shift_across(gaps, view.frame.toward_viewer(), reach);
    for (CuttingPlane& plane : view.cutting_planes) plane.depth = depth(plane.depth);
  }
  for (const int axis : {0, 1, 2}) {
    const Shift shift = shift_across(gaps, Vec3::Unit(axis), reach);
    for (Assumption& assumption : reading.assumptions) {
      for (std::vector<Vec3>& path : assumption.paths) {
        for (Vec3& point : path) point[axis] = shift(point[axis]);
      }
    }
  }
}

}  // namespace

void restore_breaks(Reading& reading, const std::vector<Shortfall>& shortfalls, double reach) {
  const auto breaks = std::ranges::find(reading.set_aside, "break lines", &SetAside::what);
  if (breaks == reading.set_aside.end()) return;
  std::vector<Gap> gaps;
  std::vector<Run> runs;
  for (const auto& [number, view_number] : shortfalls) {
    Measurement& measurement = reading.measurements[number];
    const View& view = reading.drawing.views[view_number];
    const Eigen::Affine2d map = reading.placements[view_number].inverse();
    const Straight span{map * measurement.span.from, map * measurement.span.to};
    const Vec2 way = direction_of(span).cwiseAbs();
    const int side = way.x() > way.y() ? 0 : 1;
    if (way[1 - side] > break_skew) continue;
    const Vec3& along = side == 0 ? view.frame.u : view.frame.v;
    const double sign = along.sum() < 0 ? -1 : 1;
    const double from = sign * snapped(view, side, span.from[side], 2 * reach);
    const double to = sign * snapped(view, side, span.to[side], 2 * reach);
    const Run run{&measurement, sign * along, std::min(from, to), std::max(from, to)};
    if (std::ranges::none_of(gaps, [&](const Gap& gap) { return gap.axis.isApprox(run.axis); })) {
      for (const double place : gaps_in(reading, view_number, side, breaks->marks, reach))
        gaps.push_back({run.axis, sign * place});
    }
    if (std::ranges::any_of(gaps, [&](const Gap& gap) { return run.spans(gap); }))
      runs.push_back(run);
  }
  size_gaps(runs, gaps, reading);
  if (gaps.empty() || !std::ranges::all_of(gaps, &Gap::known))
    reading.warnings.emplace_back(
        "A view is broken, and no figure says how much is left out. The part is too short there.");
  if (runs.empty()) return;
  open_gaps(reading, gaps, reach);
  for (const Run& run : runs) {
    Measurement& measurement = *run.measurement;
    measurement.drawn = run.high - run.low;
    for (const Gap& gap : gaps) measurement.drawn += run.spans(gap) ? gap.length : 0;
    measurement.agrees = std::abs(measurement.drawn - measurement.stated) <= 2 * reach;
  }
  reading.assumptions.push_back(
      {"The part is taken to go on unchanged where its views are broken, to the length of the "
       "figure " +
       excerpt(runs.back().measurement->label.text) + "."});
}

}  // namespace wm::io::detail::figures
