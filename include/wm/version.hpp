#pragma once
/// \file
/// The release that these headers belong to.

#include <string_view>

namespace wm {

/// `major.minor.patch`. The build reads it from this line.
inline constexpr std::string_view version = "1.1.0";

}  // namespace wm
