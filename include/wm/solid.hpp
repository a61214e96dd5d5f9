#pragma once
/// \file
/// A polyhedral solid as a boundary representation.

#include <vector>

#include "wm/geometry.hpp"
#include "wm/loop.hpp"
#include "wm/search/assignment.hpp"
#include "wm/virtual_blocks.hpp"

namespace wm {

/// A solid bounded by flat faces. It may have cavities, come in several pieces, or touch itself
/// along an edge or at a point. Coplanar faces are merged, and collinear edges joined.
struct Solid {
  /// A line along which the boundary is not one flat sheet.
  struct Edge {
    VertexId from;  ///< One end.
    VertexId to;    ///< The other end.
    /// The faces that meet here, once for each time that their loops use the edge: two, or a larger
    /// even number where the solid touches itself.
    std::vector<FaceId> faces;
  };

  /// A connected flat part of the boundary.
  struct Face {
    Plane plane;                     ///< Its normal points out of the solid.
    std::vector<Loop> loops;         ///< Its outline, then its holes.
    std::vector<VertexId> touching;  ///< Vertices in its interior, where the solid touches it.
  };

  /// A closed surface: faces that are joined across edges through the material behind them.
  struct Shell {
    std::vector<FaceId> faces;  ///< Its faces.
    std::size_t piece = 0;      ///< Which connected piece of material it bounds, counted from 0.
    bool cavity = false;        ///< Whether it bounds that piece from within.
  };

  IdVector<VertexId, Vec3> vertices;  ///< The corners.
  IdVector<EdgeId, Edge> edges;       ///< The edges.
  IdVector<FaceId, Face> faces;       ///< The faces.
  std::vector<Shell> shells;          ///< Piece by piece: the outer shell, then the cavities.
  Tolerance tolerance = 0;            ///< How far a vertex may lie from the plane of its face.
  Unit unit = Unit::unknown;          ///< The unit of its lengths.

  [[nodiscard]] double volume() const;           ///< The volume of the material.
  [[nodiscard]] double area() const;             ///< The area of the boundary.
  [[nodiscard]] double area(FaceId face) const;  ///< The area of one face.
  [[nodiscard]] Box3 bounds() const;             ///< The box around it.
  [[nodiscard]] bool is_connected() const;       ///< Whether its interior is connected.
  [[nodiscard]] bool is_manifold() const;        ///< Whether it nowhere touches itself.
  /// The faces that share an edge with `face`, in order.
  [[nodiscard]] std::vector<FaceId> neighbours(FaceId face) const;
};

/// The union of the solid blocks, with coplanar faces merged and cutting edges gone.
/// \throws InputError if the arguments do not belong together, or no finite block is solid.
[[nodiscard]] Solid build_solid(const VirtualFaces& faces, const VirtualBlocks& blocks,
                                const Assignment& assignment);

/// Checks that indices are in range, loops closed, faces flat and the boundary without gaps.
/// \throws InputError naming the first fault.
void validate(const Solid& solid);

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/solid.ipp"
#include "wm/detail/core/solid_validation.ipp"
#endif
