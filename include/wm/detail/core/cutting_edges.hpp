#pragma once

#include "wm/virtual_faces.hpp"

namespace wm::detail {

/// Divides faces wherever another face or edge meets their interior, so that afterwards faces meet
/// only along edges. Every line of division that is no wireframe edge becomes a cutting edge.
void cut_faces(VirtualFaces& faces, const Budget& budget);

/// \throws InputError if something clearly passes through the interior of a face.
void require_uncut(const VirtualFaces& faces, const Budget& budget);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/cutting_edges.ipp"
#endif
