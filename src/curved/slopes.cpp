// Surfaces whose axis or normal is not a sight direction, so that no view shows their true shape.

#include <Eigen/Cholesky>
#include <cmath>

#include "curved/contacts.hpp"
#include "curved/crossings.hpp"
#include "curved/proposals.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail::curved {
namespace {

std::optional<cad::Cylinder> cylinder_through(const std::vector<Vec3>& points, const Vec3& axis,
                                              const Scale& scale) {
  if (points.size() < 4) return std::nullopt;
  const Frame frame = frame_of(axis);
  const Vec3& origin = points[points.size() / 2];
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  Vec3 right = Vec3::Zero();
  for (const Vec3& point : points) {
    const Vec2 flat = frame.project(point - origin);
    const Vec3 row(2 * flat.x(), 2 * flat.y(), 1);
    normal += row * row.transpose();
    right += row * flat.squaredNorm();
  }
  const Vec3 fit = normal.ldlt().solve(right);
  const cad::Cylinder cylinder{origin + placed(frame, fit.head<2>()), axis,
                               std::sqrt(fit.z() + fit.head<2>().squaredNorm())};
  if (!(cylinder.radius > scale.slack && cylinder.radius < 5 * scale.size)) return std::nullopt;
  double sag = 0;
  double error = 0;
  for (const Vec3& point : points) {
    error =
        std::max(error, std::abs(across(point - cylinder.origin, axis).norm() - cylinder.radius));
    sag = std::max(sag, distance_to_segment(frame.project(point), frame.project(points.front()),
                                            frame.project(points.back())));
  }
  // Any short stretch of a curve is nearly round, so a flat one must fit all the better.
  constexpr double least_sag = 10;     // In reaches.
  constexpr double most_error = 1e-5;  // Of the sag.
  const bool fits =
      error <= scale.tolerance && sag > least_sag * scale.reach && error <= most_error * sag;
  return fits ? std::optional(cylinder) : std::nullopt;
}

// Adds a fitted cylinder, unless a known one passes through its points; a fit is less exact.
void add_fitted(const cad::Cylinder& cylinder, const std::vector<Vec3>& points, const Box3& extent,
                Proposals& proposals) {
  for (const SurfaceId id : proposals.surfaces().ids()) {
    const Carrier& known = proposals.carriers()[id.index()];
    const auto has = [&](const Vec3& p) {
      return std::abs(known.distance(p)) <= 2 * proposals.scale().reach;
    };
    if (!known.is_plane() && known.is_edge_on(cylinder.axis) && std::ranges::all_of(points, has)) {
      proposals.add(cad::SurfaceShape(proposals.surfaces()[id].shape), extent);
      return;
    }
  }
  proposals.add(cylinder, extent);
}

// The anchors of a mark of `side`, moved along the sight line on to the wall behind a mark of
// `plan`: once for its near half and once for its far half. Only those that every view draws.
std::vector<std::vector<Vec3>> lifted(const Mark& mark, const Sketch& side, const SpaceCurve& path,
                                      const Sketch& plan, const Proposals& proposals) {
  const Vec3 normal = plan.sight().cross(path.a()).normalized();
  const Carrier wall(path.is_line() ? cad::SurfaceShape(Plane{normal, normal.dot(path.start())})
                                    : cad::Cylinder{path.origin(), plan.sight(), path.a().norm()},
                     plan.scale());
  std::vector<std::vector<Vec3>> halves(path.is_line() ? 1 : 2);
  for (const Vec3& anchor : mark.anchors) {
    std::vector<double> hits = wall.hits(anchor, side.sight());
    if (hits.size() != halves.size()) continue;  // It grazes the wall, or misses it.
    std::ranges::sort(hits);
    for (std::size_t i = 0; i < hits.size(); ++i)
      halves[i].emplace_back(anchor + hits[i] * side.sight());
  }
  std::erase_if(halves, [&](const std::vector<Vec3>& points) {
    const auto on_path = [&](const Vec3& p) {
      return path.touches(across(p, plan.sight()), plan.scale().slack);
    };
    return std::ranges::none_of(points, on_path) ||
           !std::ranges::all_of(points,
                                [&](const Vec3& p) { return is_borne_out(proposals.views(), p); });
  });
  return halves;
}

// The directions of the lines of `plan` that meet a mark, and that at right angles to it.
std::vector<Vec3> axes_across(const SpaceCurve& path, const Sketch& plan) {
  std::vector<Vec3> axes;
  const auto add = [&](const Vec3& axis) {
    const auto same = [&](const Vec3& known) { return sine(known, axis) <= plan.scale().parallel; };
    if (std::ranges::none_of(axes, same)) axes.push_back(axis);
  };
  if (path.is_line()) add(plan.sight().cross(path.a()));
  for (const Mark& mark : plan.marks()) {
    if (mark.curve.is_line() && !crossings(mark.curve, path, plan.scale().slack).empty())
      add(mark.curve.a());
  }
  return axes;
}

void propose_sloping(const Sketch& plan, const Sketch& side, Proposals& proposals) {
  const Vec3 aside = plan.sight().cross(side.sight());
  for (const Mark& wall : plan.marks()) {
    if (wall.rough) continue;
    proposals.budget().check();
    const Range width = range_along(wall.curve.box(), Vec3::Zero(), aside);
    std::vector<Vec3> axes;
    for (const Mark& mark : side.marks()) {
      const Range own = range_along(mark.curve.box(), Vec3::Zero(), aside);
      if (mark.anchors.size() < 4 || own.to < width.from || own.from > width.to) continue;
      for (const std::vector<Vec3>& points : lifted(mark, side, wall.curve, plan, proposals)) {
        if (axes.empty()) axes = axes_across(wall.curve, plan);
        for (const Vec3& axis : axes) {
          const auto cylinder = fit_cylinder(points, axis, plan.scale());
          if (!cylinder) continue;

          const std::size_t known = proposals.surfaces().size();
          add_fitted(*cylinder, points, proposals.around(*cylinder), proposals);
          if (proposals.surfaces().size() > known) propose_turned_about(*cylinder, plan, proposals);
        }
      }
    }
  }
}

// The parts of a curve that a view draws. Without hidden lines, the opposite view may do so for it.
std::vector<Range> drawn_along(const Sketch& view, const SpaceCurve& curve,
                               const std::vector<Sketch>& views) {
  if (view.scope().is_complete()) return view.drawn(curve);
  std::vector<Range> all;
  for (const Sketch& other : views) {
    if (sine(other.sight(), view.sight()) > view.scale().parallel) continue;
    for (const Range range : other.drawn(curve)) all.push_back(range);
  }
  std::ranges::sort(all, {}, &Range::from);
  std::vector<Range> ranges;
  for (const Range range : all) append_range(ranges, range);
  return ranges;
}

// The straight lines in space that every view draws and none sees end on.
std::vector<SpaceCurve> sloping_edges(const Proposals& proposals) {
  const std::vector<Carrier>& carriers = proposals.carriers();
  const Scale& scale = proposals.scale();
  std::vector<SpaceCurve> edges;
  const auto add = [&](const SpaceCurve& line) {
    std::vector<SpaceCurve> parts{line};
    for (const Sketch& view : proposals.views()) {
      if (sine(view.sight(), line.a()) <= scale.parallel) return;
      std::vector<SpaceCurve> kept;
      for (const SpaceCurve& part : parts) {
        for (const Range range : drawn_along(view, part, proposals.views()))
          kept.push_back(line.part(range));
      }
      parts = std::move(kept);
    }
    for (const SpaceCurve& part : parts) {
      const auto repeats = [&](const SpaceCurve& known) {
        return known.touches(part.start(), scale.reach) && known.touches(part.end(), scale.reach);
      };
      if (part.length() > 2 * scale.slack && std::ranges::none_of(edges, repeats))
        edges.push_back(part);
    }
  };
  for (const SurfaceId a : proposals.surfaces().ids()) {
    proposals.budget().check();
    for (const SurfaceId b : IdRange<SurfaceId>{a.index()}) {
      if (!carriers[a.index()].is_plane() || !carriers[b.index()].is_plane()) continue;
      const Box3 box = inflated(proposals.surfaces()[a].extent, scale.slack)
                           .intersection(inflated(proposals.surfaces()[b].extent, scale.slack));
      if (box.isEmpty()) continue;
      for (const SpaceCurve& line : contacts(carriers[a.index()], carriers[b.index()], box, scale))
        add(line);
    }
  }
  return edges;
}

}  // namespace

