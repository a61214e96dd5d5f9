#pragma once

#include "wm/solid.hpp"

namespace wm::cad::detail {

/// The same point set in the form that CAD programs accept: every edge has two faces, pieces share
/// nothing, and no loop passes a vertex twice. Where `solid` touches itself, edges and vertices of
/// the result coincide.
[[nodiscard]] wm::Solid separate_contacts(const wm::Solid& solid);

}  // namespace wm::cad::detail
