#pragma once
/// \file
/// The forward direction: from a solid to its views, and whether it fits a drawing.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "wm/budget.hpp"
#include "wm/drawing.hpp"
#include "wm/mismatch.hpp"
#include "wm/solid.hpp"

namespace wm {

/// The view of a solid in one frame, with visible and hidden lines.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] View project(const Solid& solid, const Frame& frame, std::string name,
                           const Budget& budget = {});

/// The drawing of a solid in the named standard views.
/// \throws InputError for a name that standard_frame() does not know.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] Drawing project(const Solid& solid,
                              const std::vector<std::string>& views = {"front", "top", "right"},
                              const Budget& budget = {});

/// `pattern` with the lines and hatches that a solid gives in place of its own: without hidden
/// lines, in section or in part, if the pattern says so.
/// \throws InputError if validate() does.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] View project_like(const Solid& solid, const View& pattern, const Budget& budget = {});

/// The same for every view of a drawing.
[[nodiscard]] Drawing project_like(const Solid& solid, const Drawing& pattern,
                                   const Budget& budget = {});

/// Every place where the views of `solid` differ from `drawing`. Empty when it is a solution.
/// Each view is held to what it says that it shows. Hatches count only in a view with cutting
/// planes, and such a view without any says nothing of hatching.
/// \throws InputError if validate() does.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] std::vector<Mismatch> check(const Solid& solid, const Drawing& drawing,
                                          const Budget& budget = {});

/// A sentence such as `front view, (0, 5) to (10, 5): drawn hidden, but the solid has no edge`.
[[nodiscard]] std::string describe(const Mismatch& mismatch, const Drawing& drawing);

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/projection.ipp"
#endif
