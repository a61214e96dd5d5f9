#include "curved/traces.hpp"

#include <cmath>

#include "wm/detail/core/measure.hpp"

namespace wm::detail::curved {
namespace {

// In slacks. A shorter curve shows no direction.
constexpr double shortest_trace = 2;

// The point of a surface behind a point of a view that is nearest to `near`. At a silhouette the
// sight line may just miss it.
std::optional<Vec3> lifted_near(const Vec3& flat, const Vec3& near, const Carrier& surface,
                                const Sketch& view) {
  const Vec3& sight = view.sight();
  const std::vector<double> depths = surface.hits(flat, sight);
  const auto nearest = std::ranges::min_element(
      depths, {}, [&](double depth) { return std::abs(depth - near.dot(sight)); });
  if (nearest != depths.end()) return flat + *nearest * sight;
  if (surface.kind() != Carrier::Kind::cylinder) return std::nullopt;
  const Vec3 drift = across(sight, surface.axis());
  const Vec3 point = flat + sight * (surface.origin() - flat).dot(drift) / drift.dot(drift);
  return std::abs(surface.distance(point)) <= view.scale().reach ? std::optional(point)
                                                                 : std::nullopt;
}

// Whether every view draws a point of a mark that has been moved along its sight line.
bool is_drawn_by_all(const Vec3& point, const SpaceCurve& mark, const Proposals& proposals) {
  const double sag = distance_to_segment(mark.at_share(0.5), mark.start(), mark.end());
  const double play = std::clamp(mark.is_circle() ? arc_error * sag : 0, proposals.scale().slack,
                                 most_slack * proposals.scale().slack);
  return std::ranges::none_of(proposals.views(), [&](const Sketch& view) {
    return view.marks_within(point, play).empty();
  });
}

// From the middle of a mark to both of its ends.
std::optional<Trace> trace_through(const Vec3& middle, const SpaceCurve& mark,
                                   const Carrier& surface, const Sketch& view,
                                   const Proposals& proposals) {
  Trace trace;
  const std::ptrdiff_t half = std::ssize(trace.points) / 2;
  trace.points[half] = middle;
  for (const std::ptrdiff_t step : {-1, 1}) {
    for (std::ptrdiff_t i = half + step; i >= 0 && i <= 2 * half; i += step) {
      const auto point = lifted_near(mark.at_share(0.5 * static_cast<double>(i) / half),
                                     trace.points[i - step], surface, view);
      if (!point || !is_drawn_by_all(*point, mark, proposals)) return std::nullopt;
      trace.points[i] = *point;
    }
  }
  for (const Vec3& point : trace.points) trace.box.extend(point);
  trace.is_straight = std::ranges::all_of(trace.points, [&](const Vec3& point) {
    return distance_to_segment(point, trace.points.front(), trace.points.back()) <=
           2 * view.scale().reach;
  });
  return trace;
}

bool is_worth_keeping(const Trace& trace, const Proposals& proposals) {
  const Scale& scale = proposals.scale();
  const Vec3 chord = trace.points.back() - trace.points.front();
  return chord.norm() > shortest_trace * scale.slack &&
         std::ranges::none_of(proposals.views(), [&](const Sketch& view) {
           return trace.is_straight && across(chord, view.sight()).norm() <= 2 * scale.reach;
         });
}

bool are_the_same(const Trace& a, const Trace& b, const Scale& scale) {
  const auto meets = [&](const Vec3& end) {
    return std::min((end - b.points.front()).norm(), (end - b.points.back()).norm()) <=
           2 * scale.reach;
  };
  // Views place their samples differently along it.
  return meets(a.points.front()) && meets(a.points.back()) &&
         SpaceCurve::polyline(b.points).touches(a.middle(), a.box.diagonal().norm() / 50);
}

// The normals of the planes behind the sloping lines of a view that end on a trace.
std::vector<Vec3> slopes_at(const Trace& trace, const Sketch& view, const Proposals& proposals) {
  constexpr double polygon_sag = 0.025;  // Of the trace's size, since it has so few points.
  const double size = trace.box.diagonal().norm();
  const SpaceCurve image = SpaceCurve::polyline(trace.points).flattened(view.sight());
  std::vector<Vec3> normals;
  for (const Index i : view.marks_within(trace.box.center(), size)) {
    const SpaceCurve& line = view.marks()[i].curve;
    if (!line.is_line() || view.marks()[i].rough) continue;
    const Vec3 normal = view.sight().cross(line.a());
    const auto is_square = [&](const Sketch& other) {
      return sine(other.sight(), normal) < tangent_angle;
    };
    if (std::ranges::none_of(proposals.views(), is_square) &&
        (image.touches(line.start(), polygon_sag * size) ||
         image.touches(line.end(), polygon_sag * size)))
      normals.push_back(normal);
  }
  return normals;
}

}  // namespace

double Trace::gap_to(const Carrier& surface) const {
  double widest = 0;
  for (const Vec3& point : points) widest = std::max(widest, std::abs(surface.distance(point)));
  return widest;
}

bool Trace::lies_on(const Carrier& surface, const Scale& scale) const {
  return std::abs(surface.distance(points.front())) <= 2 * scale.reach &&
         std::abs(surface.distance(points.back())) <= 2 * scale.reach &&
         gap_to(surface) <= play(scale);
}

bool is_wall(const Carrier& surface, const Proposals& proposals) {
  return std::ranges::any_of(proposals.views(),
                             [&](const Sketch& view) { return surface.is_edge_on(view.sight()); });
}

bool is_an_edge(const Trace& trace, const Proposals& proposals) {
  std::vector<const Carrier*> hosts;
  for (const SurfaceId id : proposals.surfaces().ids()) {
    const Carrier& surface = proposals.carriers()[id.index()];
    if (proposals.surfaces()[id].extent.exteriorDistance(trace.middle()) <=
            proposals.scale().slack &&
        trace.lies_on(surface, proposals.scale()))
      hosts.push_back(&surface);
  }
  return std::ranges::any_of(hosts, [&](const Carrier* a) {
    return !is_wall(*a, proposals) && std::ranges::any_of(hosts, [&](const Carrier* b) {
      return sine(a->normal(trace.middle()), b->normal(trace.middle())) > tangent_angle;
    });
  });
}

std::vector<Vec3> silhouette_ways(const Trace& trace, const Proposals& proposals) {
  std::vector<std::vector<Vec3>> normals;
  for (const Sketch& view : proposals.views()) {
    if (trace.is_straight || normals.emplace_back(slopes_at(trace, view, proposals)).empty())
      return {};
  }
  std::vector<Vec3> ways;
  for (const Vec3& a : normals.front()) {
    for (const Vec3& b : normals.back()) {
      const Vec3 way = a.cross(b).normalized();
      const auto has_line = [&](const std::vector<Vec3>& in_view) {
        return std::ranges::any_of(in_view, [&](const Vec3& normal) {
          return std::abs(normal.dot(way)) <= 2 * proposals.scale().parallel;
        });
      };
      if (sine(a, b) > tangent_angle && std::ranges::all_of(normals, has_line)) ways.push_back(way);
    }
  }
  return ways;
}

std::vector<Trace> traces_in(const Proposals& proposals) {
  const Scale& scale = proposals.scale();
  std::vector<Box3> extents;
  for (const cad::Surface& surface : proposals.surfaces())
    extents.push_back(inflated(surface.extent, scale.slack));
  const BoxTree tree(extents);
  std::vector<Trace> traces;
  const auto add = [&](const Trace& trace) {
    const auto same = [&](const Trace& known) { return are_the_same(trace, known, scale); };
    proposals.spend(Work::rival, traces.size());
    if (is_worth_keeping(trace, proposals) && std::ranges::none_of(traces, same))
      traces.push_back(trace);
  };
  const auto lift_mark = [&](const SpaceCurve& mark, const Sketch& view) {
    const Vec3 flat = mark.at_share(0.5);
    std::vector<Index> behind;
    tree.search([&](const Box3& box) { return clip_line(flat, view.sight(), box).has_value(); },
                [&](Index i) { behind.push_back(i); });
    std::ranges::sort(behind);
    proposals.spend(Work::hit, behind.size());
    for (const Index i : behind) {
      const Carrier& surface = proposals.carriers()[i];
      for (const double depth : surface.hits(flat, view.sight())) {
        const Vec3 middle = flat + depth * view.sight();
        if (!extents[i].contains(middle) || !is_drawn_by_all(middle, mark, proposals)) continue;
        if (const auto trace = trace_through(middle, mark, surface, view, proposals)) add(*trace);
      }
    }
  };
  for (const Sketch& view : proposals.views()) {
    for (const Mark& mark : view.marks()) {
      proposals.budget().check();
      const Range whole = mark.curve.range();
      const bool is_closed = mark.curve.is_closed(scale.slack);
      for (const Range range : divided(whole, {is_closed ? whole.at(0.5) : whole.to}))
        lift_mark(mark.curve.part(range), view);
    }
  }
  return traces;
}

}  // namespace wm::detail::curved
