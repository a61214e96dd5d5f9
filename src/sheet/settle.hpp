#pragma once
// What each view of an aligned drawing shows: the user's word, and else the geometry's.

#include "wm/io/reading.hpp"

namespace wm::io::detail {

/// Gives each hatched view that has no cutting plane the one that agrees best with the other views,
/// and applies ReadOptions::sections and ReadOptions::hidden_lines. A section that has no hidden
/// line, and whose plane is found here, is taken to omit them.
/// \throws InputError for a rule that names no view, or a plane that misses the part.
void settle_views(Reading& reading, const ReadOptions& options);

/// Gives a view alone the centre line that was left out of it, if it is the side of a turned part:
/// symmetric, and with a shoulder that runs across the axis.
void assume_axis(Reading& reading);

/// Whether any line of the view is drawn hidden.
[[nodiscard]] bool has_hidden_lines(const View& view);

}  // namespace wm::io::detail
