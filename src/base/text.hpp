#pragma once
// Text as people save it. Nothing here depends on the locale of the process.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wm/geometry.hpp"

namespace wm::io::detail {

/// The text without white space at either end.
[[nodiscard]] std::string_view trim(std::string_view text);

/// The text with its ASCII letters in lower case.
[[nodiscard]] std::string lower(std::string_view text);

/// Whether the name matches, ignoring ASCII case; `*` in the pattern stands for any run of letters.
[[nodiscard]] bool matches(std::string_view pattern, std::string_view name);

/// The number that is the whole of the trimmed text. It may be infinite or not a number.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// The shortest text that reads back as exactly this number.
[[nodiscard]] std::string exact(double value);

/// The number to six digits, or as many as are asked for.
[[nodiscard]] std::string rounded(double value, int digits = 6);

/// `(x, y)`, for messages.
[[nodiscard]] std::string rounded(const Vec2& point);

/// A short, printable, quoted excerpt of the user's text, for messages.
[[nodiscard]] std::string excerpt(std::string_view text);

/// `1 line` or `3 lines`.
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

/// The items that are not empty, with the separator between them.
[[nodiscard]] std::string joined(const std::vector<std::string>& items,
                                 std::string_view separator = ", ");

/// Whether the bytes are well-formed UTF-8.
[[nodiscard]] bool is_utf8(std::string_view bytes);

/// The bytes, which are in an encoding that iconv knows, as UTF-8. What does not decode becomes
/// U+FFFD.
[[nodiscard]] std::string to_utf8(std::string_view bytes, const std::string& encoding);

/// Whether the bytes are UTF-16 or UTF-32, by their byte-order mark or by their zero bytes.
[[nodiscard]] bool is_wide(std::string_view bytes);

/// The bytes as UTF-8 without a byte-order mark. They may be UTF-8, 16 or 32, or else are taken
/// for Windows-1252.
[[nodiscard]] std::string decode_text(std::string_view bytes);

/// Takes the next line off `text`, without its LF, CR LF, CR CR LF or CR.
std::string_view take_line(std::string_view& text);

}  // namespace wm::io::detail
