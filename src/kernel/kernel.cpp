#include "kernel/kernel.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <ShapeFix_Shape.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <string>

namespace wm::cad::detail {
namespace {

// As `integration_error`. Areas converge more slowly, and nothing needs them as exactly.
constexpr double area_error = 1e-7;

class BudgetIndicator : public Message_ProgressIndicator {
public:
  explicit BudgetIndicator(Budget budget) : budget_(std::move(budget)) {}
  Standard_Boolean UserBreak() override { return budget_.exhausted().has_value(); }
  void Show(const Message_ProgressScope& /*scope*/, Standard_Boolean /*force*/) override {}

private:
  Budget budget_;
};

template <class Part>
std::vector<Part> parts_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind,
                           const Part& (*cast)(const TopoDS_Shape&)) {
  TopTools_IndexedMapOfShape map;
  TopExp::MapShapes(shape, kind, map);
  std::vector<Part> parts;
  parts.reserve(map.Extent());
  for (int i = 1; i <= map.Extent(); ++i) parts.push_back(cast(map(i)));
  return parts;
}

}  // namespace

Progress::Progress(const Budget& budget) : indicator_(new BudgetIndicator(budget)) {}

void kernel_failed(std::string_view doing, std::string_view cause) {
  throw GeometryError("the CAD kernel failed while " + std::string(doing) + ": " +
                      std::string(cause));
}

void kernel_threw(std::string_view doing, const Standard_Failure& failure) {
  const std::string_view message = failure.GetMessageString();
  kernel_failed(doing, message.empty() ? failure.DynamicType()->Name() : message);
}

std::vector<TopoDS_Solid> solids_of(const TopoDS_Shape& shape) {
  return parts_of<TopoDS_Solid>(shape, TopAbs_SOLID, TopoDS::Solid);
}

std::vector<TopoDS_Face> faces_of(const TopoDS_Shape& shape) {
  return parts_of<TopoDS_Face>(shape, TopAbs_FACE, TopoDS::Face);
}

std::vector<TopoDS_Edge> edges_of(const TopoDS_Shape& shape) {
  return parts_of<TopoDS_Edge>(shape, TopAbs_EDGE, TopoDS::Edge);
}

TopoDS_Shape healed(const TopoDS_Shape& shape, double widest_gap) {
  ShapeFix_Shape healer(shape);
  if (widest_gap > 0) healer.SetMaxTolerance(widest_gap);
  healer.Perform();
  return healer.Shape();
}

bool is_plain(const TopoDS_Shape& shape) {
  const auto is_plain_face = [](const TopoDS_Face& face) {
    return BRepAdaptor_Surface(face, false).GetType() <= GeomAbs_Cone;
  };
  const auto is_plain_edge = [](const TopoDS_Edge& edge) {
    return BRep_Tool::Degenerated(edge) || BRepAdaptor_Curve(edge).GetType() <= GeomAbs_Circle;
  };
  return std::ranges::all_of(faces_of(shape), is_plain_face) &&
         std::ranges::all_of(edges_of(shape), is_plain_edge);
}

// A rule of fixed order is as exact on plain faces, and several times as fast.
double volume_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  if (is_perforated(shape) && is_plain(shape)) {
    BRepGProp::VolumeProperties(shape, properties);
  } else {
    BRepGProp::VolumeProperties(shape, properties, integration_error);
  }
  return properties.Mass();
}

double area_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::SurfaceProperties(shape, properties, area_error);
  return properties.Mass();
}

Box3 bounds_of(const TopoDS_Shape& shape) {
  Bnd_Box box;
  BRepBndLib::AddOptimal(shape, box, /*useTriangulation=*/false, /*useShapeTolerance=*/false);
  if (box.IsVoid()) return {};
  box.SetGap(0);
  return {to_vec3(box.CornerMin()), to_vec3(box.CornerMax())};
}

}  // namespace wm::cad::detail
