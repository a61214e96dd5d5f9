#pragma once
// What the text under a view says of it.

#include <string>
#include <string_view>

namespace wm::io::detail {

/// Whether the text is a letter that names a view or a cut: `A`, `AA` or `A1`.
[[nodiscard]] bool is_view_letter(std::string_view text);

/// The letter of a caption such as `SECTION A-A`; empty for other text.
[[nodiscard]] std::string letter_of_caption(std::string_view text);

/// Whether the caption is that of a view outside the projection: `DETAIL B`, `C (5:1)`, `VIEW D`.
[[nodiscard]] bool is_caption_of_detail(std::string_view text);

}  // namespace wm::io::detail
