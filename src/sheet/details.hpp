#pragma once
// Details: parts of a view, drawn again at a larger scale. A person may draw a small feature there
// alone.

#include "sheet/sorted_sheet.hpp"
#include "wm/io/reading.hpp"

namespace wm::io::detail {

/// Finds the place that a detail shows, near the letter of its caption. If it differs from the view
/// there, its lines replace the view's. Returns whether they do.
bool draw_in_detail(const Traces& traces, const SortedSheet& sheet, Reading& reading);

}  // namespace wm::io::detail
