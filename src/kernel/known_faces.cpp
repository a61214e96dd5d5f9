#include "kernel/known_faces.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepGProp_Domain.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepGProp_Vinert.hxx>
#include <BRep_Tool.hxx>
#include <algorithm>

#include "kernel/kernel.hpp"

namespace wm::cad::detail {
namespace {

// The middles of its edges, and its kind.
std::vector<double> fingerprint_of(const TopoDS_Face& face) {
  return guarded("comparing faces", [&] {
    std::vector<double> numbers;
    for (const TopoDS_Edge& edge : edges_of(face)) {
      if (BRep_Tool::Degenerated(edge)) continue;
      const BRepAdaptor_Curve curve(edge);
      const gp_Pnt middle = curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2);
      numbers.insert(numbers.end(), {middle.X(), middle.Y(), middle.Z()});
    }
    std::ranges::sort(numbers);
    numbers.push_back(BRepAdaptor_Surface(face, /*R=*/false).GetType());
    return numbers;
  });
}

}  // namespace

bool KnownFaces::empty() const {
  const std::scoped_lock lock(mutex_);
  return fingerprints_.empty();
}

std::vector<TopoDS_Face> KnownFaces::others_in(const TopoDS_Shape& shape) const {
  const std::scoped_lock lock(mutex_);
  std::vector<TopoDS_Face> faces = faces_of(shape);
  std::erase_if(
      faces, [&](const TopoDS_Face& face) { return fingerprints_.contains(fingerprint_of(face)); });
  return faces;
}

void KnownFaces::add(const TopoDS_Shape& shape) {
  const std::scoped_lock lock(mutex_);
  for (const TopoDS_Face& face : faces_of(shape)) fingerprints_.insert(fingerprint_of(face));
}

double KnownVolumes::volume_of(const TopoDS_Shape& shape) {
  return guarded("measuring a volume", [&] {
    if (is_perforated(shape) && is_plain(shape)) return detail::volume_of(shape);
    double sum = 0;
    for (const TopoDS_Face& face : faces_of(shape)) sum += cone_over(face);
    return sum;
  });
}

double KnownVolumes::cone_over(const TopoDS_Face& face) {
  BRepGProp_Face surface(face);
  // The same edges may bound another surface, or the rest of this one, or its other side.
  std::vector<double> key = fingerprint_of(face);
  std::array<double, 4> bounds{};
  surface.Bounds(bounds[0], bounds[1], bounds[2], bounds[3]);
  gp_Pnt point;
  gp_Vec normal;
  surface.Normal((bounds[0] + bounds[1]) / 2, (bounds[2] + bounds[3]) / 2, point, normal);
  key.insert(key.end(), {point.X(), point.Y(), point.Z(), normal.X(), normal.Y(), normal.Z()});
  if (const std::scoped_lock lock(mutex_); cones_.contains(key)) return cones_[key];
  BRepGProp_Domain domain(face);
  const double cone = BRepGProp_Vinert(surface, domain, to_pnt(middle_), integration_error).Mass();
  const std::scoped_lock lock(mutex_);
  return cones_[key] = cone;
}

}  // namespace wm::cad::detail
