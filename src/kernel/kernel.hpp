#pragma once
// What every caller of OpenCASCADE needs: its exceptions, its progress indicator, its points and
// its way of listing the parts of a shape.

#include <Message_ProgressIndicator.hxx>
#include <Message_ProgressRange.hxx>
#include <Standard_Failure.hxx>
#include <TopAbs_ShapeEnum.hxx>
#include <TopoDS_Builder.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Solid.hxx>
#include <gp_Dir.hxx>
#include <gp_Pnt.hxx>
#include <gp_Vec.hxx>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "wm/budget.hpp"
#include "wm/geometry.hpp"

namespace wm::cad::detail {

/// The relative error at which adaptive integration over a face stops. Volumes are given to six
/// digits.
inline constexpr double integration_error = 1e-8;

/// Makes the kernel's algorithms give up when a budget runs out. They then report an error or
/// return a part of their result, so call Budget::check() before trusting it.
class Progress {
public:
  explicit Progress(const Budget& budget);
  /// The argument for one call of `Build`, `Perform` or the like.
  [[nodiscard]] Message_ProgressRange range() const { return indicator_->Start(); }

private:
  Handle(Message_ProgressIndicator) indicator_;
};

/// Throws the GeometryError `the CAD kernel failed while <doing>: <cause>`.
[[noreturn]] void kernel_failed(std::string_view doing, std::string_view cause);
[[noreturn]] void kernel_threw(std::string_view doing, const Standard_Failure& failure);

/// Returns `work()`. An exception of the kernel leaves as a GeometryError.
template <class Work>
auto guarded(std::string_view doing, Work&& work) {
  try {
    return std::forward<Work>(work)();
  } catch (const Standard_Failure& failure) {
    kernel_threw(doing, failure);
  }
}

/// Returns `work(progress)` likewise, or throws Interrupted if the budget has run out by then,
/// whatever the kernel made of being stopped.
template <class Work>
auto guarded(std::string_view doing, const Budget& budget, Work&& work) {
  budget.check();
  const Progress progress(budget);
  const auto run = [&] {
    try {
      return guarded(doing, [&] { return std::forward<Work>(work)(progress); });
    } catch (const Error&) {
      budget.check();
      throw;
    }
  };
  if constexpr (std::is_void_v<decltype(run())>) {
    run();
    budget.check();
  } else {
    auto result = run();
    budget.check();
    return result;
  }
}

inline gp_Pnt to_pnt(const Vec3& point) {
  return {point.x(), point.y(), point.z()};
}
inline gp_Vec to_vec(const Vec3& vector) {
  return {vector.x(), vector.y(), vector.z()};
}
inline gp_Dir to_dir(const Vec3& direction) {
  return {direction.x(), direction.y(), direction.z()};
}
/// From a gp_Pnt, gp_Vec, gp_Dir or gp_XYZ.
template <class Triple>
Vec3 to_vec3(const Triple& triple) {
  return {triple.X(), triple.Y(), triple.Z()};
}

/// Each solid, face or edge of a shape once, in the order of `TopExp::MapShapes`.
[[nodiscard]] std::vector<TopoDS_Solid> solids_of(const TopoDS_Shape& shape);
[[nodiscard]] std::vector<TopoDS_Face> faces_of(const TopoDS_Shape& shape);
[[nodiscard]] std::vector<TopoDS_Edge> edges_of(const TopoDS_Shape& shape);

/// Whether a face has so many holes that the kernel's checks and its STEP reader become slow.
[[nodiscard]] bool is_perforated(const TopoDS_Shape& shape);

/// Whether it has only lines and circles, on planes, cylinders and cones.
[[nodiscard]] bool is_plain(const TopoDS_Shape& shape);

/// Whether the kernel finds nothing wrong with some solids.
[[nodiscard]] bool is_sound(const TopoDS_Shape& shape);
/// The same if all but some `doubtful` faces are known to be sound.
[[nodiscard]] bool is_sound(const TopoDS_Shape& shape, const std::vector<TopoDS_Face>& doubtful);

/// A compound of any range of shapes.
template <class Shapes>
TopoDS_Compound compound_of(const Shapes& shapes) {
  const TopoDS_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const TopoDS_Shape& shape : shapes) builder.Add(compound, shape);
  return compound;
}

/// The shape after the kernel's repairs. They mend, for one, a wire that runs round two tangent
/// holes. Edges that cross next to a vertex are taken to meet there, within `widest_gap`.
[[nodiscard]] TopoDS_Shape healed(const TopoDS_Shape& shape, double widest_gap = 0);

/// The volume that a shape's faces enclose; negative if they face inwards.
[[nodiscard]] double volume_of(const TopoDS_Shape& shape);

/// The area of a shape's faces.
[[nodiscard]] double area_of(const TopoDS_Shape& shape);

/// The smallest box around a shape, without its tolerances.
[[nodiscard]] Box3 bounds_of(const TopoDS_Shape& shape);

}  // namespace wm::cad::detail
