#pragma once
// Questions about single points and rays. They are far quicker than boolean operations, and do not
// fail at tangencies, so they make every decision; the booleans only cut.

#include <BRepAdaptor_Surface.hxx>
#include <IntCurvesFace_Intersector.hxx>
#include <TopTools_ListOfShape.hxx>
#include <memory>
#include <optional>
#include <vector>

#include "kernel/kernel.hpp"
#include "wm/curve.hpp"
#include "wm/detail/core/box_tree.hpp"

namespace wm::cad::detail {

/// The sine of the angle below which a face or an axis counts as parallel to a direction.
inline constexpr double parallel_sine = 1e-6;

[[nodiscard]] inline bool are_parallel(const Vec3& a, const Vec3& b) {
  return a.cross(b).norm() < parallel_sine;
}

/// A point of a face.
struct FacePoint {
  Vec3 point;
  Vec3 normal;  ///< Outward; zero at the tip of a cone.
};

[[nodiscard]] FacePoint face_point(const BRepAdaptor_Surface& surface, const gp_Pnt2d& uv);

/// At least one point inside the face, and at most `grid` squared, spread over it.
[[nodiscard]] std::vector<FacePoint> sample_face(const TopoDS_Face& face, int grid);

/// How a face lies to a direction. A wall has neither part; a curved face may have both.
struct Facing {
  bool up = false;    ///< Some of it faces along the direction.
  bool down = false;  ///< Some of it faces the other way.
  bool flat = false;  ///< It is a plane at right angles to the direction.
};

[[nodiscard]] Facing facing_of(const TopoDS_Face& face, const Vec3& direction);

/// The box around a shape in the coordinates (u, v, height) of a frame.
[[nodiscard]] Box3 bounds_in(const Frame& frame, const TopoDS_Shape& shape);

/// The circle on which an edge appears in the frame, if it does: because it is that circle, or lies
/// on a cylinder that is seen end on. `faces` are those that meet at the edge.
[[nodiscard]] std::optional<Arc> circle_seen(const Frame& frame, const TopoDS_Edge& edge,
                                             const TopTools_ListOfShape& faces);

/// Casts rays at the true surfaces of a shape.
class RayCaster {
public:
  explicit RayCaster(const TopoDS_Shape& shape);

  /// Whether the ray meets a face.
  [[nodiscard]] bool hits(const Vec3& from, const Vec3& direction) const;
  /// How far along the ray the first face beyond `skip` is.
  [[nodiscard]] std::optional<double> distance(const Vec3& from, const Vec3& direction,
                                               double skip) const;

private:
  template <class Visit>
  void cast(const Vec3& from, const Vec3& direction, double skip, const Visit& go_on) const;

  std::vector<TopoDS_Face> faces_;
  wm::detail::BoxTree tree_;
  mutable std::vector<std::unique_ptr<IntCurvesFace_Intersector>>
      intersectors_;  // Made when first needed.
};

/// Points in all parts of a solid, each halfway across it from a face. Places that are no thicker
/// than `thinnest` give none.
[[nodiscard]] std::vector<Vec3> points_inside(const TopoDS_Solid& solid, double thinnest);

}  // namespace wm::cad::detail
