#pragma once
// What the codes of a PDF font stand for, and how wide they are.

#include <map>
#include <string>
#include <string_view>

#include "formats/pdf/document.hpp"

namespace wm::io::detail {

class PdfFont {
public:
  struct Glyph {
    std::string text;       ///< In UTF-8; U+FFFD if the font does not tell.
    double width = 0;       ///< As a share of the font's size.
    bool is_space = false;  ///< Whether word spacing applies.
  };

  explicit PdfFont(const PdfObject& font);

  /// Takes the next code off the bytes, which must not be empty.
  [[nodiscard]] Glyph take(std::string_view& bytes) const;
  /// The height of its capitals, as a share of its size.
  [[nodiscard]] double cap_height() const { return cap_height_; }

private:
  // Values for runs of codes, by the first code of each.
  template <class T>
  using Runs = std::map<unsigned, std::pair<unsigned, T>>;

  void read_to_unicode(const std::string& cmap);
  void read_differences(const PdfObject& differences);
  void read_cid_widths(const PdfObject& widths);
  [[nodiscard]] std::string text_of(unsigned code) const;

  std::string name_;
  std::string encoding_;
  bool two_bytes_ = false;
  Runs<std::string> unicode_;  // In UTF-16, for the first code of the run.
  std::map<unsigned, std::string> differences_;
  Runs<double> widths_;
  double default_width_ = 0;
  double width_unit_ = 1e-3;
  double cap_height_ = 0.7;
};

}  // namespace wm::io::detail
