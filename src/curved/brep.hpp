#pragma once
// The solid of some blocks, in the kernel's form.

#include <functional>

#include "curved/cells/solid.hpp"

namespace wm::detail::curved {

/// As cad::build_solid(), for blocks that are cells. `inspect` is given the boundary that is used.
[[nodiscard]] cad::Solid solid_on_cells(
    const Arrangement& all, const Assignment& assignment, Fidelity fidelity, const Budget& budget,
    const std::function<void(const Arrangement&)>& inspect = {});

}  // namespace wm::detail::curved
