#include "formats/pdf/font.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/lettering.hpp"
#include "base/text.hpp"
#include "formats/pdf/tokens.hpp"
#include "formats/pdf/truetype.hpp"

namespace wm::io::detail {
namespace {

constexpr std::string_view unknown_glyph = "\uFFFD";
constexpr unsigned last_code = 0xFFFF;

// The width of a digit in Helvetica, for the standard fonts, which need not state theirs.
constexpr double usual_width = 556;

unsigned code_of(std::string_view bytes) {
  unsigned code = 0;
  for (const char c : bytes.substr(0, 2)) code = code << 8 | static_cast<unsigned char>(c);
  return code;
}

unsigned code_of(const PdfObject& number) {
  return static_cast<unsigned>(std::clamp<double>(number.number(), 0, last_code));
}

std::string utf16_of(unsigned letter) {
  return {static_cast<char>(letter >> 8), static_cast<char>(letter)};
}

std::string utf8_of(unsigned letter) {
  return letter < 0x80 ? std::string(1, static_cast<char>(letter))
                       : to_utf8(utf16_of(letter), "UTF-16BE");
}

template <class Map>
auto run_at(const Map& runs, unsigned code) {
  const auto after = runs.upper_bound(code);
  return after != runs.begin() && code <= std::prev(after)->second.first ? std::prev(after)
                                                                         : runs.end();
}

// Adobe's names for the glyphs that figures and notes use.
std::string glyph_named(std::string_view name) {
  constexpr std::array<std::string_view, 10> digits{"zero", "one", "two",   "three", "four",
                                                    "five", "six", "seven", "eight", "nine"};
  constexpr std::array<std::pair<std::string_view, std::string_view>, 25> signs{
      {{"space", " "},      {"period", "."},      {"comma", ","},        {"colon", ":"},
       {"semicolon", ";"},  {"hyphen", "-"},      {"minus", "-"},        {"endash", "-"},
       {"plus", "+"},       {"equal", "="},       {"slash", "/"},        {"parenleft", "("},
       {"parenright", ")"}, {"bracketleft", "["}, {"bracketright", "]"}, {"quotedbl", "\""},
       {"numbersign", "#"}, {"underscore", "_"},  {"degree", "°"},       {"plusminus", "±"},
       {"multiply", "×"},   {"Oslash", "Ø"},      {"oslash", "ø"},       {"emptyset", "∅"},
       {"diameter", "⌀"}}};
  name = name.substr(0, name.find('.'));
  if (name.size() == 1) return std::string(name);
  if (const auto* digit = std::ranges::find(digits, name); digit != digits.end()) {
    return std::to_string(digit - digits.begin());
  }
  for (const auto& [known, text] : signs) {
    if (known == name) return std::string(text);
  }
  unsigned letter = 0;
  if (name.starts_with("uni") && name.size() == 7)
    std::from_chars(name.data() + 3, name.data() + 7, letter, 16);
  return letter != 0 ? utf8_of(letter) : std::string(unknown_glyph);
}

}  // namespace

PdfFont::PdfFont(const PdfObject& font) : name_(font["BaseFont"].name()) {
  const PdfObject encoding = font["Encoding"];
  encoding_ = encoding.name() + encoding["BaseEncoding"].name();
  const std::vector<PdfObject> descendants = font["DescendantFonts"].items();
  two_bytes_ = !descendants.empty();
  const PdfObject descriptor = (two_bytes_ ? descendants[0] : font)["FontDescriptor"];
  const double stated = descriptor["CapHeight"].number() * width_unit_;
  if (stated > 0.55 && stated < 0.85) cap_height_ = stated;  // Many writers put any number there.
  if (two_bytes_) {
    default_width_ = descendants[0]["DW"].number(1000);
    read_cid_widths(descendants[0]["W"]);
  } else {
    unsigned code = code_of(font["FirstChar"]);
    for (const double width : font["Widths"].numbers()) {
      widths_[code] = {code, width};
      ++code;
    }
    default_width_ = widths_.empty() ? usual_width : descriptor["MissingWidth"].number();
    read_differences(encoding["Differences"]);
  }
  if (const std::vector<double> matrix = font["FontMatrix"].numbers(); !matrix.empty())
    width_unit_ = matrix[0];
  read_to_unicode(font["ToUnicode"].data());
  if (two_bytes_ && unicode_.empty() && !descendants[0]["CIDToGIDMap"].is_stream() &&
      !matches("Uni*", encoding_)) {
    for (const auto& [glyph, letter] : letters_of_glyphs(descriptor["FontFile2"].data()))
      unicode_[glyph] = {glyph, utf16_of(letter)};
  }
}

void PdfFont::read_to_unicode(const std::string& cmap) {
  PdfTokens tokens(cmap);
  std::vector<PdfOperand> operands;
  for (std::string_view word = tokens.next(operands); !word.empty(); word = tokens.next(operands)) {
    for (std::size_t i = 0; word == "endbfchar" && i + 1 < operands.size(); i += 2) {
      unicode_[code_of(operands[i].text)] = {code_of(operands[i].text), operands[i + 1].text};
    }
    for (std::size_t i = 0; word == "endbfrange" && i + 2 < operands.size(); ++i) {
      unsigned code = code_of(operands[i].text);
      i += 2;
      if (operands[i].kind != PdfOperand::Kind::open) {
        unicode_[code] = {code_of(operands[i - 1].text), operands[i].text};
        continue;
      }
      for (++i; i < operands.size() && operands[i].kind == PdfOperand::Kind::string; ++i, ++code) {
        unicode_[code] = {code, operands[i].text};
      }
    }
  }
}

void PdfFont::read_differences(const PdfObject& differences) {
  unsigned code = 0;
  for (const PdfObject& item : differences.items()) {
    if (const std::string name = item.name(); name.empty()) {
      code = code_of(item);
    } else {
      differences_[code++] = glyph_named(name);
    }
  }
}

// Each entry is `first [widths]` or `first last width`.
void PdfFont::read_cid_widths(const PdfObject& widths) {
  const std::vector<PdfObject> items = widths.items();
  for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
    unsigned code = code_of(items[i]);
    if (items[i + 1].is_array()) {
      for (const double width : items[i + 1].numbers()) {
        widths_[code] = {code, width};
        ++code;
      }
    } else if (i + 2 < items.size()) {
      widths_[code] = {code_of(items[i + 1]), items[i + 2].number()};
      ++i;
    }
  }
}

