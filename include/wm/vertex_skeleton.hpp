#pragma once
/// \file
/// Stage 1: the points in space that could be corners of a solution.

#include <vector>

#include "wm/clean_drawing.hpp"
#include "wm/stage_options.hpp"

namespace wm {

/// A point that every view shows as a corner.
struct SkeletonVertex {
  Vec3 point = Vec3::Zero();         ///< Its place in space.
  std::vector<ViewVertexId> images;  ///< The view vertex that shows it, for each view.
  bool certain =
      false;  ///< Nothing else explains an image where a line ends: all solutions have it.
};

/// The pseudo-vertex skeleton.
struct VertexSkeleton {
  IdVector<VertexId, SkeletonVertex> vertices;  ///< The candidates.
  /// For each view and each of its vertices, the candidates that it shows.
  std::vector<IdVector<ViewVertexId, std::vector<VertexId>>> preimages;
};

/// Intersects the sight lines through the corners of the views (Midha 1991, section 3.2).
/// The result holds every vertex, of any solution, at which three non-coplanar edges meet.
[[nodiscard]] VertexSkeleton build_skeleton(const CleanDrawing& drawing,
                                            const StageOptions& options = {});

/// The same for `clean_up(drawing)`.
[[nodiscard]] VertexSkeleton build_skeleton(const Drawing& drawing,
                                            const StageOptions& options = {});

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/vertex_skeleton.ipp"
#endif
