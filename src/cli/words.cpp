#include "cli/words.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace wm::cli {

std::string counted(const std::string& count, std::string_view noun) {
  return count + " " + std::string(noun) + (count == "1" ? "" : "s");
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return counted(std::to_string(count), noun);
}

std::string figure(double value) {
  std::array<char, 32> text{};
  const int digits =
      std::abs(value) < 1e6 ? 6 : static_cast<int>(std::min(std::log10(std::abs(value)) + 1, 15.0));
  // Adding zero turns -0 into 0.
  return {
      text.data(),
      std::to_chars(text.begin(), text.end(), value + 0.0, std::chars_format::general, digits).ptr};
}

std::string figure(const Vec3& point) {
  return "(" + joined({figure(point.x()), figure(point.y()), figure(point.z())}) + ")";
}

std::string quantity(double value, Unit unit, int power) {
  if (unit == Unit::unknown) return figure(value);
  return figure(value) + " " + std::string(symbol(unit)) +
         (power == 1 ? "" : "^" + std::to_string(power));
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string result;
  std::size_t following = 0;  // The bytes that the current character of UTF-8 still has.
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const bool continues = following > 0 && (byte & 0xc0) == 0x80;
    following = continues      ? following - 1
                : byte >= 0xf0 ? 3
                : byte >= 0xe0 ? 2
                : byte >= 0xc0 ? 1
                               : 0;
    // Terminals also obey U+0080 to U+009F, as UTF-8 or as single bytes.
    const bool upper = byte >= 0x80 && byte < 0xa0 && (!continues || text[i - 1] == '\xc2');
    if (upper && continues) result.pop_back();
    result += upper || (byte < ' ' && byte != '\n') || byte == 0x7f ? '?' : text[i];
  }
  return result;
}

std::string lowered(std::string text) {
  for (char& letter : text) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return text;
}

}  // namespace wm::cli
