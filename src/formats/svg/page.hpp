#pragma once
// The true size of an SVG page.

#include "formats/svg/document.hpp"
#include "formats/svg/elements.hpp"

namespace wm::io::detail {

struct SvgPage {
  Eigen::Affine2d map;           ///< From the root's user units to the sheet.
  Vec2 viewport = Vec2::Zero();  ///< In those units.
  Vec2 window = Vec2::Zero();    ///< The size at which a browser shows it, in pixels.
  Box2 edges;                    ///< On the sheet. Empty if the page has no size.
  Unit unit = Unit::unknown;
  bool printed = false;  ///< Whether it is a sheet of paper in points, as converters of PDF write.
  std::string warning;   ///< If the unit is a guess.
};

/// Lengths are in the unit of the page's size if that is a real one. Pixels are converted where the
/// program that wrote them is known, unless the user gives the `unit`; otherwise they stay.
[[nodiscard]] SvgPage measure_page(const SvgElement& root, const SvgDocument::Maker& maker,
                                   std::optional<Unit> unit);

}  // namespace wm::io::detail
