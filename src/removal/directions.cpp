#include "removal/directions.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <algorithm>
#include <cmath>

#include "wm/detail/core/measure.hpp"

namespace wm::cad::detail {
namespace {

constexpr std::array preferred_views{"top", "front", "right", "left", "back", "bottom"};

// A few hundred points just inside the waste, spread evenly over its surface.
std::vector<Vec3> surface_probes(const Job& job, const TopoDS_Shape& waste) {
  const double spacing = area_of(waste) / 500;
  std::vector<Vec3> probes;
  double owed = 0.5;
  for (const TopoDS_Face& face : faces_of(waste)) {
    owed += area_of(face) / spacing;
    const auto count = static_cast<std::size_t>(owed);
    if (count == 0) continue;
    owed -= count;
    const std::vector<FacePoint> samples =
        sample_face(face, 3 + static_cast<int>(std::sqrt(count)));
    for (std::size_t i = 0; i < count && !samples.empty(); ++i) {
      const FacePoint& sample = samples[(2 * i + 1) * samples.size() / (2 * count)];
      probes.emplace_back(sample.point - job.nudge * sample.normal);
    }
  }
  return probes;
}

void add_both_ways(std::vector<Vec3>& directions, const gp_Dir& line) {
  const Vec3 direction = to_vec3(line);
  if (has_direction(directions, direction)) return;
  const Vec3 upward = direction.z() < 0 ? -direction : direction;
  directions.insert(directions.end(), {upward, -upward});
}

std::vector<Vec3> axis_directions(const Solid& solid) {
  std::vector<Vec3> directions;
  for (const TopoDS_Face& face : faces_of(solid.shape())) {
    const BRepAdaptor_Surface surface(face, /*restriction=*/false);
    if (surface.GetType() == GeomAbs_Cylinder) {
      add_both_ways(directions, surface.Cylinder().Axis().Direction());
    } else if (surface.GetType() == GeomAbs_Cone) {
      add_both_ways(directions, surface.Cone().Axis().Direction());
    }
  }
  return directions;
}

}  // namespace

std::vector<Vec3> main_directions(const Solid& solid) {
  std::vector<Vec3> directions;
  const std::vector<Vec3> axes = axis_directions(solid);
  for (const char* view : preferred_views) {
    const Vec3 direction = standard_frame(view)->toward_viewer();
    // In a part that stands a little askew, the true axis goes first. From the coordinate
    // direction, its walls would cast shadows too thin to cut.
    std::ranges::copy_if(axes, std::back_inserter(directions), [&](const Vec3& axis) {
      return axis.dot(direction) > std::cos(full_turn / 180) && !are_parallel(axis, direction);
    });
    directions.push_back(direction);
  }
  for (const Vec3& axis : axes) {
    if (!has_direction(directions, axis)) directions.push_back(axis);
  }
  return directions;
}

std::vector<Vec3> oblique_directions(const Job& job, const Pieces& waste) {
  std::vector<Vec3> directions;
  for (const TopoDS_Solid& piece : waste) {
    job.cutter.budget().check();
    std::vector<Vec3> candidates;
    for (const TopoDS_Face& face : faces_of(piece)) {
      const BRepAdaptor_Surface surface(face, /*restriction=*/false);
      if (surface.GetType() != GeomAbs_Plane) continue;
      add_both_ways(candidates, surface.Plane().Axis().Direction());
    }
    for (const TopoDS_Edge& edge : edges_of(piece)) {
      if (BRep_Tool::Degenerated(edge)) continue;
      const BRepAdaptor_Curve curve(edge);
      if (curve.GetType() == GeomAbs_Line) add_both_ways(candidates, curve.Line().Direction());
    }
    const std::vector<Vec3> points = points_inside(piece, job.cutter.resolution());
    const auto found = std::ranges::find_if(candidates, [&](const Vec3& candidate) {
      return std::ranges::none_of(
          points, [&](const Vec3& point) { return job.caster.hits(point, candidate); });
    });
    if (found != candidates.end()) directions.push_back(*found);
  }
  return directions;
}

Vec3 best_direction(const Job& job, const Pieces& waste, const std::vector<Vec3>& candidates) {
  Vec3 best = candidates.front();
  if (candidates.size() == 1) return best;
  const std::vector<Vec3> probes = surface_probes(job, compound_of(waste));
  double most = 0;
  for (const Vec3& candidate : candidates) {
    job.cutter.budget().check();
    const double seen = std::ranges::count_if(
        probes, [&](const Vec3& probe) { return !job.caster.hits(probe, candidate); });
    if (seen > 1.02 * most) {
      best = candidate;
      most = seen;
    }
  }
  return best;
}

bool has_direction(const std::vector<Vec3>& directions, const Vec3& direction) {
  return std::ranges::any_of(directions, [&](const Vec3& other) {
    return other.dot(direction) > 0 && are_parallel(other, direction);
  });
}

Frame frame_from(const Vec3& direction) {
  for (const char* view : preferred_views) {
    if (standard_frame(view)->toward_viewer() == direction) return *standard_frame(view);
  }
  return wm::detail::frame_of(direction);
}

}  // namespace wm::cad::detail
