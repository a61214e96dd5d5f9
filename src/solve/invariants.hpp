#pragma once
// What every route promises to the search. As those of wm/detail/core/invariants.hpp, these throw
// BrokenInvariant, and only if assertions are enabled.

#include "solve/solid_list.hpp"

namespace wm::detail {

/// Faces lie between blocks, rings close around their edges, and the curved blocks, if there are
/// any, are those of the problem.
void assert_topology(const SolidList& list);

/// A solid has a volume and, if it is given as a solution of the search, meets every demand.
void assert_answer(const Answer& answer, const SolidList& list);

}  // namespace wm::detail
