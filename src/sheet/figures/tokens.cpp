#include "sheet/figures/tokens.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.hpp"

namespace wm::io::detail::figures {
namespace {

// No figure or note is longer, nor has a number more digits.
constexpr std::size_t most_tokens = 200;
constexpr std::size_t most_digits = 12;

struct Spelling {
  std::string_view text;
  Sign sign = Sign::none;
};

// These need no space around them. A spelling comes before any that it starts with.
constexpr auto sign_spellings = std::to_array<Spelling>(
    {{"⌀", Sign::diameter},    {"Ø", Sign::diameter},       {"ø", Sign::diameter},
     {"∅", Sign::diameter},    {"Φ", Sign::diameter},       {"φ", Sign::diameter},
     {"ϕ", Sign::diameter},    {"%%c", Sign::diameter},     {"↧", Sign::depth},
     {"▼", Sign::depth},       {"↓", Sign::depth},          {"深度", Sign::depth},
     {"深さ", Sign::depth},    {"深", Sign::depth},         {"⌴", Sign::counterbore},
     {"⊔", Sign::counterbore}, {"沉孔", Sign::counterbore}, {"⌵", Sign::countersink},
     {"∨", Sign::countersink}, {"完全贯穿", Sign::through}, {"贯穿", Sign::through},
     {"通孔", Sign::through},  {"貫通", Sign::through},     {"×", Sign::times},
     {"*", Sign::times},       {"°", Sign::degree},         {"º", Sign::degree},
     {"%%d", Sign::degree},    {"±", Sign::plus},           {"%%p", Sign::plus},
     {"+", Sign::plus},        {"-", Sign::minus},          {"−", Sign::minus},
     {"–", Sign::minus},       {"/", Sign::slash},          {":", Sign::colon},
     {"：", Sign::colon},      {"=", Sign::equals},         {"#", Sign::hash},
     {"(", Sign::open},        {")", Sign::close}});

constexpr auto sign_words = std::to_array<Spelling>(
    {{"dia diam diameter", Sign::diameter},
     {"deep dp depth tief tiefe prof", Sign::depth},
     {"cbore cb counterbore sf spotface", Sign::counterbore},
     {"csk csink countersink", Sign::countersink},
     {"thru through thruall durch durchgehend passante traversant", Sign::through},
     {"x", Sign::times}});

bool is_digit(std::string_view text, std::size_t at) {
  return at < text.size() && text[at] >= '0' && text[at] <= '9';
}

const Spelling* sign_at(std::string_view text) {
  const auto* found = std::ranges::find_if(
      sign_spellings, [&](const Spelling& spelling) { return text.starts_with(spelling.text); });
  return found == sign_spellings.end() ? nullptr : found;
}

bool starts_with_letter(std::string_view text) {
  if (text.empty() || sign_at(text) != nullptr) return false;
  return (text[0] >= 'a' && text[0] <= 'z') || static_cast<unsigned char>(text[0]) > 0x7F;
}

std::size_t read_number(std::string_view text, Token& token) {
  std::size_t end = 0;
  while (is_digit(text, end)) ++end;
  std::size_t decimals = 0;
  if (is_digit(text, end + 1) && (text[end] == '.' || text[end] == ',')) {
    for (++end; is_digit(text, end); ++end) ++decimals;
  }
  token.text = text.substr(0, end);
  token.sign = end > most_digits ? Sign::word : Sign::number;
  if (token.sign == Sign::word) return end;
  std::string plain = "0" + token.text;
  std::ranges::replace(plain, ',', '.');
  token.number = {parse_number(plain).value_or(0), std::pow(10.0, -static_cast<double>(decimals))};
  return end;
}

std::size_t read_word(std::string_view text, Token& token) {
  // `4XM3` has two words.
  const bool times = text.starts_with("xm") && is_digit(text, 2);
  std::size_t end = 0;
  do {
    if (text[end] != '\'') token.text += text[end];
    ++end;
  } while (!times &&
           (starts_with_letter(text.substr(end)) ||
            (text.substr(end).starts_with('\'') && starts_with_letter(text.substr(end + 1)))));
  const auto* known = std::ranges::find_if(
      sign_words, [&](const Spelling& words) { return is_among(token.text, words.text); });
  token.sign = known == sign_words.end() ? Sign::word : known->sign;
  return end;
}

}  // namespace

std::vector<Token> tokens_of(std::string_view text) {
  const std::string lowered = lower(text);
  std::vector<Token> tokens;
  bool spaced = false;
  for (std::string_view rest = lowered; !rest.empty() && tokens.size() < most_tokens;) {
    Token token{.spaced = spaced};
    std::size_t length = 1;
    if (is_digit(rest, 0) || (rest[0] == '.' && is_digit(rest, 1))) {
      length = read_number(rest, token);
    } else if (const Spelling* spelling = sign_at(rest)) {
      token.sign = spelling->sign;
      token.text = spelling->text;
      length = spelling->text.size();
    } else if (starts_with_letter(rest)) {
      length = read_word(rest, token);
    } else if (rest[0] == '"') {
      token.sign = Sign::word;
      token.text = "inch";
    } else if (rest[0] == '[') {
      length = std::min(rest.find(']'), rest.size());
    }
    rest.remove_prefix(length);
    spaced = token.sign == Sign::none;
    if (!spaced) tokens.push_back(std::move(token));
  }
  return tokens;
}

bool is_among(std::string_view word, std::string_view terms) {
  while (!terms.empty()) {
    const std::size_t end = std::min(terms.find(' '), terms.size());
    if (terms.substr(0, end) == word) return true;
    terms.remove_prefix(std::min(end + 1, terms.size()));
  }
  return false;
}

Unit unit_named_by(const Token& token) {
  if (token.sign != Sign::word) return Unit::unknown;
  const std::string& word = token.text;
  if (word == "mm" || word.starts_with("millim") || word == "毫米") return Unit::millimetre;
  if (word == "cm" || word.starts_with("centim")) return Unit::centimetre;
  return is_among(word, "inch inches zoll") ? Unit::inch : Unit::unknown;
}

double millimetres_in(Unit unit) {
  switch (unit) {
    case Unit::micrometre:
      return 1e-3;
    case Unit::centimetre:
      return 10;
    case Unit::metre:
      return 1000;
    case Unit::inch:
      return 25.4;
    case Unit::foot:
      return 304.8;
    default:
      return 1;
  }
}

}  // namespace wm::io::detail::figures
