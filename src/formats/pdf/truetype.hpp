#pragma once
// The character map of an embedded TrueType font, for the text that names glyphs by number alone.

#include <map>
#include <string_view>

namespace wm::io::detail {

/// The lowest character code of each glyph. What is damaged or missing in the font is left out.
[[nodiscard]] std::map<unsigned, unsigned> letters_of_glyphs(std::string_view font);

}  // namespace wm::io::detail
