#pragma once
/// \file
/// Between wm::Part and the kernel's own solids.

#include <optional>

#include "wm/cad/csg.hpp"
#include "wm/cad/solid.hpp"
#include "wm/part.hpp"

namespace wm::cad {

/// What a KernelSource returns. A program that is linked with wm::cad has no need of it.
[[nodiscard]] const Kernel& kernel();

/// A solid as a Part. `tree` is given for a turned part.
[[nodiscard]] Part part_of(Solid solid, std::optional<CsgTree> tree = std::nullopt);

/// A Part in the kernel's form. Throws as from_polyhedron().
[[nodiscard]] Solid solid_of(const Part& part, const Budget& budget = {});

}  // namespace wm::cad