std::optional<cad::Cylinder> fit_cylinder(const std::vector<Vec3>& points, const Vec3& axis,
                                          const Scale& scale) {
  if (auto cylinder = cylinder_through(points, axis, scale); cylinder || points.size() < 6)
    return cylinder;
  // A spline that was cut short ends between its knots, where it is not exact.
  return cylinder_through({points.begin() + 1, points.end() - 1}, axis, scale);
}

void propose_turned_about(const cad::Cylinder& cylinder, const Sketch& plan, Proposals& proposals) {
  const Vec3 aside = plan.sight().cross(cylinder.axis);
  for (const Mark& mark : plan.marks()) {
    const auto is_mirrored = [&](double share) {
      const Vec3 point = mark.curve.at_share(share);
      return plan.covers(point - 2 * (point - cylinder.origin).dot(aside) * aside, false);
    };
    if (mark.rough || !is_mirrored(0.3) || !is_mirrored(0.7)) continue;
    Profile profile(mark.curve, cylinder.origin, aside, cylinder.axis);
    if (profile.box.center().x() < 0) profile = profile.moved(0, -1);
    const double rise = profile.box.sizes().y();
    const Box3 extent = box_around(cylinder.origin + (profile.box.min().y() - rise) * cylinder.axis,
                                   cylinder.origin + (profile.box.max().y() + rise) * cylinder.axis,
                                   profile.box.max().x() + profile.box.sizes().x());
    if (const auto shape = turned_shape(profile, cylinder.origin, cylinder.axis, plan.scale())) {
      proposals.add(*shape, extent);
    }
  }
}

