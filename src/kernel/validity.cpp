// The kernel's check of a shape, in time that follows its size. Left to itself, the kernel tests
// each loop of a face against every other.

#include <BRepBndLib.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepCheck_Shell.hxx>
#include <BRepCheck_Solid.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>

#include "kernel/kernel.hpp"
#include "wm/detail/core/box_tree.hpp"
#include "wm/detail/core/partition.hpp"

namespace wm::cad::detail {
namespace {

// With more loops than this in a face, testing all pairs takes most of the time.
constexpr int most_loops_at_once = 24;
// With fewer than this, testing the outer loop again and again does.
constexpr int holes_in_a_batch = 6;

// The holes of a face, in groups whose boxes keep apart, so that none can reach into another group.
std::vector<std::vector<TopoDS_Shape>> hole_groups(const TopoDS_Face& face,
                                                   const TopoDS_Wire& outer) {
  std::vector<TopoDS_Shape> holes;
  std::vector<Box3> boxes;
  for (TopExp_Explorer wires(face, TopAbs_WIRE); wires.More(); wires.Next()) {
    if (wires.Current().IsSame(outer)) continue;
    holes.push_back(wires.Current());
    Bnd_Box box;
    BRepBndLib::Add(holes.back(), box, false);
    boxes.emplace_back(to_vec3(box.CornerMin()), to_vec3(box.CornerMax()));
  }
  const wm::detail::BoxTree tree(boxes);
  wm::detail::DisjointSets sets(holes.size());
  for (wm::detail::Index i = 0; i < holes.size(); ++i)
    tree.overlapping(boxes[i], [&](wm::detail::Index j) { sets.join(i, j); });
  std::vector<std::vector<TopoDS_Shape>> groups(1);
  for (const auto& members : sets.sets()) {
    if (std::ssize(groups.back()) >= holes_in_a_batch) groups.emplace_back();
    for (const auto member : members) groups.back().push_back(holes[member]);
  }
  return groups;
}

bool is_sound_face(const TopoDS_Face& oriented) {
  if (oriented.NbChildren() <= most_loops_at_once) return BRepCheck_Analyzer(oriented).IsValid();
  const TopoDS_Face face = TopoDS::Face(oriented.Oriented(TopAbs_FORWARD));
  const TopoDS_Wire outer = BRepTools::OuterWire(face);
  return std::ranges::all_of(hole_groups(face, outer), [&](const std::vector<TopoDS_Shape>& holes) {
    const BRep_Builder builder;
    TopoDS_Shape part = face.EmptyCopied();
    builder.Add(part, outer);
    for (const TopoDS_Shape& hole : holes) builder.Add(part, hole);
    return BRepCheck_Analyzer(part).IsValid();
  });
}

bool is_closed_solid(const TopoDS_Solid& solid) {
  for (TopExp_Explorer shells(solid, TopAbs_SHELL); shells.More(); shells.Next()) {
    BRepCheck_Shell check(TopoDS::Shell(shells.Current()));
    if (check.Status().First() != BRepCheck_NoError || check.Closed() != BRepCheck_NoError ||
        check.Orientation() != BRepCheck_NoError)
      return false;
  }
  return solid.NbChildren() == 1 || BRepCheck_Solid(solid).Status().First() == BRepCheck_NoError;
}

}  // namespace

bool is_perforated(const TopoDS_Shape& shape) {
  return std::ranges::any_of(faces_of(shape), [](const TopoDS_Face& face) {
    return face.NbChildren() > most_loops_at_once;
  });
}

bool is_sound(const TopoDS_Shape& shape) {
  if (!is_perforated(shape)) return BRepCheck_Analyzer(shape).IsValid();
  return is_sound(shape, faces_of(shape));
}

bool is_sound(const TopoDS_Shape& shape, const std::vector<TopoDS_Face>& doubtful) {
  return std::ranges::all_of(solids_of(shape), is_closed_solid) &&
         std::ranges::all_of(doubtful, is_sound_face);
}

}  // namespace wm::cad::detail
