#include "sheet/sections.hpp"

#include <algorithm>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "sheet/broken_out.hpp"
#include "sheet/witness.hpp"

namespace wm::io::detail {
namespace {

// What speaks for a depth, in hatched edges that it explains.
constexpr double cost_of_unexplained_edge = 2;   // An edge in the plane must show in the witness,
constexpr double cost_of_unhatched_line = 0.25;  // but a line of the witness need not be cut.
constexpr double cost_of_hatch_outside = 100;
constexpr double gain_of_axis = 1;
constexpr double gain_of_middle = 0.5;
constexpr std::size_t most_depths = 400;

struct CutDepth {
  double value = 0;
  double gain = 0;
};

// The witnesses along one axis of a section, and what its hatches show along it.
struct HatchedSpans {
  Witness witness;
  std::vector<double> edges;  // Of hatches, square to the axis.
  std::vector<double> stops;
  double low = 0;
  double high = 0;
};

std::vector<HatchedSpans> spans_of(const Drawing& drawing, const View& view, double reach) {
  const std::vector<PlaneCurve> outlines = hatch_outlines(view);
  const Box2 box = hatched_box(view);
  std::vector<HatchedSpans> all;
  for (const int axis : {0, 1}) {
    std::vector<double> edges;
    for (const PlaneCurve& shape : outlines) {
      const auto* line = std::get_if<Straight>(&shape);
      const Vec2 step = line != nullptr ? Vec2((line->to - line->from).cwiseAbs()) : Vec2::Zero();
      if (step[axis] <= reach && step[1 - axis] > 2 * reach) edges.push_back(line->from[axis]);
    }
    for (const View& other : drawing.views) {
      std::optional<Witness> witness = Witness::of(other, axis == 0 ? view.frame.u : view.frame.v,
                                                   view.frame.toward_viewer(), reach);
      if (witness && other.border.empty()) {
        all.push_back({std::move(*witness), edges, stops_of(outlines, axis, reach), box.min()[axis],
                       box.max()[axis]});
      }
    }
  }
  return all;
}

// Planes run through axes, through the middle, or midway between two lines.
std::vector<CutDepth> likely_depths(const std::vector<HatchedSpans>& all, double reach) {
  Box2 box;
  std::vector<CutDepth> depths;
  std::vector<double> levels;
  for (const HatchedSpans& spans : all) {
    box.extend(spans.witness.box());
    for (const double axis : spans.witness.axes()) depths.push_back({axis, gain_of_axis});
    for (const Arc& arc : spans.witness.arcs())
      depths.push_back({arc.centre.y(), arc.sweep > full_turn / 3 ? gain_of_axis : 0});
    for (const Line& line : spans.witness.lines())
      levels.insert(levels.end(), {line.from.y(), line.to.y()});
  }
  std::ranges::stable_sort(depths, std::greater{}, &CutDepth::gain);
  std::ranges::sort(levels);
  depths.push_back({box.center().y()});
  for (std::size_t i = 1; i < levels.size(); ++i) {
    if (levels[i] - levels[i - 1] > 2 * reach) depths.push_back({(levels[i] + levels[i - 1]) / 2});
  }
  std::vector<CutDepth> distinct;
  for (CutDepth depth : depths) {
    const auto is_same = [&](const CutDepth& known) {
      return std::abs(known.value - depth.value) <= reach;
    };
    if (depth.value <= box.min().y() + reach || depth.value >= box.max().y() - reach ||
        distinct.size() == most_depths || std::ranges::any_of(distinct, is_same))
      continue;
    if (std::abs(depth.value - box.center().y()) <= reach) depth.gain += gain_of_middle;
    distinct.push_back(depth);
  }
  return distinct;
}

double score(const CutDepth& depth, const std::vector<HatchedSpans>& all, double reach) {
  double sum = depth.gain;
  for (const HatchedSpans& spans : all) {
    const std::vector<double> crossings = spans.witness.crossings(depth.value);
    if (crossings.empty() || spans.low < crossings.front() - 2 * reach ||
        spans.high > crossings.back() + 2 * reach)
      sum -= cost_of_hatch_outside;
    for (const double edge : spans.edges)
      sum -= has_near(crossings, edge, 2 * reach) ? 0 : cost_of_unexplained_edge;
    for (const double crossing : crossings)
      sum += has_near(spans.stops, crossing, 2 * reach) ? 1 : -cost_of_unhatched_line;
  }
  return sum;
}

// The half that holds the hatches, if the view has an axis through its middle with all of them on
// one side, although the part reaches the plane on the other side too.
std::optional<Border> hatched_half(const View& view, const std::vector<HatchedSpans>& all,
                                   double depth, double reach) {
  const Box2 whole = bounds(view);
  const Box2 hatched = hatched_box(view);
  for (const int axis : {1, 0}) {
    const double middle = whole.center()[axis];
    const bool upper = hatched.min()[axis] >= middle - reach;
    const auto is_axis = [&](const Line& line) {
      return std::max(std::abs(line.from[axis] - middle), std::abs(line.to[axis] - middle)) <=
             reach;
    };
    const auto is_round = [&](const HatchedSpans& spans) {
      return spans.low == hatched.min()[axis] &&
             std::ranges::any_of(spans.witness.arcs(), [&](const Arc& arc) {
               return (arc.centre - Vec2(middle, depth)).norm() <= 2 * reach &&
                      4 * arc.radius > whole.sizes()[axis];
             });
    };
    const double rim =
        upper ? whole.max()[axis] - hatched.max()[axis] : hatched.min()[axis] - whole.min()[axis];
    if ((!upper && hatched.max()[axis] > middle + reach) || rim > whole.sizes()[axis] / 4 ||
        !(std::ranges::any_of(view.centre_lines, is_axis) || std::ranges::any_of(all, is_round)))
      continue;
    Box2 half(whole.min() - whole.sizes(), whole.max() + whole.sizes());
    (upper ? half.min() : half.max())[axis] = middle;
    return border_of(half);
  }
  return std::nullopt;
}

}  // namespace

std::vector<PlaneCurve> hatch_outlines(const View& view) {
  std::vector<PlaneCurve> shapes;
  for (const Hatch& hatch : view.hatches) {
    for (PlaneCurve& shape : shapes_of(hatch.lines, hatch.curves))
      shapes.push_back(std::move(shape));
  }
  return shapes;
}

Box2 hatched_box(const View& view) {
  Box2 box;
  for (const Hatch& hatch : view.hatches)
    box.extend(bounds(View{.lines = hatch.lines, .curves = hatch.curves}));
  return box;
}

View moved(View view, const Eigen::Affine2d& map) {
  const auto move = [&](std::vector<Line>& lines, std::vector<Curve>& curves) {
    for (Line& line : lines) line = {map * line.from, map * line.to, line.visibility, line.source};
    for (Curve& curve : curves) curve.shape = transformed(curve.shape, map);
  };
  move(view.lines, view.curves);
  move(view.centre_lines, view.centre_curves);
  for (Hatch& hatch : view.hatches) move(hatch.lines, hatch.curves);
  for (Vec2& corner : view.border) corner = map * corner;
  for (CuttingPlane& plane : view.cutting_planes) {
    plane.depth *= map.linear().col(0).norm();
    for (Vec2& corner : plane.border) corner = map * corner;
  }
  return view;
}

Border border_of(const Box2& box) {
  return {box.min(), box.corner(Box2::BottomRight), box.max(), box.corner(Box2::TopLeft)};
}

std::string plane_text(const Frame& frame, double depth) {
  Eigen::Index axis = 0;
  if (frame.toward_viewer().cwiseAbs().maxCoeff(&axis) < 1 - 1e-9) return "depth " + rounded(depth);
  return std::string(1, "xyz"[axis]) + " = " + rounded(depth * frame.toward_viewer()[axis] + 0.0);
}

std::optional<std::string> find_cutting_plane(Drawing& drawing, std::size_t view) {
  const double reach = reach_between_views(drawing);
  View& section = drawing.views[view];
  std::vector<Border> borders = take_break_lines(section, reach);
  if (borders.size() > 1) {
    close_cuts(section, reach);
    return "an outside view, with the lines in its broken-out sections as hidden ones";
  }
  const std::vector<HatchedSpans> all = spans_of(drawing, section, reach);
  if (all.empty() || hatched_box(section).isEmpty()) return std::nullopt;
  const std::vector<CutDepth> depths = likely_depths(all, reach);
  if (depths.empty()) return std::nullopt;
  std::vector<double> scores;
  scores.reserve(depths.size());
  for (const CutDepth& depth : depths) scores.push_back(score(depth, all, reach));
  CuttingPlane plane{depths[std::ranges::max_element(scores) - scores.begin()].value};
  std::string kind = "full";
  if (!borders.empty()) {
    plane.border = std::move(borders.front());
    kind = "broken-out";
  } else if (std::optional<Border> half = hatched_half(section, all, plane.depth, reach)) {
    plane.border = std::move(*half);
    kind = "half";
  }
  section.cutting_planes = {plane};
  return "a " + kind + " section at " + plane_text(section.frame, plane.depth);
}

}  // namespace wm::io::detail