void propose_sloping_axes(Proposals& proposals) {
  for (const Sketch& plan : proposals.views()) {
    for (const Sketch& side : proposals.views()) {
      if (std::abs(plan.sight().dot(side.sight())) <= plan.scale().parallel)
        propose_sloping(plan, side, proposals);
    }
  }
}

void propose_oblique_planes(Proposals& proposals) {
  const Scale& scale = proposals.scale();
  const std::vector<SpaceCurve> edges = sloping_edges(proposals);
  std::vector<std::vector<Index>> touching(edges.size());
  for (Index i = 0; i < edges.size(); ++i) {
    proposals.budget().check();
    for (Index j = 0; j < edges.size(); ++j) {
      if (i != j && !crossings(edges[i], edges[j], scale.reach).empty()) touching[i].push_back(j);
    }
  }
  // Any two edges that meet span a plane; a third in that plane is evidence for it.
  for (Index i = 0; i < edges.size(); ++i) {
    for (const Index j : touching[i]) {
      const Vec3 normal = edges[i].a().cross(edges[j].a()).normalized();
      const Plane plane{normal, normal.dot(edges[i].start())};
      const auto is_edge_on = [&](const Sketch& view) {
        constexpr double level = 1e-4;  // A sine. The view's line has given such a plane already.
        return std::abs(normal.dot(view.sight())) < level;
      };
      if (std::ranges::any_of(proposals.views(), is_edge_on)) continue;
      for (const Index k : touching[j]) {
        if (k == i || departure(plane, std::array{edges[k].start(), edges[k].end()}) > scale.reach)
          continue;
        const Box3 box = edges[i].box().merged(edges[j].box()).merged(edges[k].box());
        proposals.add(plane, inflated(box, box.diagonal().norm() / 2), box);
      }
    }
  }
}

}  // namespace wm::detail::curved
