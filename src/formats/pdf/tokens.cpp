#include "formats/pdf/tokens.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace wm::io::detail {
namespace {

// No operator takes more, and a stream of nothing but operands must not fill the memory.
constexpr std::size_t most_operands = 1 << 17;

bool is_pdf_space(char c) {
  return c == ' ' || c == '\n' || c == '\r' || c == '\t' || c == '\f' || c == '\0';
}

bool ends_word(char c) {
  return is_pdf_space(c) || std::string_view("()<>[]{}/%").find(c) != std::string_view::npos;
}

int hex_digit(char c) {
  int value = -1;
  std::from_chars(&c, &c + 1, value, 16);
  return value;
}

// As viewers do, takes what can be read of `--3` or `4.5.6`.
double number_in(std::string_view word) {
  const std::size_t digits = std::min(word.find_first_not_of("+-"), word.size());
  double value = 0;
  std::from_chars(word.data() + digits, word.data() + word.size(), value);
  constexpr double largest = 1e12;
  if (!(value <= largest)) value = largest;
  return word.starts_with('-') ? -value : value;
}

}  // namespace

std::string_view PdfTokens::next(std::vector<PdfOperand>& operands) {
  using Kind = PdfOperand::Kind;
  operands.clear();
  while (!rest_.empty()) {
    if (operands.size() > most_operands) operands.clear();
    const char c = rest_[0];
    if (!ends_word(c)) {
      const std::string_view word = take_word();
      if (std::string_view("+-.0123456789").find(c) != std::string_view::npos) {
        operands.push_back({Kind::number, number_in(word)});
      } else if (word == "true" || word == "false" || word == "null") {
        operands.push_back({Kind::name, 0, std::string(word)});
      } else {
        return word;
      }
      continue;
    }
    const bool doubled = rest_.starts_with("<<") || rest_.starts_with(">>");
    rest_.remove_prefix(doubled ? 2 : 1);
    if (c == '[' || c == ']' || doubled) {
      operands.push_back({c == '[' || c == '<' ? Kind::open : Kind::close});
    } else if (c == '/') {
      operands.push_back({Kind::name, 0, take_name()});
    } else if (c == '(' || c == '<') {
      operands.push_back({Kind::string, 0, c == '(' ? take_literal_string() : take_hex_string()});
    } else if (c == '%') {
      rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
    }
  }
  return {};
}

// The data end at an `EI` between spaces that plain text follows.
void PdfTokens::skip_inline_image() {
  const auto is_plain = [](char c) {
    return (c >= ' ' && c <= '~') || (is_pdf_space(c) && c != '\0');
  };
  constexpr std::size_t look_ahead = 10;
  for (std::size_t at = rest_.find("EI", 1); at != rest_.npos; at = rest_.find("EI", at + 1)) {
    const std::string_view after = rest_.substr(at + 2, look_ahead);
    if ((is_pdf_space(rest_[at - 1]) || rest_[at - 1] == '>') &&
        (after.empty() || is_pdf_space(after[0])) && std::ranges::all_of(after, is_plain)) {
      rest_.remove_prefix(at + 2);
      return;
    }
  }
  rest_ = {};
}

std::string_view PdfTokens::take_word() {
  const std::string_view word(rest_.begin(), std::ranges::find_if(rest_, ends_word));
  rest_.remove_prefix(word.size());
  return word;
}

std::string PdfTokens::take_name() {
  const std::string_view word = take_word();
  std::string name;
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (word[i] == '#' && i + 2 < word.size() && hex_digit(word[i + 1]) >= 0 &&
        hex_digit(word[i + 2]) >= 0) {
      name += static_cast<char>(16 * hex_digit(word[i + 1]) + hex_digit(word[i + 2]));
      i += 2;
    } else {
      name += word[i];
    }
  }
  return name;
}

std::string PdfTokens::take_literal_string() {
  std::string bytes;
  for (std::size_t depth = 1; !rest_.empty();) {
    const char c = rest_[0];
    rest_.remove_prefix(1);
    if (c == '(') ++depth;
    if (c == ')' && --depth == 0) break;
    if (c != '\\' || rest_.empty()) {
      bytes += c;
      continue;
    }
    unsigned octal = 0;
    const std::string_view digits = rest_.substr(0, 3);
    const char* const stop =
        std::from_chars(digits.data(), digits.data() + digits.size(), octal, 8).ptr;
    if (stop != digits.data()) {
      bytes += static_cast<char>(octal);
      rest_.remove_prefix(static_cast<std::size_t>(stop - digits.data()));
      continue;
    }
    const std::size_t escape = std::string_view("nrtbf").find(rest_[0]);
    if (escape != std::string_view::npos) {
      bytes += std::string_view("\n\r\t\b\f")[escape];
    } else if (rest_[0] != '\r' && rest_[0] != '\n') {
      bytes += rest_[0];
    }
    rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
  }
  return bytes;
}

std::string PdfTokens::take_hex_string() {
  const std::string_view digits = rest_.substr(0, rest_.find('>'));
  rest_.remove_prefix(std::min(digits.size() + 1, rest_.size()));
  std::string bytes;
  bool high = true;
  for (const char c : digits) {
    const int digit = hex_digit(c);
    if (digit < 0) continue;
    if (high) {
      bytes += static_cast<char>(16 * digit);
    } else {
      bytes.back() = static_cast<char>(bytes.back() | digit);
    }
    high = !high;
  }
  return bytes;
}

}  // namespace wm::io::detail