std::string PdfFont::text_of(unsigned code) const {
  unsigned letter = code;
  if (const auto run = run_at(unicode_, code); run != unicode_.end()) {
    constexpr std::size_t longest_ligature = 16;
    const std::string& first = run->second.second;
    if (first.size() > 2) return to_utf8(first.substr(0, longest_ligature), "UTF-16BE");
    letter = code_of(first) + code - run->first;
  } else if (const auto named = differences_.find(code); named != differences_.end()) {
    if (named->second.size() != 1) return named->second;
    letter = static_cast<unsigned char>(named->second[0]);
  } else if (two_bytes_ && !matches("Uni*", encoding_)) {
    // The code is a glyph's number. Most TrueType fonts start with ASCII, in the Macintosh order.
    constexpr unsigned space_glyph = 3;
    letter = code + ' ' - space_glyph;
    if (code < space_glyph || letter > '~') return std::string(unknown_glyph);
  } else if (!two_bytes_ && code >= 0x80 && !is_symbol_font(name_)) {
    return to_utf8(std::string(1, static_cast<char>(code)),
                   encoding_ == "MacRomanEncoding" ? "MACINTOSH" : "CP1252");
  }
  // Windows puts the codes of a symbol font into this private range.
  if (letter >> 8 == 0xF0) letter &= 0xFF;
  if (const std::string_view sign = sign_in_font(name_, letter); !sign.empty())
    return std::string(sign);
  return letter < ' ' ? " " : utf8_of(letter);
}

PdfFont::Glyph PdfFont::take(std::string_view& bytes) const {
  const std::string_view own = bytes.substr(0, two_bytes_ ? 2 : 1);
  bytes.remove_prefix(own.size());
  const unsigned code = code_of(own);
  const auto run = run_at(widths_, code);
  return {text_of(code), (run == widths_.end() ? default_width_ : run->second.second) * width_unit_,
          own == " "};
}

}  // namespace wm::io::detail
