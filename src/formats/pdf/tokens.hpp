#pragma once
// The operators and operands of a content stream or a CMap.

#include <string>
#include <string_view>
#include <vector>

namespace wm::io::detail {

/// An operand. Arrays and dictionaries are not built: their brackets are operands too.
struct PdfOperand {
  enum class Kind { number, name, string, open, close };
  Kind kind = Kind::number;
  double number = 0;
  std::string text;  ///< The bytes of a string, or a name without its slash.
};

/// Splits a stream into operations. It accepts any bytes.
class PdfTokens {
public:
  explicit PdfTokens(std::string_view bytes) : rest_(bytes) {}

  /// The next operator, with its operands; empty at the end.
  std::string_view next(std::vector<PdfOperand>& operands);
  /// Passes over the data that follow the operator `ID`.
  void skip_inline_image();

private:
  std::string_view take_word();
  std::string take_name();
  std::string take_literal_string();
  std::string take_hex_string();

  std::string_view rest_;
};

}  // namespace wm::io::detail
