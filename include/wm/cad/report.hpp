#pragma once
/// \file
/// Filling an io::Report with curved and turned parts and stock removal. See docs/report.md.

#include <span>

#include "wm/cad/reconstruct.hpp"
#include "wm/cad/removal.hpp"
#include "wm/io/report.hpp"
#include "wm/solve.hpp"

namespace wm::cad {

/// As io::add_solutions(), on any route. `solids` came from `reconstruction`, and `assignments`
/// holds Reconstruction::assignment() for each. This also narrows Report::scope to what the route
/// covers, and for a turned part it lists the features of the first solid.
/// \throws InputError unless there is one assignment for each solid.
/// \throws GeometryError if the kernel gives no mesh for a solid.
void add_solutions(io::Report& report, const Reconstruction& reconstruction,
                   std::span<const Solid> solids, std::span<const Assignment> assignments);

/// As io::add_stages(), with the stages of the route that was taken.
void add_stages(io::Report& report, const Reconstruction& reconstruction);

/// add_solutions() for answers that came from `outcome`, with their assumptions and corrections.
void add_solutions(io::Report& report, const Outcome& outcome, std::span<const Answer> answers);

/// add_stages() for an outcome.
void add_stages(io::Report& report, const Outcome& outcome);

/// Adds the steps of `plan`, which makes `solid`, for the page to play.
/// \throws GeometryError if the kernel gives no mesh for one of them.
void add_machining(io::Report& report, const Solid& solid, const RemovalPlan& plan);

}  // namespace wm::cad
