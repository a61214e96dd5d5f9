// Views of a solid with faces that Model does not know, by the kernel's hidden-line removal.

#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Common.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepLib.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <HLRAlgo_Projector.hxx>
#include <HLRBRep_Algo.hxx>
#include <HLRBRep_HLRToShape.hxx>
#include <TopoDS.hxx>

#include "curved/outline_images.hpp"
#include "kernel/kernel.hpp"

namespace wm::detail::curved::forward {
namespace {

// The part of a shape below a height.
TopoDS_Shape part_below(const TopoDS_Shape& shape, double height, const Scale& scale,
                        const Budget& budget) {
  Box3 box = inflated(cad::detail::bounds_of(shape), scale.size);
  if (height <= box.min().z() + scale.size)
    return cad::detail::compound_of(std::array<TopoDS_Shape, 0>{});
  box.max().z() = height;
  return cad::detail::guarded("cutting a section", budget, [&](const auto& progress) {
    BRepPrimAPI_MakeBox kept(cad::detail::to_pnt(box.min()), cad::detail::to_pnt(box.max()));
    BRepAlgoAPI_Common common(shape, kept.Shape(), progress.range());
    if (!common.IsDone()) cad::detail::kernel_failed("cutting a section", "no result");
    return TopoDS_Shape(common.Shape());
  });
}

// The rims of the faces that lie at a height and look up.
projecting::Outline rims_at(const TopoDS_Shape& shape, double height, const Scale& scale) {
  projecting::Outline outline;
  for (const TopoDS_Face& face : cad::detail::faces_of(shape)) {
    const Box3 box = cad::detail::bounds_of(face);
    if (std::max(height - box.min().z(), box.max().z() - height) > scale.deviation) continue;
    gp_Pnt point;
    gp_Vec normal;
    BRepGProp_Face(face).Normal(0, 0, point, normal);
    if (normal.Z() <= 0) continue;
    for (const TopoDS_Edge& edge : cad::detail::edges_of(face)) {
      outline.push_back(
          plane_curve_of(curve_of(BRepAdaptor_Curve(edge), scale).flattened(Vec3::UnitZ())));
    }
  }
  return outline;
}

}  // namespace

Appearance kernel_appearance(const cad::Solid& solid, const Frame& frame,
                             std::optional<double> depth, const Scale& scale,
                             const Budget& budget) {
  budget.check();
  gp_Trsf to_view;
  to_view.SetTransformation(
      gp_Ax3(gp_Pnt(), cad::detail::to_dir(frame.toward_viewer()), cad::detail::to_dir(frame.u)));
  // A copy, since edges must be marked as smooth for the kernel to tell them apart.
  TopoDS_Shape shape = BRepBuilderAPI_Copy(solid.shape()).Shape().Moved(to_view);
  Appearance result;
  if (depth) {
    result.flush = rims_at(shape, *depth, scale);
    shape = part_below(shape, *depth, scale, budget);
    result.cap = rims_at(shape, *depth, scale);
  }
  if (cad::detail::faces_of(shape).empty()) return result;
  BRepLib::EncodeRegularity(shape, tangent_angle);
  const Handle(HLRBRep_Algo) algorithm = new HLRBRep_Algo();
  algorithm->Add(shape);
  algorithm->Projector(HLRAlgo_Projector(gp_Ax2()));
  algorithm->Update();
  algorithm->Hide();
  budget.check();
  HLRBRep_HLRToShape lines(algorithm);

  // Each counts as rough, which gives it the slack that the kernel's accuracy needs.
  const auto add = [&](const TopoDS_Shape& edges, Visibility visibility, Need need) {
    for (const TopoDS_Edge& edge : cad::detail::edges_of(edges)) {
      const SpaceCurve curve = curve_of(BRepAdaptor_Curve(edge), scale);
      if (curve.length() <= scale.reach) continue;
      result.lines.push_back({plane_curve_of(curve), visibility, need, true});
    }
  };
  add(lines.VCompound(), Visibility::visible, Need::required);
  add(lines.OutLineVCompound(), Visibility::visible, Need::required);
  add(lines.HCompound(), Visibility::hidden, Need::required);
  add(lines.OutLineHCompound(), Visibility::hidden, Need::required);
  add(lines.Rg1LineVCompound(), Visibility::visible, Need::optional);
  add(lines.Rg1LineHCompound(), Visibility::hidden, Need::optional);
  add(lines.RgNLineVCompound(), Visibility::visible, Need::tolerated);
  add(lines.RgNLineHCompound(), Visibility::hidden, Need::tolerated);
  return result;
}

}  // namespace wm::detail::curved::forward
