#pragma once
/// \file
/// Settings of the geometric stages.

#include "wm/budget.hpp"

namespace wm {

/// The rules that remove ghosts: candidates that no solution can contain. They change the speed
/// and never the solutions; switch one off to see what it removes. docs/method.md has the proofs.
struct Pruning {
  bool loose_ends = true;     ///< An edge can end only where three non-coplanar edges meet.
  bool bare_edges = true;     ///< An edge needs faces in two planes.
  bool pierced_faces = true;  ///< A face cannot be pierced by a certain edge.

  /// Every rule switched off.
  [[nodiscard]] static constexpr Pruning none() { return {false, false, false}; }
};

/// What the functions from build_skeleton() to build_problem() accept.
struct StageOptions {
  Pruning pruning;  ///< Which ghosts to remove.
  Budget budget;    ///< A stage throws Interrupted when this runs out.
};

}  // namespace wm
