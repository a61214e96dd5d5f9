#include "kernel/known_faces.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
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

}  // namespace wm::cad::detail
