#pragma once
// The checks of edited faces and blocks. Both throw InputError.

#include "wm/virtual_blocks.hpp"

namespace wm::detail {

void validate(const VirtualFaces& faces);
void validate(const VirtualBlocks& blocks, const VirtualFaces& faces);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/face_validation.ipp"
#endif
