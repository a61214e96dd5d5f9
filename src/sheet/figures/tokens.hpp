#pragma once
// The numbers, signs and words of a figure or a note, whichever way they are spelt.

#include <string>
#include <string_view>
#include <vector>

#include "wm/geometry.hpp"

namespace wm::io::detail::figures {

/// A number as it is written.
struct Number {
  double value = 0;
  double step = 0;  ///< The worth of its last digit.
};

enum class Sign {
  none,  ///< Past the end of the text.
  number,
  word,
  diameter,
  depth,
  counterbore,
  countersink,
  through,
  times,
  degree,
  plus,  ///< Or plus-minus.
  minus,
  slash,
  colon,
  equals,
  hash,
  open,
  close,
};

struct Token {
  Sign sign = Sign::none;
  std::string text;  ///< As written, but words are in lower case.
  Number number;
  bool spaced = false;  ///< Whether white space comes before it.
};

/// Punctuation that means nothing here is left out, and so is what stands in square brackets: the
/// same length in another unit.
[[nodiscard]] std::vector<Token> tokens_of(std::string_view text);

/// Whether the word is one of the terms, which are separated by spaces.
[[nodiscard]] bool is_among(std::string_view word, std::string_view terms);

/// The unit that the token names, or Unit::unknown.
[[nodiscard]] Unit unit_named_by(const Token& token);

/// The length of a unit. An unknown one is taken for a millimetre, as in the files that we write.
[[nodiscard]] double millimetres_in(Unit unit);

}  // namespace wm::io::detail::figures
