#include "wm/cad/solid.hpp"

#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <GeomLib_IsPlanarSurface.hxx>
#include <algorithm>

#include "kernel/kernel.hpp"

namespace wm::cad {
namespace {

TopoDS_Shape only_solids(const TopoDS_Shape& shape) {
  const std::vector<TopoDS_Solid> pieces = detail::solids_of(shape);
  if (pieces.size() == 1) return pieces.front();
  return detail::compound_of(pieces);
}

}  // namespace

Solid::Solid() : Solid(TopoDS_Shape(), 0) {}

Solid::Solid(const TopoDS_Shape& shape, Tolerance tolerance, Unit unit)
    : shape_(std::make_shared<const TopoDS_Shape>(only_solids(shape))),
      tolerance_(tolerance),
      unit_(unit) {}

bool Solid::empty() const {
  return shape_->NbChildren() == 0;
}

double Solid::volume() const {
  return detail::guarded("measuring a volume", [&] { return detail::volume_of(*shape_); });
}

double Solid::area() const {
  return detail::guarded("measuring an area", [&] { return detail::area_of(*shape_); });
}

Box3 Solid::bounds() const {
  return detail::guarded("measuring a solid", [&] { return detail::bounds_of(*shape_); });
}

std::size_t Solid::face_count() const {
  return detail::faces_of(*shape_).size();
}

std::size_t Solid::piece_count() const {
  return detail::solids_of(*shape_).size();
}

bool Solid::is_polyhedral() const {
  return detail::guarded("examining a face", [&] {
    return std::ranges::all_of(detail::faces_of(*shape_), [](const TopoDS_Face& face) {
      return GeomLib_IsPlanarSurface(BRep_Tool::Surface(face)).IsPlanar();
    });
  });
}

bool Solid::is_valid() const {
  try {
    return !empty() && detail::is_sound(*shape_) &&
           std::ranges::all_of(detail::solids_of(*shape_), [](const TopoDS_Solid& piece) {
             GProp_GProps rough;  // Only the sign matters.
             BRepGProp::VolumeProperties(piece, rough);
             return rough.Mass() > 0;
           });
  } catch (const Standard_Failure&) {
    return false;
  }
}

}  // namespace wm::cad
