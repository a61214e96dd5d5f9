#pragma once
// The geometry of SVG elements, in their own coordinates.

#include <optional>

#include "formats/svg/geometry.hpp"
#include "formats/svg/style_sheet.hpp"

namespace wm::io::detail {

/// An element with its style, and the size that its percentages refer to.
struct SvgElement {
  pugi::xml_node node;
  SvgStyle style;
  Vec2 viewport = Vec2::Zero();

  /// From the property, or else the attribute.
  [[nodiscard]] std::optional<SvgLength> length(const char* name) const;
  [[nodiscard]] Vec2 pair(const char* x, const char* y, const SvgLength& fallback = {}) const;
  /// What percentages of neither a width nor a height refer to.
  [[nodiscard]] double diagonal() const { return viewport.norm() / std::numbers::sqrt2; }
  /// Its `transform`, about its `transform-origin`.
  [[nodiscard]] Eigen::Affine2d transform() const;
  /// Its `viewBox`; empty if it has none.
  [[nodiscard]] Box2 view_box() const;
  /// The map that fits its view box into a viewport of this size.
  [[nodiscard]] Eigen::Affine2d fitted_into(const Vec2& size) const;
  /// Of a path or a basic shape, with at most `limit` segments. Empty for other elements.
  [[nodiscard]] Outline outline(std::size_t limit) const;
};

}  // namespace wm::io::detail
