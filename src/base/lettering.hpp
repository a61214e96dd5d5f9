#pragma once
// What the readers share about the lettering of drawings.

#include <string_view>

namespace wm::io::detail {

/// Whether a font of this name has signs in place of letters.
[[nodiscard]] bool is_symbol_font(std::string_view font);

/// The sign that such a font shows for a code: `⌀` for `n` in a GDT font. Otherwise empty.
[[nodiscard]] std::string_view sign_in_font(std::string_view font, unsigned code);

/// The likely length of a line of text whose capitals have this height.
[[nodiscard]] double estimated_width(std::string_view text, double height);

}  // namespace wm::io::detail
