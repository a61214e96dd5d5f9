#pragma once
/// \file
/// A solid with flat or curved faces, held by OpenCASCADE.

#include <cstddef>
#include <memory>

#include "wm/budget.hpp"
#include "wm/geometry.hpp"
#include "wm/solid.hpp"

class TopoDS_Shape;

/// Everything that needs a CAD kernel: STEP and IGES, curved and turned parts, stock removal.
namespace wm::cad {

/// One or more pieces of material as an OpenCASCADE boundary representation. It never changes, so
/// copies are cheap. Its numbers are in unit(), although the kernel takes them for millimetres.
class Solid {
public:
  /// A solid without material.
  Solid();
  /// The solids in `shape`; loose faces and edges are left out. They are shared with `shape`, not
  /// copied, and must not be modified afterwards.
  Solid(const TopoDS_Shape& shape, Tolerance tolerance, Unit unit = Unit::unknown);

  /// A `TopoDS_Solid` for one piece, and otherwise a compound of them. Include
  /// `<TopoDS_Shape.hxx>` to use it. Faces are numbered in the order of `TopExp::MapShapes`.
  [[nodiscard]] const TopoDS_Shape& shape() const { return *shape_; }
  /// The tolerance of the drawing or file that it came from.
  [[nodiscard]] Tolerance tolerance() const { return tolerance_; }
  /// The unit of its lengths.
  [[nodiscard]] Unit unit() const { return unit_; }

  [[nodiscard]] bool empty() const;               ///< Whether it has no material.
  [[nodiscard]] double volume() const;            ///< The volume of the material.
  [[nodiscard]] double area() const;              ///< The area of the boundary.
  [[nodiscard]] Box3 bounds() const;              ///< The smallest box around it.
  [[nodiscard]] std::size_t face_count() const;   ///< How many faces it has.
  [[nodiscard]] std::size_t piece_count() const;  ///< How many separate solids it is made of.
  [[nodiscard]] bool is_polyhedral() const;       ///< Whether every face is flat.
  /// Whether it has material, passes the kernel's checks, and no piece is inside out.
  [[nodiscard]] bool is_valid() const;

private:
  std::shared_ptr<const TopoDS_Shape> shape_;
  Tolerance tolerance_ = 0;
  Unit unit_ = Unit::unknown;
};

/// The same faces, holes and cavities in the kernel's form. CAD programs accept only manifolds, so
/// where `solid` touches itself each side gets its own edges and vertices, and pieces that only
/// touch become separate solids.
/// \throws InputError if validate() does.
/// \throws GeometryError, naming the place, if no valid solid results.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] Solid from_polyhedron(const wm::Solid& solid, const Budget& budget = {});

/// The way back, for a solid whose faces are all flat.
/// \throws UnsupportedError if a face is curved; InputError if it is empty.
[[nodiscard]] wm::Solid to_polyhedron(const Solid& solid);

}  // namespace wm::cad
