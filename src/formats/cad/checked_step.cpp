#include "formats/cad/checked_step.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRep_Tool.hxx>
#include <ShapeUpgrade_ShapeDivideClosed.hxx>
#include <algorithm>

#include "formats/cad/step_bodies.hpp"
#include "kernel/kernel.hpp"
#include "wm/cad/exchange.hpp"

namespace wm::cad::detail {
namespace {

std::vector<double> fingerprint_of(const TopoDS_Face& face) {
  std::vector<double> numbers;
  for (const TopoDS_Edge& edge : edges_of(face)) {
    if (BRep_Tool::Degenerated(edge)) continue;
    const BRepAdaptor_Curve curve(edge);
    const gp_Pnt middle = curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2);
    numbers.insert(numbers.end(), {middle.X(), middle.Y(), middle.Z()});
  }
  std::ranges::sort(numbers);
  numbers.push_back(BRepAdaptor_Surface(face, /*restriction=*/false).GetType());
  return numbers;
}

// A reader has no trouble with many holes in a plane, but takes the square of their number.
bool is_perforated_plane(const TopoDS_Face& face) {
  return is_perforated(face) &&
         BRepAdaptor_Surface(face, /*restriction=*/false).GetType() == GeomAbs_Plane;
}

// STEP leaves out the seam of a dome, and a reader finds it again only on a sphere or a cone.
Solid with_closed_faces_halved(const Solid& solid) {
  return guarded("halving faces", [&] {
    ShapeUpgrade_ShapeDivideClosed divider(BRepBuilderAPI_Copy(solid.shape()).Shape());
    divider.Perform();
    return Solid(divider.Result(), solid.tolerance(), solid.unit());
  });
}

}  // namespace

std::string CheckedStep::format(const Solid& solid, const std::string& name) {
  std::string bytes = format_step(solid, name);
  const TopoDS_Shape& shape = solid.shape();
  if (solid.is_polyhedral() || (is_perforated(shape) && is_plain(shape))) return bytes;
  const std::scoped_lock lock(mutex_);
  std::set<std::vector<double>> fingerprints;
  std::vector<TopoDS_Face> new_faces;
  for (const TopoDS_Face& face : faces_of(shape)) {
    const auto& own =
        *fingerprints.insert(guarded("writing STEP", [&] { return fingerprint_of(face); })).first;
    if (!known_faces_.contains(own) && !is_perforated_plane(face)) new_faces.push_back(face);
  }
  if ((!known_faces_.empty() && faces_read_back(new_faces, solid.unit())) || reads_back(bytes)) {
    known_faces_.merge(fingerprints);
    return bytes;
  }
  bytes = format_step(with_closed_faces_halved(solid), name);
  if (reads_back(bytes)) return bytes;
  throw GeometryError("as STEP it does not read back as a valid solid; another format may do");
}

}  // namespace wm::cad::detail
