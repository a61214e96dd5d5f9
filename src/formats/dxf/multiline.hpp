#pragma once
// MLINE entities: parallel lines along one path.

#include <string>
#include <vector>

#include "formats/dxf/figure.hpp"

namespace wm::io::detail {

/// An MLINESTYLE object.
struct MultilineStyle {
  int flags = 0;                       ///< Which joints and caps are drawn.
  std::vector<std::string> linetypes;  ///< Of each element.
};

/// An MLINE entity.
struct Multiline {
  std::string style;
  std::vector<Figure> elements;  ///< The parallel lines, with their cuts.
  /// For each vertex, where the elements meet its mitre.
  std::vector<std::vector<Vec3>> mitres;
  int flags = 0;
  Vec3 normal = Vec3::UnitZ();

  /// The joints and caps that a style adds.
  [[nodiscard]] Figure trimmings(const MultilineStyle& by) const;
};

/// Its `style` is left for the caller to decode.
[[nodiscard]] Multiline read_multiline(const Record& record);

}  // namespace wm::io::detail
