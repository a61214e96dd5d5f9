#pragma once

#include <vector>

#include "wm/detail/core/polygons.hpp"
#include "wm/virtual_faces.hpp"

namespace wm::detail {

/// A point where the boundary of one face meets the plane of another: a vertex, or else the place
/// where `edge` passes through the plane of `graph`.
struct Landmark {
  Index vertex = no_index;
  EdgeId edge;
  SurfaceId graph;
};

/// A stretch along which something meets the interior of `face`. Both ends are the same vertex
/// where it only touches.
struct Cut {
  FaceId face;
  Landmark from;
  Landmark to;
};

/// The illegal intersections of both types (Midha 1991, section 4.3), ordered by face. Something
/// counts as passing through a plane when it reaches more than `margin` beyond it.
std::vector<Cut> find_cuts(const VirtualFaces& faces, Tolerance margin, const Budget& budget);

/// For each face, whether a certain edge passes through its interior.
std::vector<bool> find_pierced_faces(const VirtualFaces& faces, const Budget& budget);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/face_crossings.ipp"
#endif
