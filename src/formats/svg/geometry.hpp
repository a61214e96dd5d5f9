#pragma once
// The small languages inside SVG attributes: lengths, transforms and path data. Faults are
// InputErrors without file or place, which the caller adds.

#include <cstddef>
#include <string_view>
#include <vector>

#include "formats/ink/path.hpp"

namespace wm::io::detail {

struct SvgLength {
  double value = 0;
  std::string_view unit;

  /// In user units, of which an inch has 96. `whole` is the length of 100%.
  [[nodiscard]] double pixels(double whole = 0) const;
};

/// Lengths or plain numbers, separated by commas or spaces.
[[nodiscard]] std::vector<SvgLength> parse_lengths(std::string_view text);

/// The value of a `transform` attribute or property. Percentages are of the viewport.
[[nodiscard]] Eigen::Affine2d parse_transform(std::string_view text, const Vec2& viewport);

/// The lines of a `d` attribute. Bézier curves that stand for circular arcs become those arcs.
/// \throws UnsupportedError past `limit` segments.
[[nodiscard]] Outline parse_path(std::string_view text, std::size_t limit);

}  // namespace wm::io::detail
