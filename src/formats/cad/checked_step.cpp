#include "formats/cad/checked_step.hpp"

#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <ShapeUpgrade_ShapeDivideClosed.hxx>

#include "formats/cad/step_bodies.hpp"
#include "kernel/kernel.hpp"
#include "wm/cad/exchange.hpp"

namespace wm::cad::detail {
namespace {

// A reader has no trouble with many holes in a plane, but takes the square of their number.
bool is_perforated_plane(const TopoDS_Face& face) {
  return is_perforated(face) && BRepAdaptor_Surface(face, /*R=*/false).GetType() == GeomAbs_Plane;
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

std::string format_checked_step(const Solid& solid, const std::string& name,
                                KnownFaces& read_back) {
  std::string bytes = format_step(solid, name);
  const TopoDS_Shape& shape = solid.shape();
  if (solid.is_polyhedral() || (is_perforated(shape) && is_plain(shape))) return bytes;
  std::vector<TopoDS_Face> others = read_back.others_in(shape);
  std::erase_if(others, is_perforated_plane);
  if ((!read_back.empty() && faces_read_back(others, solid.unit())) || reads_back(bytes, shape)) {
    read_back.add(shape);
    return bytes;
  }
  bytes = format_step(with_closed_faces_halved(solid), name);
  if (reads_back(bytes, shape)) return bytes;
  throw GeometryError("as STEP it does not read back as a valid solid; another format may do");
}

}  // namespace wm::cad::detail
