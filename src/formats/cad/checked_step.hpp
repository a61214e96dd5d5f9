#pragma once
// STEP that is known to read back. A reader mends and rebuilds curved faces in its own way, and can
// fail at a sliver.

#include <string>

#include "kernel/known_faces.hpp"
#include "wm/cad/solid.hpp"

namespace wm::cad::detail {

/// As format_step(). Once some faces have been `read_back`, only the others are, and are added.
/// \throws GeometryError if the result does not read back as a valid solid.
[[nodiscard]] std::string format_checked_step(const Solid& solid, const std::string& name,
                                              KnownFaces& read_back);

}  // namespace wm::cad::detail
