#pragma once
// The syntax of CSS, and the values that bear on lines.

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "wm/geometry.hpp"

namespace wm::io::detail {

using Properties = std::map<std::string, std::string, std::less<>>;

[[nodiscard]] std::string without_comments(std::string_view css);

/// The length of the text before the first of the `stops` that is in no string and no bracket.
[[nodiscard]] std::size_t span_until(std::string_view css, std::string_view stops);

/// Takes that much off the text, and the stop too.
std::string_view take_until(std::string_view& css, std::string_view stops);

/// Takes a name off the text, and resolves its escapes. Empty if none starts there.
std::string take_name(std::string_view& css);

/// The trimmed text without the quotes around it, if it has any.
[[nodiscard]] std::string_view unquoted(std::string_view css);

/// The value with each `var()` replaced. None if one has neither a value nor a fallback.
[[nodiscard]] std::optional<std::string> with_variables(std::string_view value,
                                                        const Properties& variables);

/// Whether a list of media queries holds for a light screen of this size in pixels. None if it
/// asks about something else.
[[nodiscard]] std::optional<bool> media_hold(std::string_view queries, const Vec2& size);

/// As much of a colour as tells whether it shows.
struct CssColour {
  double alpha = 1;
  bool white = false;
  bool black = false;
};

[[nodiscard]] CssColour parse_colour(std::string_view value);

/// A number or a percentage, from 0 to 1. Anything else is 1.
[[nodiscard]] double parse_opacity(std::string_view value);

}  // namespace wm::io::detail
