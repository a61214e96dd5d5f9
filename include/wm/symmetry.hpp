#pragma once
/// \file
/// The motions and reflections that leave a drawing as it is.

#include <vector>

#include "wm/search/options.hpp"
#include "wm/stages.hpp"

namespace wm {

/// An isometry of space that takes each view to a view, and so each solution to a solution.
struct Symmetry {
  Eigen::Isometry3d isometry = Eigen::Isometry3d::Identity();  ///< What it does to points.
  search::BlockPermutation blocks;                             ///< What it does to blocks.
};

/// The symmetry group of the drawing, or of the 3D wireframe, the identity first. A view that
/// states visibility must keep its viewer's side, since what is hidden from the front need not be
/// from behind. Without finite blocks there is nothing to move, and only the identity is given.
/// \throws InputError if the stages do not belong together.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] std::vector<Symmetry> find_symmetries(const Stages& stages,
                                                    const Budget& budget = {});

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/solve/symmetry.ipp"
#endif
