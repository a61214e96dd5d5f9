// From a CsgTree to the kernel's solid.

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <GC_MakeArcOfCircle.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <algorithm>
#include <gp_Ax3.hxx>
#include <gp_Pln.hxx>

#include "kernel/kernel.hpp"
#include "turned/csg_rules.hpp"

namespace wm::cad {
namespace {

TopoDS_Shape face_within(const Contour& contour) {
  const auto lifted = [](const Vec2& point) { return gp_Pnt(point.x(), point.y(), 0); };
  BRepBuilderAPI_MakeWire wire;
  for (std::size_t i = 0; i < contour.size(); ++i) {
    const gp_Pnt from = lifted(contour[i].point);
    const gp_Pnt to = lifted(contour[(i + 1) % contour.size()].point);
    if (contour[i].bulge == 0) {
      wire.Add(BRepBuilderAPI_MakeEdge(from, to).Edge());
    } else {
      wire.Add(BRepBuilderAPI_MakeEdge(
                   GC_MakeArcOfCircle(from, lifted(turned::middle_after(contour, i)), to).Value())
                   .Edge());
    }
  }
  TopoDS_Shape face = BRepBuilderAPI_MakeFace(gp_Pln(), wire.Wire(), /*Inside=*/true).Face();
  if (!BRepCheck_Analyzer(face).IsValid())
    throw InputError("", "", "a contour of the CSG tree crosses or touches itself");
  return face;
}

TopoDS_Shape placed(const TopoDS_Shape& shape, const Placement& placement) {
  gp_Trsf move;
  move.SetDisplacement(gp_Ax3(), gp_Ax3(detail::to_pnt(placement.origin),
                                        detail::to_dir(placement.x.cross(placement.y)),
                                        detail::to_dir(placement.x)));
  return BRepBuilderAPI_Transform(shape, move, /*Copy=*/true).Shape();
}

TopoDS_Shape revolved(const TopoDS_Shape& faces, const Placement& placement) {
  std::vector<TopoDS_Shape> rings;
  for (const TopoDS_Face& face : detail::faces_of(faces))
    rings.push_back(BRepPrimAPI_MakeRevol(face, gp::OX()).Shape());
  if (rings.empty())
    throw InputError("", "", "the features of the CSG tree leave nothing of its body");
  return placed(detail::compound_of(rings), placement);
}

TopoDS_Shape tool_shape(const Primitive& tool) {
  if (const auto* revolution = std::get_if<Revolution>(&tool))
    return revolved(face_within(revolution->profile), revolution->placement);
  const auto& extrusion = std::get<Extrusion>(tool);
  return placed(
      BRepPrimAPI_MakePrism(face_within(extrusion.outline), gp_Vec(0, 0, extrusion.length)).Shape(),
      extrusion.placement);
}

TopoDS_Shape subtracted(const TopoDS_Shape& shape, const TopTools_ListOfShape& tools,
                        const detail::Progress& progress) {
  if (tools.IsEmpty()) return shape;
  TopTools_ListOfShape arguments;
  arguments.Append(shape);
  BRepAlgoAPI_Cut cut;
  cut.SetArguments(arguments);
  cut.SetTools(tools);
  cut.SetToFillHistory(false);
  cut.Build(progress.range());
  if (cut.HasErrors())
    detail::kernel_failed("subtracting a feature", "the Boolean operation gave no result");
  return cut.Shape();
}

bool is_coaxial_with(const Primitive& tool, const Placement& body) {
  const auto* revolution = std::get_if<Revolution>(&tool);
  return revolution != nullptr && revolution->placement.origin == body.origin &&
         revolution->placement.x == body.x;
}

}  // namespace

Solid evaluate(const CsgTree& tree, const Budget& budget) {
  turned::validate_tree(tree);
  const TopoDS_Shape shape =
      detail::guarded("evaluating a CSG tree", budget, [&](const detail::Progress& progress) {
        // Bores and grooves share faces with the body, which is the hardest case in space and an
        // easy one in the plane of the profile.
        TopTools_ListOfShape in_profile;
        TopTools_ListOfShape in_space;
        for (const Feature& feature : tree.features) {
          for (const Primitive& tool : feature.tools) {
            if (is_coaxial_with(tool, tree.body.placement)) {
              in_profile.Append(face_within(std::get<Revolution>(tool).profile));
            } else {
              in_space.Append(tool_shape(tool));
            }
          }
        }
        const TopoDS_Shape profile =
            subtracted(face_within(tree.body.profile), in_profile, progress);
        return placed(subtracted(revolved(profile, tree.body.placement), in_space, progress),
                      tree.placement);
      });
  Box2 extent;
  for (const ContourVertex& vertex : tree.body.profile) extent.extend(vertex.point);
  Solid solid(shape, 1e-7 * extent.diagonal().norm(), tree.unit);
  if (solid.empty())
    throw InputError("", "", "the features of the CSG tree leave nothing of its body");
  if (!solid.is_valid())
    detail::kernel_failed("evaluating a CSG tree", "the result is not a valid solid");
  return solid;
}

}  // namespace wm::cad
