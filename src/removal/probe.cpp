#include "removal/probe.hpp"

#include <BOPTools_AlgoTools3D.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRepBndLib.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <Bnd_Box.hxx>
#include <IntTools_Context.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>
#include <cmath>
#include <gp_Lin.hxx>

namespace wm::cad::detail {
namespace {

gp_Pnt2d uv_at(const BRepAdaptor_Surface& surface, double u_share, double v_share) {
  return {std::lerp(surface.FirstUParameter(), surface.LastUParameter(), u_share),
          std::lerp(surface.FirstVParameter(), surface.LastVParameter(), v_share)};
}

bool ray_meets_box(const Vec3& from, const Vec3& direction, const Box3& box) {
  double enter = 0;
  double leave = Precision::Infinite();
  for (int axis = 0; axis < 3; ++axis) {
    const double low = box.min()[axis] - from[axis];
    const double high = box.max()[axis] - from[axis];
    if (direction[axis] == 0) {
      if (low > 0 || high < 0) return false;
      continue;
    }
    enter = std::max(enter, std::min(low / direction[axis], high / direction[axis]));
    leave = std::min(leave, std::max(low / direction[axis], high / direction[axis]));
  }
  return enter <= leave;
}

std::vector<Box3> loose_boxes(const std::vector<TopoDS_Face>& faces) {
  std::vector<Box3> boxes;
  for (const TopoDS_Face& face : faces) {
    Bnd_Box box;
    BRepBndLib::Add(face, box, /*useTriangulation=*/false);
    boxes.emplace_back(to_vec3(box.CornerMin()), to_vec3(box.CornerMax()));
  }
  return boxes;
}

}  // namespace

FacePoint face_point(const BRepAdaptor_Surface& surface, const gp_Pnt2d& uv) {
  gp_Pnt point;
  gp_Vec along_u;
  gp_Vec along_v;
  surface.D1(uv.X(), uv.Y(), point, along_u, along_v);
  const Vec3 normal = to_vec3(along_u.Crossed(along_v));
  if (normal.norm() <= Precision::Confusion() * along_v.Magnitude()) {
    return {to_vec3(point), Vec3::Zero()};
  }
  const double sign = surface.Face().Orientation() == TopAbs_REVERSED ? -1 : 1;
  return {to_vec3(point), sign * normal.normalized()};
}

std::vector<FacePoint> sample_face(const TopoDS_Face& face, int grid) {
  const BRepAdaptor_Surface surface(face);
  const BRepTopAdaptor_FClass2d classifier(face, Precision::PConfusion());
  std::vector<FacePoint> samples;
  for (int i = 0; i < grid; ++i) {
    for (int k = 0; k < grid; ++k) {
      // Off centre, because parts are symmetric and rays from their middles run along edges.
      const gp_Pnt2d uv = uv_at(surface, (i + 0.4731) / grid, (k + 0.5417) / grid);
      if (classifier.Perform(uv) == TopAbs_IN) samples.push_back(face_point(surface, uv));
    }
  }
  gp_Pnt point;
  gp_Pnt2d uv;
  if (samples.empty() &&
      BOPTools_AlgoTools3D::PointInFace(face, point, uv, new IntTools_Context) == 0) {
    samples.push_back(face_point(surface, uv));
  }
  return samples;
}

Facing facing_of(const TopoDS_Face& face, const Vec3& direction) {
  const BRepAdaptor_Surface surface(face);
  const bool plane = surface.GetType() == GeomAbs_Plane;
  // A curved face that ends at its silhouette may overshoot it a little.
  const double threshold = plane ? parallel_sine : 1e-4;
  const int grid = plane ? 1 : 8;
  Facing facing;
  for (int i = 0; i <= grid; ++i) {
    for (int k = 0; k <= grid; ++k) {
      const Vec3 normal =
          face_point(surface, uv_at(surface, 1.0 * i / grid, 1.0 * k / grid)).normal;
      facing.up |= normal.dot(direction) > threshold;
      facing.down |= normal.dot(direction) < -threshold;
      facing.flat = plane && are_parallel(normal, direction);
    }
  }
  return facing;
}

Box3 bounds_in(const Frame& frame, const TopoDS_Shape& shape) {
  gp_Trsf into_frame;
  into_frame.SetTransformation(gp_Ax3(gp_Pnt(), to_dir(frame.toward_viewer()), to_dir(frame.u)));
  return bounds_of(shape.Moved(into_frame));
}

std::optional<Arc> circle_seen(const Frame& frame, const TopoDS_Edge& edge,
                               const TopTools_ListOfShape& faces) {
  const auto end_on = [&](const auto& round) -> std::optional<Arc> {
    if (!are_parallel(to_vec3(round.Axis().Direction()), frame.toward_viewer())) return {};
    return Arc{frame.project(to_vec3(round.Location())), round.Radius()};
  };
  for (const TopoDS_Shape& face : faces) {
    const BRepAdaptor_Surface surface(TopoDS::Face(face), /*restriction=*/false);
    if (surface.GetType() != GeomAbs_Cylinder) continue;
    if (auto circle = end_on(surface.Cylinder())) return circle;
  }
  const BRepAdaptor_Curve curve(edge);
  return curve.GetType() == GeomAbs_Circle ? end_on(curve.Circle()) : std::nullopt;
}

RayCaster::RayCaster(const TopoDS_Shape& shape)
    : faces_(faces_of(shape)), tree_(loose_boxes(faces_)), intersectors_(faces_.size()) {}

template <class Visit>
void RayCaster::cast(const Vec3& from, const Vec3& direction, double skip,
                     const Visit& go_on) const {
  const gp_Lin line(to_pnt(from), to_dir(direction));
  bool wanted = true;
  tree_.search(
      [&](const Box3& box) { return wanted && ray_meets_box(from, direction, box); },
      [&](std::size_t face) {
        auto& intersector = intersectors_[face];
        if (!intersector) {
          intersector =
              std::make_unique<IntCurvesFace_Intersector>(faces_[face], Precision::Confusion());
        }
        intersector->Perform(line, skip, Precision::Infinite());
        for (int i = 1; wanted && intersector->IsDone() && i <= intersector->NbPnt(); ++i) {
          wanted = go_on(intersector->WParameter(i));
        }
      });
}

bool RayCaster::hits(const Vec3& from, const Vec3& direction) const {
  bool hit = false;
  cast(from, direction, 0, [&](double /*distance*/) {
    hit = true;
    return false;
  });
  return hit;
}

std::optional<double> RayCaster::distance(const Vec3& from, const Vec3& direction,
                                          double skip) const {
  std::optional<double> nearest;
  cast(from, direction, skip, [&](double along) {
    nearest = std::min(along, nearest.value_or(along));
    return true;
  });
  return nearest;
}

std::vector<Vec3> points_inside(const TopoDS_Solid& solid, double thinnest) {
  const RayCaster caster(solid);
  std::vector<Vec3> points;
  for (const TopoDS_Face& face : faces_of(solid)) {
    for (const auto& [point, normal] : sample_face(face, 2)) {
      if (normal.isZero()) continue;
      // Aslant, so that the point does not stay as close to a wall as the sample may be.
      const Vec3 inward = (Vec3(0.113, 0.171, 0.137) - normal).normalized();
      const auto across = caster.distance(point, inward, Precision::Confusion());
      if (across && *across > thinnest) points.emplace_back(point + *across / 2 * inward);
    }
  }
  return points;
}

}  // namespace wm::cad::detail
