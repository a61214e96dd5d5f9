#pragma once
// The boundary of a union of blocks: facets merged into faces, and links into edges.

#include <vector>

#include "curved/arrangement.hpp"
#include "wm/search/assignment.hpp"

namespace wm::detail::curved {

/// Where the solid touches itself along a line, each side has an edge of its own.
struct Boundary {
  /// An edge in a loop.
  struct Use {
    Dart dart;     ///< Its link is a position in `edges`.
    double t = 0;  ///< A parameter of the edge,
    Vec2 uv;       ///< and that point's coordinates in the face.
  };
  struct Face {
    Index surface = 0;
    bool reversed = false;                ///< Whether the surface's normal points into the solid.
    std::vector<std::vector<Use>> loops;  ///< With the face on their left, as for a facet.
    Index shell = 0;                      ///< The same number for faces that edges connect.
    Index piece = 0;                      ///< The same number for faces of one piece of material.
  };

  std::vector<Link> edges;  ///< Between the vertices of the arrangement.
  std::vector<Face> faces;
};

[[nodiscard]] Boundary boundary_of(const Arrangement& arrangement, const Assignment& assignment);

}  // namespace wm::detail::curved
