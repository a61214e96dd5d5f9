#pragma once
// What the readers of files and of sheets share about marks.

#include <string>
#include <string_view>
#include <vector>

#include "wm/detail/core/plane_curve.hpp"
#include "wm/io/sheet.hpp"

namespace wm::io::detail {

using wm::detail::angle_of;
using wm::detail::append;
using wm::detail::as_arc;
using wm::detail::distance_to;
using wm::detail::fit_circle;
using wm::detail::left_of;
using wm::detail::map_onto;
using wm::detail::mapped;
using wm::detail::polyline;
using wm::detail::rough_bounds;
using wm::detail::shapes_of;
using wm::detail::simplest;
using wm::detail::within_turn;

/// Throws an InputError at `file` and `place` if validate() would refuse the shape.
void check_shape(const Shape& shape, const std::string& file, const std::string& place);

/// The entry called `what`, which is added if there is none.
SetAside& entry_for(std::vector<SetAside>& list, std::string_view what);

/// `text (2), dimensions (5)`.
[[nodiscard]] std::string listed(const std::vector<SetAside>& list);

}  // namespace wm::io::detail
