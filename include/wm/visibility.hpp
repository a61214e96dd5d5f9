#pragma once
/// \file
/// What a drawn line says about the edge that it shows.

namespace wm {

/// Where lines of different kinds overlap, the kind that comes first here holds.
enum class Visibility {
  visible,   ///< The first point of the solid on the sight line lies on an edge.
  hidden,    ///< An edge lies on the sight line, behind material.
  unstated,  ///< An edge lies on the sight line, visible or not.
};

}  // namespace wm
