#pragma once
// The half-profile as a DecisionProblem. Each region, turned about the axis, is a block; each line
// is a face; each point where lines meet is a circular edge.

#include <cstddef>
#include <vector>

#include "turned/half_profile.hpp"
#include "wm/search/assignment.hpp"
#include "wm/search/decision_problem.hpp"

namespace wm::cad::turned {

struct ProfileBlocks {
  /// The circle of a node. Neither edge is valid where no face reaches the node.
  struct Circle {
    EdgeId edge;    ///< Exists where two surfaces meet, or where one turns back.
    EdgeId corner;  ///< Exists where they meet at an angle, so that the drawing must show it.
  };

  HalfProfile profile;
  DecisionProblem problem;                   ///< Without any demand of the drawing.
  std::vector<BlockId> blocks;               ///< Of each cell.
  std::vector<EdgeId> silhouettes;           ///< Of each run; not valid if it divides nothing.
  std::vector<std::vector<Circle>> circles;  ///< As HalfProfile::stations.

  /// The cells of the solid blocks.
  [[nodiscard]] Cells cells_of(const Assignment& assignment) const;
};

[[nodiscard]] ProfileBlocks build_profile_blocks(HalfProfile profile, Tolerance tolerance);

}  // namespace wm::cad::turned
