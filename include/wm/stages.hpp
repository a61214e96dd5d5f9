#pragma once
/// \file
/// The geometric stages in a row, with everything that they produce.

#include <string>
#include <vector>

#include "wm/problem.hpp"

namespace wm {

/// How long one stage took.
struct StageTime {
  std::string stage;   ///< `clean-up`, `skeleton`, `wireframe`, `faces`, `blocks` or `problem`.
  double seconds = 0;  ///< By the wall clock.
};

/// The result of each stage before the search.
struct Stages {
  CleanDrawing drawing;          ///< Without views when the input was a 3D wireframe.
  VertexSkeleton skeleton;       ///< Stage 1; empty when the input was a 3D wireframe.
  PseudoWireframe wireframe;     ///< Stage 2.
  VirtualFaces faces;            ///< Stage 3.
  VirtualBlocks blocks;          ///< Stage 4.
  DecisionProblem problem;       ///< The input of stage 5.
  std::vector<StageTime> times;  ///< In the order in which they ran.
};

/// Runs clean_up(), build_skeleton(), build_wireframe(), build_faces(), build_blocks() and
/// build_problem(), and throws what they throw.
[[nodiscard]] Stages build_stages(const Drawing& drawing, const StageOptions& options = {});

/// Runs the last three of them on a true 3D wireframe; see make_wireframe().
[[nodiscard]] Stages build_stages(const PseudoWireframe& wireframe,
                                  const StageOptions& options = {});

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/stages.ipp"
#endif
