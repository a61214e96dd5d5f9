#include "formats/pdf/text.hpp"

#include "base/marks.hpp"
#include "base/text.hpp"
#include "base/vocabulary.hpp"

namespace wm::io::detail {
namespace {

// When a glyph goes on with a label. Lengths are in heights of a capital.
constexpr double same_direction = 0.999;  // A cosine.
constexpr double most_step = 0.25;        // Off the baseline: tolerances are set higher or lower.
constexpr double most_overlap = 0.6;      // Kerning, and widths that were guessed.
constexpr double least_space = 0.3;
constexpr double most_space = 1.2;
constexpr double most_growth = 1.35;  // Of the height: signs come from other fonts.

}  // namespace

double number_at(std::span<const PdfOperand> operands, std::size_t place) {
  return place < operands.size() ? operands[place].number : 0;
}

Eigen::Affine2d pdf_matrix(std::span<const double> numbers) {
  if (numbers.size() != 6) return Eigen::Affine2d::Identity();
  return map_onto({numbers[4], numbers[5]}, {numbers[0], numbers[1]}, {numbers[2], numbers[3]});
}

std::vector<double> numbers_among(std::span<const PdfOperand> operands) {
  std::vector<double> numbers;
  for (const PdfOperand& operand : operands) {
    if (operand.kind == PdfOperand::Kind::number) numbers.push_back(operand.number);
  }
  return numbers;
}

std::span<const PdfOperand> PdfTypesetter::obey(std::string_view word,
                                                std::span<const PdfOperand> operands,
                                                PdfTextStyle& style) {
  const double first = number_at(operands, 0);
  if (word == "BT" || word == "Tm") matrix_ = line_ = pdf_matrix(numbers_among(operands));
  if (word == "Tc") style.letter_spacing = first;
  if (word == "Tw") style.word_spacing = first;
  if (word == "Tz") style.stretch = first / 100;
  if (word == "TL") style.leading = first;
  if (word == "Ts") style.rise = first;
  if (word == "TD") style.leading = -number_at(operands, 1);
  if (word == "Td" || word == "TD") new_line({first, number_at(operands, 1)});
  if (word == "T*" || word == "'" || word == "\"") new_line({0, -style.leading});
  if (word == "\"" && operands.size() == 3) {
    style.word_spacing = first;
    style.letter_spacing = operands[1].number;
    return operands.last(1);
  }
  return word == "Tj" || word == "TJ" || word == "'" ? operands : operands.first(0);
}

void PdfTypesetter::new_line(const Vec2& offset) {
  matrix_ = line_.translate(offset);
}

void PdfTypesetter::show(std::span<const PdfOperand> operands, const PdfTextStyle& style,
                         const Eigen::Affine2d& map, const Clips& clips) {
  if (!style.font) return;
  for (const PdfOperand& operand : operands) {
    matrix_.translate(Vec2(-operand.number / 1000 * style.size * style.stretch, 0));
    for (std::string_view bytes = operand.text; !bytes.empty();) {
      canvas_.count(1);
      PdfFont::Glyph glyph = style.font->take(bytes);
      const Eigen::Affine2d onto = map * matrix_;
      const Vec2 along = onto.linear().col(0) * style.size * style.stretch;
      const double height =
          std::abs(left_of(along.normalized()).dot(onto.linear().col(1)) * style.size);
      add({onto * Vec2(0, style.rise), height * style.font->cap_height(), std::move(glyph.text),
           along.normalized(), glyph.width * along.norm()},
          clips);
      const double advance = glyph.width * style.size + style.letter_spacing +
                             (glyph.is_space ? style.word_spacing : 0);
      matrix_.translate(Vec2(advance * style.stretch, 0));
    }
  }
}

void PdfTypesetter::add(Label glyph, const Clips& clips) {
  if (trim(glyph.text).empty()) {
    space_ = true;
    return;
  }
  if (open_) {
    const Vec2 offset = glyph.point - open_->point;
    const double height = std::max(open_->height, glyph.height);
    const double gap = offset.dot(open_->direction) - open_->width;
    if (glyph.direction.dot(open_->direction) > same_direction &&
        std::abs(offset.dot(left_of(open_->direction))) < most_step * height &&
        gap > -most_overlap * height && gap < most_space * height &&
        height < most_growth * std::min(open_->height, glyph.height)) {
      if (gap > (space_ ? 0 : least_space * height)) open_->text += ' ';
      open_->text += glyph.text;
      open_->width += gap + glyph.width;
      space_ = false;
      return;
    }
  }
  finish();
  open_ = std::move(glyph);
  open_clips_ = clips;
  space_ = false;
}

void PdfTypesetter::finish() {
  if (!open_) return;
  canvas_.write(std::move(*open_), open_clips_);
  ++canvas_.aside(aside_text).count;
  open_.reset();
}

}  // namespace wm::io::detail
