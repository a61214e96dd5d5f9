#include "cad/solid/models.hpp"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>

#include "kernel/kernel.hpp"

namespace wm::test {
namespace {

using cad::detail::to_dir;
using cad::detail::to_pnt;

cad::Solid model_of(const TopoDS_Shape& shape) {
  return {shape, 1e-6, Unit::millimetre};
}

}  // namespace

cad::Solid block(const Vec3& low, const Vec3& high) {
  return model_of(BRepPrimAPI_MakeBox(to_pnt(low), to_pnt(high)));
}

cad::Solid rod(const Vec3& from, const Vec3& to, double radius, double end_radius) {
  const gp_Ax2 axes(to_pnt(from), to_dir(to - from));
  const double length = (to - from).norm();
  if (end_radius < 0) return model_of(BRepPrimAPI_MakeCylinder(axes, radius, length));
  return model_of(BRepPrimAPI_MakeCone(axes, radius, end_radius, length));
}

cad::Solid ball(const Vec3& centre, double radius) {
  return model_of(BRepPrimAPI_MakeSphere(to_pnt(centre), radius));
}

cad::Solid ring(const Vec3& centre, const Vec3& axis, double major, double minor) {
  return model_of(BRepPrimAPI_MakeTorus(gp_Ax2(to_pnt(centre), to_dir(axis)), major, minor));
}

cad::Solid joined(const cad::Solid& a, const cad::Solid& b) {
  return model_of(BRepAlgoAPI_Fuse(a.shape(), b.shape()));
}

cad::Solid without(const cad::Solid& a, const cad::Solid& b) {
  return model_of(BRepAlgoAPI_Cut(a.shape(), b.shape()));
}

}  // namespace wm::test
