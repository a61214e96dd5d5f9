#pragma once
// Text that a sheet draws as strokes or as filled outlines.

#include <vector>

#include "sheet/figures/glyphs.hpp"
#include "sheet/figures/spans.hpp"

namespace wm::io::detail::figures {

class Lettering {
public:
  /// Gathers the small marks that touch into glyphs.
  Lettering(const Ink& ink, const Budget& budget);

  /// Puts before each label the signs that are drawn there: diameter, depth, counterbore and
  /// countersink, which many programs draw although they write the rest as text.
  void add_signs(std::vector<Label>& labels) const;

  /// The words that hold a digit. They are level or upright, or run along one of these lines.
  [[nodiscard]] std::vector<Label> read_words(const std::vector<Terminator>& terminators) const;

  struct Glyph {
    Polylines ink;
    Box2 box;
    bool filled = false;
  };

private:
  const Budget& budget_;
  double lowest_ = 0;  // The height of the smallest text that is read.
  GlyphReader reader_;
  std::vector<Glyph> glyphs_;
  BoxIndex index_;
};

}  // namespace wm::io::detail::figures
