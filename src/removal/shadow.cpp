#include "removal/shadow.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>
#include <gp_Circ.hxx>

#include "removal/overhangs.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::cad::detail {
namespace {

constexpr int rail_samples = 64;

Vec3 rail_point(const BRepAdaptor_Curve& curve, double share) {
  return to_vec3(curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), share)));
}

Vec3 in_space(const Frame& frame, const Vec2& point, double height) {
  return point.x() * frame.u + point.y() * frame.v + height * frame.toward_viewer();
}

// The arc of `circle` that the curve covers, at a given height.
TopoDS_Edge round_rail(const BRepAdaptor_Curve& curve, const Arc& circle, const Frame& frame,
                       double height) {
  const auto spoke = [&](int i) -> Vec2 {
    return frame.project(rail_point(curve, 1.0 * i / rail_samples)) - circle.centre;
  };
  std::vector<double> angles{std::atan2(spoke(0).y(), spoke(0).x())};
  for (int i = 1; i <= rail_samples; ++i) {
    angles.push_back(angles.back() +
                     std::atan2(cross(spoke(i - 1), spoke(i)), spoke(i - 1).dot(spoke(i))));
  }
  auto [low, high] = std::ranges::minmax(angles);
  // Where the curve turns back, it may go a little beyond the samples.
  const double overshoot = (high - low) / rail_samples;
  if (low < std::min(angles.front(), angles.back())) low -= overshoot;
  if (high > std::max(angles.front(), angles.back())) high += overshoot;
  const gp_Ax2 axes(to_pnt(in_space(frame, circle.centre, height)), to_dir(frame.toward_viewer()),
                    to_dir(frame.u));
  return BRepBuilderAPI_MakeEdge(gp_Circ(axes, circle.radius), low,
                                 std::min(high, low + full_turn));
}

// The level line along the top of a curve that is seen edge on; nothing for any other curve.
std::optional<TopoDS_Edge> straight_rail(const BRepAdaptor_Curve& curve, const Frame& frame,
                                         double resolution) {
  const Vec2 start = frame.project(rail_point(curve, 0));
  Vec2 along = Vec2::Zero();
  for (int i = 1; i <= rail_samples; ++i) {
    const Vec2 chord = frame.project(rail_point(curve, 1.0 * i / rail_samples)) - start;
    if (chord.norm() > along.norm()) along = chord;
  }
  const Vec3 u = in_space(frame, along.normalized(), 0);
  const Frame aligned{u, frame.toward_viewer().cross(u)};
  const Box3 box = bounds_in(aligned, curve.Edge());
  if (box.sizes().y() > resolution) return std::nullopt;
  const auto end = [&](double position) {
    return to_pnt(in_space(aligned, {position, box.center().y()}, box.max().z()));
  };
  return BRepBuilderAPI_MakeEdge(end(box.min().x()), end(box.max().x())).Edge();
}

// The edge from which an overhang's curtain hangs. Where possible it is a line or a level arc, even
// if the curtain then starts too high: the kernel intersects planes and cylinders exactly.
TopoDS_Edge rail_for(const Overhang& overhang, const Frame& frame, double top, double resolution) {
  const BRepAdaptor_Curve curve(overhang.edge);
  if (curve.GetType() == GeomAbs_Line) return overhang.edge;
  if (const auto circle = circle_seen(frame, overhang.edge, overhang.faces)) {
    return round_rail(curve, *circle, frame, top);
  }
  return straight_rail(curve, frame, resolution).value_or(overhang.edge);
}

struct Curtain {
  TopoDS_Face face;
  Box3 box;  // Of its overhang, in the frame.
};

std::vector<Curtain> hang_curtains(const Job& job, const Frame& frame) {
  const Box3 stock = bounds_in(frame, job.stock.shape());
  const double resolution = job.cutter.resolution();
  std::vector<Curtain> curtains;
  for (const Overhang& overhang : find_overhangs(job.solid.shape(), frame.toward_viewer())) {
    const Box3 box = bounds_in(frame, overhang.edge);
    if (box.sizes().head<2>().norm() < resolution) continue;
    const double drop = box.max().z() - stock.min().z() + stock.sizes().z() / 8;
    BRepPrimAPI_MakePrism sweep(rail_for(overhang, frame, box.max().z(), resolution),
                                to_vec(-drop * frame.toward_viewer()));
    curtains.push_back({TopoDS::Face(sweep.Shape()), box});
  }
  return curtains;
}

std::vector<TopoDS_Face> curtains_through(const Box3& box, const std::vector<Curtain>& curtains,
                                          double resolution) {
  const Box3 inner = wm::detail::inflated(box, -resolution);
  std::vector<TopoDS_Face> faces;
  for (const Curtain& curtain : curtains) {
    if ((curtain.box.max().array() > inner.min().array()).all() &&
        (curtain.box.min().array() < inner.max().array()).head<2>().all()) {
      faces.push_back(curtain.face);
    }
  }
  return faces;
}

}  // namespace

Division divide_by_shadow(const Job& job, const Pieces& waste, const Frame& frame) {
  const Vec3 up = frame.toward_viewer();
  const double resolution = job.cutter.resolution();
  // Many points are asked, so that a cut that the kernel has missed does not go unnoticed.
  const Cutter::Judge is_open = [&](const TopoDS_Solid& cell) -> std::optional<bool> {
    const std::vector<Vec3> points = points_inside(cell, 10 * resolution);
    const auto covered = std::ranges::count_if(
        points, [&](const Vec3& point) { return job.caster.hits(point, up); });
    if (covered > 0 && covered < std::ssize(points)) return std::nullopt;
    return covered == 0;
  };
  const std::vector<Curtain> curtains = hang_curtains(job, frame);
  Division result;
  for (const TopoDS_Solid& piece : waste) {
    const auto parts = job.cutter.divide(
        piece, curtains_through(bounds_in(frame, piece), curtains, resolution), is_open);
    if (!parts) {
      kernel_failed(
          "finding what can be reached from " + wm::detail::to_text(up),
          "it cannot cut the waste around " + wm::detail::to_text(Vec3(bounds_of(piece).center())));
    }
    std::ranges::copy(parts->chosen, std::back_inserter(result.chosen));
    std::ranges::copy(parts->others, std::back_inserter(result.others));
  }
  return result;
}

}  // namespace wm::cad::detail
