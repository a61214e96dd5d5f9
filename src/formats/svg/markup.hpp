#pragma once
// Pieces of SVG that the sheet writer and the picture share.

#include <span>
#include <string>
#include <string_view>

#include "wm/io/sheet.hpp"

namespace wm::io::detail {

/// The text, safe within an element or a quoted attribute.
[[nodiscard]] std::string xml_text(std::string_view text);

/// Path data for the images of the shapes under `map`, with this many significant digits.
[[nodiscard]] std::string path_data(std::span<const Shape> shapes, const Eigen::Affine2d& map,
                                    int digits);

/// The same for the closed outlines of a hatch.
[[nodiscard]] std::string path_data(const Hatch& hatch, const Eigen::Affine2d& map, int digits);

}  // namespace wm::io::detail
