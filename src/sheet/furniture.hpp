#pragma once
// What a sheet has before anything is drawn on it: its frame, its title block and its tables.

#include <span>

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// The rules of the frame and of the tables that hang on it, and all that lies in their cells or in
/// the margin. Empty unless the frame is beyond doubt: it fills a printed `paper`, or has a
/// lettered table. Rules are among the `edges`; `others` can only lie in cells.
[[nodiscard]] Traces find_furniture(const Traces& edges, const Traces& others,
                                    std::span<const Label> labels, const Box2& paper,
                                    const Tolerances& tolerances);

/// The middle of the box that a text fills.
[[nodiscard]] inline Vec2 middle_of(const Label& label) {
  return label.point + label.width / 2 * label.direction +
         label.height / 2 * left_of(label.direction);
}

}  // namespace wm::io::detail
