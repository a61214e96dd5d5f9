#pragma once
/// \file
/// Stage 2: the lines in space that could be edges of a solution.

#include <optional>
#include <span>
#include <vector>

#include "wm/vertex_skeleton.hpp"

namespace wm {

/// A candidate vertex.
struct WireVertex {
  Vec3 point = Vec3::Zero();  ///< Its place in space.
  VertexId origin;            ///< Its skeleton vertex; not valid if crossing edges made it.
  bool certain = false;       ///< Whether it is known to lie on an edge of every solution.
};

/// A candidate edge.
struct WireEdge {
  VertexId from;         ///< One end.
  VertexId to;           ///< The other end.
  bool certain = false;  ///< Nothing else can draw some line: every solution has this edge.
};

/// Candidate edges that meet only at their ends. Every edge of every solution is a run of them.
struct PseudoWireframe {
  IdVector<VertexId, WireVertex> vertices;  ///< The ends of the edges.
  IdVector<EdgeId, WireEdge> edges;         ///< The candidates.
  std::vector<Segment> ghosts;              ///< Candidates that pruning removed.
  Tolerance tolerance = 0;                  ///< As in the drawing.
  Unit unit = Unit::unknown;                ///< As in the drawing.
};

/// Joins skeleton vertices whose images coincide or share a stroke in every view, prunes ghosts to
/// a fixed point, and splits edges that cross (Midha 1991, section 3.3).
/// \throws InputError if the skeleton does not belong to the drawing.
[[nodiscard]] PseudoWireframe build_wireframe(const CleanDrawing& drawing,
                                              const VertexSkeleton& skeleton,
                                              const StageOptions& options = {});

/// The same for `clean_up(drawing)`.
[[nodiscard]] PseudoWireframe build_wireframe(const Drawing& drawing,
                                              const VertexSkeleton& skeleton,
                                              const StageOptions& options = {});

/// A true 3D wireframe, in place of views: its solutions are the solids that have exactly these
/// edges. Segments may be split, doubled or crossing. Every edge of the result is certain.
/// \throws InputError for a number that is not finite, or a tolerance that is not positive.
[[nodiscard]] PseudoWireframe make_wireframe(std::span<const Segment> edges,
                                             std::optional<Tolerance> tolerance = std::nullopt);

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/pseudo_wireframe.ipp"
#endif
