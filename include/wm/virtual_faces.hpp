#pragma once
/// \file
/// Stage 3: the flat regions that could be part of the boundary of a solution.

#include <vector>

#include "wm/loop.hpp"
#include "wm/pseudo_wireframe.hpp"

namespace wm {

/// An edge of the virtual faces.
struct VirtualEdge {
  VertexId from;         ///< One end.
  VertexId to;           ///< The other end.
  EdgeId origin;         ///< The wireframe edge that it is part of; not valid for a cutting edge.
  bool certain = false;  ///< Whether every solution has it.

  /// A cutting edge only divides faces that cross. No solution has it.
  [[nodiscard]] bool cutting() const { return !origin.valid(); }
};

/// A plane in which candidate edges enclose a region.
struct PlanarGraph {
  Plane plane;                ///< The plane.
  std::vector<EdgeId> edges;  ///< The edges of its faces.
};

/// A connected flat region that no edge divides.
struct VirtualFace {
  SurfaceId graph;                 ///< The planar graph that it was traced in.
  std::vector<Loop> loops;         ///< Its outline, then its holes.
  std::vector<VertexId> touching;  ///< Vertices in its interior, where other faces touch it.
};

/// Faces that meet only along their edges. The boundary of every solution is a union of them.
struct VirtualFaces {
  IdVector<VertexId, Vec3> vertices;        ///< The ends of the edges.
  IdVector<EdgeId, VirtualEdge> edges;      ///< Parts of wireframe edges, and cutting edges.
  IdVector<SurfaceId, PlanarGraph> graphs;  ///< The planes.
  IdVector<FaceId, VirtualFace> faces;      ///< The candidates.
  std::vector<Segment> ghosts;              ///< Wireframe edges that bound no face.
  bool lost_certain_edge = false;  ///< Whether a ghost was certain, so that there is no solution.
  Tolerance tolerance = 0;         ///< As in the wireframe.
  Unit unit = Unit::unknown;       ///< As in the wireframe.
};

/// Finds the planes, traces the faces in each by angular order, nests their holes, and prunes
/// ghosts. Where an edge pierces a face (type I) or two faces cross (type II) it cuts both, since
/// either may be the real one (Midha 1991, chapter 4).
/// \throws InputError if the wireframe is inconsistent.
/// \throws GeometryError if features lie too close together for the tolerance.
[[nodiscard]] VirtualFaces build_faces(const PseudoWireframe& wireframe,
                                       const StageOptions& options = {});

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/virtual_faces.ipp"
#endif
