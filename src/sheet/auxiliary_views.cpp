#include "sheet/auxiliary_views.hpp"

#include <algorithm>

#include "sheet/alignment.hpp"
#include "sheet/witness.hpp"

namespace wm::io::detail {
namespace {

// Of the length of its straight lines: those that run along the projectors or across them. A
// pictorial view has a third direction.
constexpr double least_square = 0.6;
// Of the corners along each axis, and their least number in all. Hidden ones may have no partner.
constexpr double least_agreement = 0.6;
constexpr std::size_t fewest_corners = 4;
// Of a view's size: a line whose slope may be that of a further view.
constexpr double shortest_slope = 0.05;
// Of the view's shorter side: a free curve that breaks it off.
constexpr double shortest_break = 0.5;

// The places along a direction of the plane at which the shapes have corners, each once.
std::vector<double> corners_along(const std::vector<Shape>& shapes, const Vec2& direction,
                                  double reach) {
  const Eigen::Affine2d turn = map_onto({0, 0}, direction, left_of(direction)).inverse();
  std::vector<Shape> turned;
  turned.reserve(shapes.size());
  for (const Shape& shape : shapes) turned.push_back(mapped(shape, turn));
  std::vector<double> stops = stops_of(turned, 0, reach);
  const auto repeats =
      std::ranges::unique(stops, [&](double a, double b) { return b - a <= reach; });
  stops.erase(repeats.begin(), repeats.end());
  return stops;
}

std::size_t count_met(const std::vector<double>& needs, const std::vector<double>& offers,
                      double shift, double reach) {
  return std::ranges::count_if(needs,
                               [&](double need) { return has_near(offers, need + shift, reach); });
}

// The convex hull, by Andrew's monotone chain.
Border hull_of(std::vector<Vec2> points) {
  std::ranges::sort(points, {}, [](const Vec2& point) { return std::pair(point.x(), point.y()); });
  Border hull;
  for (int side = 0; side < 2 && !points.empty(); ++side) {
    const std::size_t start = hull.size();
    for (const Vec2& point : points) {
      while (hull.size() > start + 1 &&
             cross(hull.back() - hull[hull.size() - 2], point - hull.back()) <= 0)
        hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

struct Seating {
  Frame frame;
  Eigen::Affine2d map;  // From the sheet to the view.
  std::size_t host = 0;
  bool partial = false;
  std::size_t corners = 0;  // That are met.
};

class AuxiliaryPlacer {
public:
  AuxiliaryPlacer(const Traces& traces, Angle angle, double reach, const Reading& reading)
      : angle_(angle), reach_(reach), reading_(reading), box_(box_of(traces)) {
    for (const Trace* trace : traces) {
      const auto* curve = std::get_if<CurveShape>(&trace->mark.shape);
      const bool breaks_off = curve != nullptr && std::holds_alternative<Spline>(*curve) &&
                              trace->size() > shortest_break * box_.sizes().minCoeff();
      (breaks_off ? breaks_ : edges_).push_back(trace);
      if (!breaks_off) shapes_.push_back(trace->mark.shape);
      if (trace->line() != nullptr) lines_.push_back(trace->mark.shape);
    }
    // The sides of a hole are hidden in other views, so curves count only if there is nothing else.
    if (lines_.empty()) lines_ = shapes_;
  }

  std::optional<Seating> find() {
    for (std::size_t host = 0; host < reading_.placements.size() && !edges_.empty(); ++host) {
      const View& view = reading_.drawing.views[host];
      const double least = shortest_slope * bounds(view).diagonal().norm();
      std::vector<Vec2> slopes{Vec2::UnitX()};
      for (const Line& line : view.lines) {
        const Vec2 way = line.to - line.from;
        const auto is_known = [&](const Vec2& slope) {
          return std::min(std::abs(cross(slope, way)), std::abs(slope.dot(way))) <= reach_;
        };
        if (way.norm() > least && std::ranges::none_of(slopes, is_known))
          slopes.push_back(way.normalized());
      }
      for (const Vec2& slope : slopes) {
        for (const Vec2& away : {slope, Vec2(-slope), left_of(slope), Vec2(-left_of(slope))})
          consider(host, away);
      }
    }
    return best_;
  }

  [[nodiscard]] View view_at(const Seating& seating) const {
    View view{.frame = seating.frame};
    std::vector<Vec2> points;
    for (const Trace* trace : edges_) {
      append(mapped(trace->mark.shape, seating.map), visibility_of(trace->mark.kind),
             trace->mark.source, view.lines, view.curves);
      for (const Vec2& point : trace->path) points.push_back(seating.map * point);
    }
    if (!seating.partial) return view;
    view.border = hull_of(std::move(points));
    // Past the bays of a break line, nothing is drawn.
    for (const Trace* trace : breaks_) {
      Vec2 along = seating.map.linear() * trace->direction();
      if (cross(along, bounds(view).center() - seating.map * trace->path.front()) < 0) along *= -1;
      double inmost = -HUGE_VAL;
      for (const Vec2& point : trace->path)
        inmost = std::max(inmost, cross(along, seating.map * point));
      view.border = cut_back(view.border, left_of(along), inmost);
    }
    return view;
  }

private:
  static Border cut_back(const Border& border, const Vec2& inward, double level) {
    Border kept;
    for (std::size_t i = 0; i < border.size(); ++i) {
      const Vec2& next = border[(i + 1) % border.size()];
      const double a = inward.dot(border[i]) - level;
      const double b = inward.dot(next) - level;
      if (a >= 0) kept.push_back(border[i]);
      if (a * b < 0) kept.emplace_back(border[i] + a / (a - b) * (next - border[i]));
    }
    return kept.size() > 2 ? kept : border;
  }

  [[nodiscard]] bool is_square_to(const Vec2& direction) const {
    double all = 0;
    double square = 0;
    for (const Trace* trace : edges_) {
      if (trace->line() == nullptr) continue;
      const Vec2 way = trace->path[1] - trace->path[0];
      all += way.norm();
      if (std::min(std::abs(cross(direction, way)), std::abs(direction.dot(way))) <= reach_)
        square += way.norm();
    }
    return square >= least_square * all;
  }

  // The corners of all the views along a direction of space.
  [[nodiscard]] std::vector<double> depths_along(const Vec3& direction) const {
    std::vector<double> depths;
    for (const View& view : reading_.drawing.views) {
      const Vec2 way = view.frame.project(direction);
      if (way.norm() < 1 - wm::detail::Tolerances::widest_parallel) continue;
      for (const double depth : corners_along(shapes_of(view.lines, view.curves), way, reach_))
        depths.push_back(depth);
    }
    std::ranges::sort(depths);
    return depths;
  }

  // `away` is the direction of the projectors, in the host's coordinates.
  void consider(std::size_t host, const Vec2& away) {
    const View& view = reading_.drawing.views[host];
    const Eigen::Affine2d& placement = reading_.placements[host];
    const Vec2 out = placement.linear() * away;
    const Vec2 along = -left_of(out);
    if (out.dot(box_.center() - placement * bounds(view).center()) <= 0 || !is_square_to(along))
      return;
    const Vec2 shared = placement.linear().inverse() * along;
    const Vec3 sight = view.frame.toward_viewer();
    const Frame frame{shared.x() * view.frame.u + shared.y() * view.frame.v,
                      angle_ == Angle::third ? Vec3(-sight) : sight};

    const std::vector<double> widths = corners_along(shapes_, along, reach_);
    const std::vector<double> offers =
        corners_along(shapes_of(view.lines, view.curves), shared, reach_);
    const double aside = -along.dot(placement.translation());
    const std::vector<double> needs_across = corners_along(lines_, along, reach_);
    const std::size_t across = count_met(needs_across, offers, aside, reach_);
    if (offers.empty() || across < least_agreement * needs_across.size() ||
        widths.front() + aside < offers.front() - reach_ ||
        widths.back() + aside > offers.back() + reach_)
      return;

    const std::vector<double> heights = corners_along(shapes_, out, reach_);
    const std::vector<double> needs = corners_along(lines_, out, reach_);
    std::vector<double> depths = depths_along(frame.v);
    if (depths.empty()) depths = heights;
    const double spare = depths.back() - depths.front() - (heights.back() - heights.front());
    const bool partial = std::max(spare, offers.back() - offers.front() -
                                             (widths.back() - widths.front())) > 2 * reach_;
    for (const double depth : depths) {
      const double shift = depth - heights.front();
      const std::size_t met = count_met(needs, depths, shift, reach_);
      if (depth - depths.front() > spare + reach_ || met < least_agreement * needs.size() ||
          across + met < (best_ ? best_->corners + 1 : fewest_corners))
        continue;
      best_ = {frame, Eigen::Translation2d(aside, shift) * map_onto({0, 0}, along, out).inverse(),
               host, partial, across + met};
    }
  }

  Angle angle_;
  double reach_;
  const Reading& reading_;
  Box2 box_;
  Traces edges_;
  Traces breaks_;
  std::vector<Shape> shapes_;  // Of the edges.
  std::vector<Shape> lines_;   // Those whose corners the other views must have.
  std::optional<Seating> best_;
};

}  // namespace

bool add_auxiliary_view(const Spare& outline, Angle angle, const SortedSheet& sheet,
                        Reading& reading) {
  const Traces& traces = outline.omission.traces;
  if (sheet.is_hatched(box_of(traces))) return false;
  AuxiliaryPlacer placer(traces, angle, sheet.tolerances.reach, reading);
  const std::optional<Seating> seating = placer.find();
  if (!seating || (outline.captioned && seating->frame.u.cwiseAbs().maxCoeff() == 1)) return false;
  std::vector<View>& views = reading.drawing.views;
  View view = placer.view_at(*seating);
  view.name = "auxiliary " + std::to_string(views.size() + 1);
  reading.notes.push_back("The view \"" + view.name + "\" is projected from the " +
                          views[seating->host].name + " view" +
                          (seating->partial ? ", and shows only a part." : "."));
  views.push_back(std::move(view));
  reading.placements.push_back(seating->map.inverse());
  return true;
}

}  // namespace wm::io::detail
