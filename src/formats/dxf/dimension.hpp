#pragma once
// DIMENSION entities: what they measure, and the figure that they show.

#include <map>
#include <optional>
#include <string>

#include "formats/dxf/text.hpp"

namespace wm::io::detail {

/// The variables of a DIMSTYLE that bear on the figure.
struct DimensionStyle {
  double factor = 1;    ///< DIMLFAC: the figure over the length that is drawn.
  double rounding = 0;  ///< DIMRND.
  double height = 2.5;  ///< DIMTXT.
  double scale = 1;     ///< DIMSCALE.
  int decimals = 4;     ///< DIMDEC.
  std::string pattern;  ///< DIMPOST: `<>` stands for the number.

  /// Takes a group of a DIMSTYLE record, by its code. Others are ignored.
  void set(int code, const Record& value);
};

/// A dimension in the coordinates of its block.
struct PlacedDimension {
  DimensionKind kind = DimensionKind::length;
  Segment span;
  Vec3 direction = Vec3::UnitX();
  PlacedLabel figure;  ///< As the style makes it. The text in the entity's picture goes before it.

  /// Its image under `map`, seen along z.
  [[nodiscard]] DimensionMark projected(const Eigen::Affine3d& map) const;
};

/// A DIMENSION with the overrides that it has for its style. None if it measures an angle.
[[nodiscard]] std::optional<PlacedDimension> read_dimension(const Record& record,
                                                            DimensionStyle style,
                                                            const DxfLettering& lettering);

}  // namespace wm::io::detail
