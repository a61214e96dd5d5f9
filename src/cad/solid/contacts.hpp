#pragma once

#include "wm/solid.hpp"

namespace wm::cad::detail {

/// The same point set as a topological manifold: every edge has two faces, the faces at a vertex
/// form one fan, and no loop passes a vertex twice. Where `solid` touches itself, edges and
/// vertices of the result coincide.
[[nodiscard]] wm::Solid separate_contacts(const wm::Solid& solid);

}  // namespace wm::cad::detail
