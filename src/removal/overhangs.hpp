#pragma once

#include <TopTools_ListOfShape.hxx>
#include <vector>

#include "kernel/kernel.hpp"

namespace wm::cad::detail {

/// A stretch of an edge or a silhouette, with open space on one side and a ceiling on the other.
struct Overhang {
  TopoDS_Edge edge;
  TopTools_ListOfShape faces;  ///< The faces that it lies on.
};

/// Every overhang of a solid, with `direction` as up. A few harmless others may be among them.
[[nodiscard]] std::vector<Overhang> find_overhangs(const TopoDS_Shape& solid,
                                                   const Vec3& direction);

}  // namespace wm::cad::detail
