#include "formats/cad/step_bodies.hpp"

#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <ShapeFix_Solid.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>

#include "base/text.hpp"
#include "wm/error.hpp"

namespace wm::cad::detail {
namespace {

using io::detail::counted;

// An open shell of this many faces is a body that has lost one, and no sketch or surface.
constexpr std::size_t faces_of_a_body = 4;

std::vector<TopoDS_Shape> shapes_within(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind,
                                        TopAbs_ShapeEnum outside = TopAbs_SHAPE) {
  std::vector<TopoDS_Shape> found;
  for (TopExp_Explorer each(shape, kind, outside); each.More(); each.Next())
    found.push_back(each.Current());
  return found;
}

// A shell that lies within another is its cavity.
void add_closed_shells(const TopoDS_Shape& shape, std::vector<TopoDS_Shape>& solids,
                       std::vector<std::string>& notes) {
  const std::vector<TopoDS_Shape> loose = shapes_within(shape, TopAbs_FACE, TopAbs_SOLID);
  if (loose.empty()) return;
  BRepBuilderAPI_Sewing sewing(std::max(BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX), 1e-6));
  for (const TopoDS_Shape& face : loose) sewing.Add(face);
  sewing.Perform();
  const BRep_Builder builder;
  TopoDS_Solid whole;
  builder.MakeSolid(whole);
  std::size_t strays = loose.size();
  std::size_t closed = 0;
  for (const TopoDS_Shape& shell : shapes_within(sewing.SewedShape(), TopAbs_SHELL)) {
    const std::size_t faces = shapes_within(shell, TopAbs_FACE).size();
    if (BRep_Tool::IsClosed(shell)) {
      builder.Add(whole, shell);
      strays -= std::min(strays, faces);
      ++closed;
    } else if (faces >= faces_of_a_body) {
      throw InputError(
          "", "", "the file has an open shell of " + counted(faces, "face") + " outside any solid");
    }
  }
  if (closed > 0) {
    ShapeFix_Solid fix(whole);
    fix.Perform();
    for (const TopoDS_Shape& solid : shapes_within(fix.Shape(), TopAbs_SOLID))
      solids.push_back(solid);
    notes.push_back("Read " + counted(closed, "closed shell") + " as solid.");
  }
  if (strays > 0) notes.push_back("Left out " + counted(strays, "face") + " outside any solid.");
}

bool boxes_meet(const std::vector<TopoDS_Shape>& solids) {
  std::vector<Bnd_Box> boxes;
  for (const TopoDS_Shape& solid : solids) {
    BRepBndLib::Add(solid, boxes.emplace_back());
    if (std::any_of(boxes.begin(), boxes.end() - 1,
                    [&](const Bnd_Box& box) { return !box.IsOut(boxes.back()); }))
      return true;
  }
  return false;
}

}  // namespace

TopoDS_Shape united_bodies(const TopoDS_Shape& shape, const Progress& progress,
                           std::vector<std::string>& notes) {
  const std::size_t earlier_notes = notes.size();
  std::vector<TopoDS_Shape> solids = shapes_within(shape, TopAbs_SOLID);
  add_closed_shells(shape, solids, notes);
  if (solids.size() > 1 && boxes_meet(solids)) {
    TopTools_ListOfShape first;
    TopTools_ListOfShape others;
    for (const TopoDS_Shape& solid : solids) (first.IsEmpty() ? first : others).Append(solid);
    BRepAlgoAPI_Fuse fuse;
    fuse.SetArguments(first);
    fuse.SetTools(others);
    fuse.SetNonDestructive(true);
    fuse.Build(progress.range());
    if (fuse.HasErrors())
      throw InputError("", "", "the solids in the file may overlap, and cannot be united");
    // Solids that touch along an edge or at a point stay as they are.
    if (shapes_within(fuse.Shape(), TopAbs_SOLID).size() < solids.size()) {
      fuse.SimplifyResult();
      notes.push_back("The " + counted(solids.size(), "solid") +
                      " in the file overlap or touch, and were united.");
      return fuse.Shape();
    }
  }
  if (notes.size() == earlier_notes) return shape;
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  for (const TopoDS_Shape& solid : solids) builder.Add(all, solid);
  return all;
}

}  // namespace wm::cad::detail
