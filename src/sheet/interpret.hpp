#pragma once
// The options that hold for every drawing, whether or not it comes on a sheet.

#include "wm/io/read_options.hpp"

namespace wm::io::detail {

/// Throws an InputError for options that make no sense.
void check_options(const ReadOptions& options);

/// Takes back the claim that the visible lines are visible.
void unstate_visible(Drawing& drawing);

}  // namespace wm::io::detail
