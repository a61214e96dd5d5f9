#pragma once
// Lines that a DXF file draws in three dimensions.

#include <optional>
#include <string>
#include <vector>

#include "formats/dxf/figure.hpp"

namespace wm::io::detail {

/// A line or curve of the file, where its blocks put it.
struct SpatialLine {
  Figure figure;  ///< One line or one curve.
  LineKind kind = LineKind::visible;
  std::string source;
};

/// What lines in space are. With no member set, they are a sheet in the xy plane whose heights
/// mean nothing.
struct SpatialDrawing {
  /// They are a sheet in another plane, which this turns into the xy plane.
  std::optional<Eigen::Affine3d> onto_sheet;
  /// They are views in planes of their own, or a wireframe of which these are the views.
  std::vector<View> views;
  bool is_wireframe = false;
  /// The edges of the wireframe, if all are straight.
  std::vector<Segment> edges;
};

[[nodiscard]] SpatialDrawing understand_space(const std::vector<SpatialLine>& lines);

}  // namespace wm::io::detail
