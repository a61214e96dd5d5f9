#include "base/lettering.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace wm::io::detail {
namespace {

using FontSign = std::pair<unsigned, std::string_view>;

// The fonts for geometric tolerances of AutoCAD, Inventor and others agree on these.
constexpr std::array<FontSign, 6> gdt_signs{
    {{'n', "⌀"}, {'v', "⌴"}, {'w', "⌵"}, {'x', "↧"}, {'o', "□"}, {'`', "±"}}};
constexpr std::array<FontSign, 6> symbol_signs{
    {{0xC6, "⌀"}, {'f', "⌀"}, {'F', "⌀"}, {0xB0, "°"}, {0xB1, "±"}, {0xB4, "×"}}};

}  // namespace

bool is_symbol_font(std::string_view font) {
  const std::string_view name = font.substr(font.find('+') + 1);  // A subset has a prefix.
  return matches("*gdt*", name) || matches("symbol*", name);
}

std::string_view sign_in_font(std::string_view font, unsigned code) {
  if (!is_symbol_font(font)) return {};
  const auto& signs = matches("*gdt*", font) ? gdt_signs : symbol_signs;
  const auto* sign = std::ranges::find(signs, code, &FontSign::first);
  return sign == signs.end() ? std::string_view() : sign->second;
}

double estimated_width(std::string_view text, double height) {
  constexpr double letter_width = 0.8;  // Of the height, in ISO 3098 and in Arial alike.
  const auto letters = std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
  return letter_width * height * static_cast<double>(letters);
}

}  // namespace wm::io::detail
