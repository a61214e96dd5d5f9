#pragma once
// The text operators of a content stream, and the labels that their glyphs make.

#include <memory>
#include <optional>
#include <span>

#include "formats/ink/canvas.hpp"
#include "formats/pdf/font.hpp"
#include "formats/pdf/tokens.hpp"

namespace wm::io::detail {

/// The part of the graphics state that bears on text.
struct PdfTextStyle {
  std::shared_ptr<const PdfFont> font;
  double size = 1;
  double letter_spacing = 0;
  double word_spacing = 0;
  double stretch = 1;
  double leading = 0;
  double rise = 0;
};

/// The number at a place among the operands, or 0.
[[nodiscard]] double number_at(std::span<const PdfOperand> operands, std::size_t place);

/// The map of six numbers; the identity if there are not six.
[[nodiscard]] Eigen::Affine2d pdf_matrix(std::span<const double> numbers);

/// The numbers among the operands.
[[nodiscard]] std::vector<double> numbers_among(std::span<const PdfOperand> operands);

/// Many programs place each letter by itself. This joins those that follow one another.
class PdfTypesetter {
public:
  explicit PdfTypesetter(Canvas& canvas) : canvas_(canvas) {}

  /// Carries out any text operator but `Tf`, and gives the operands that it shows.
  std::span<const PdfOperand> obey(std::string_view word, std::span<const PdfOperand> operands,
                                   PdfTextStyle& style);
  /// Shows strings, with the shifts between them. `map` leads to the sheet.
  void show(std::span<const PdfOperand> operands, const PdfTextStyle& style,
            const Eigen::Affine2d& map, const Clips& clips);
  /// Writes the label that is still open.
  void finish();

private:
  void new_line(const Vec2& offset);
  void add(Label glyph, const Clips& clips);

  Canvas& canvas_;
  Eigen::Affine2d matrix_ = Eigen::Affine2d::Identity();
  Eigen::Affine2d line_ = Eigen::Affine2d::Identity();
  std::optional<Label> open_;
  Clips open_clips_;
  bool space_ = false;
};

}  // namespace wm::io::detail
