#pragma once
/// \file
/// What to add to a drawing that several solids fit.

#include <optional>
#include <string>

#include "wm/part.hpp"

namespace wm {

/// A view that a drawing lacks.
struct FurtherView {
  View view;  ///< Its frame and what it shows, without lines: see project_like().
  std::string
      description;  ///< `a view from the right`, `a section at y = 20, seen from the front`.
};

/// The plainest view in which two solutions of `drawing` look different: a standard view, hidden
/// lines in a view that omits them, a full section, or else a view from a corner. Nothing if none
/// of those shows a difference.
/// \throws GeometryError if the kernel fails; Interrupted if the budget runs out.
[[nodiscard]] std::optional<FurtherView> tell_apart(const Part& one, const Part& other,
                                                    const Drawing& drawing,
                                                    const Budget& budget = {});

}  // namespace wm
