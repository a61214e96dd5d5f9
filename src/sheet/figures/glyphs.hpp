#pragma once
// Which digit, letter or sign some ink shows.

#include <array>
#include <string_view>
#include <vector>

#include "wm/geometry.hpp"

namespace wm::io::detail::figures {

using Polylines = std::vector<std::vector<Vec2>>;

struct GlyphMatch {
  std::string_view text;
  double likeness = 0;  ///< From 0 to 1.
};

/// Compares how much ink runs in each of four directions in each part of a glyph's box with the
/// same for a set of model glyphs. An outline runs along the stroke that it surrounds, so one model
/// serves stroked and filled letters of any weight.
class GlyphReader {
public:
  GlyphReader();

  /// The likest model for upright ink. With `only`, the likest of those that this text holds.
  [[nodiscard]] GlyphMatch read(const Polylines& ink, bool filled,
                                std::string_view only = {}) const;

  static constexpr int columns = 5;
  static constexpr int rows = 7;
  static constexpr int directions = 4;
  using Features = Eigen::Matrix<double, columns * rows * directions, 1>;

private:
  struct Model {
    std::string_view text;
    Features features;
    double aspect = 1;
    int loops = 0;
  };

  std::vector<Model> models_;
};

}  // namespace wm::io::detail::figures
