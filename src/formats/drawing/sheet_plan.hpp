#pragma once
// How a drawing is put on a sheet, whatever the format.

#include <string>
#include <vector>

#include "wm/io/read_options.hpp"
#include "wm/io/sheet.hpp"

namespace wm::io::detail {

/// For each view, the map from its coordinates to the sheet's. Standard views take their places
/// for the angle, in line; any others follow to the right.
[[nodiscard]] std::vector<Eigen::Affine2d> place_views(const Drawing& drawing, Angle angle);

/// The lines of one kind in one view.
struct SheetLayer {
  std::string name;  ///< `front-hidden`, say: the readers take view and kind from it.
  LineKind kind = LineKind::visible;
  std::vector<Shape> shapes;  ///< In sheet coordinates.
};

/// The lines of a view by their kind, in the order in which they are painted, under `map`.
[[nodiscard]] std::vector<SheetLayer> layers_of(const View& view, const std::string& name,
                                                const Eigen::Affine2d& map);

struct SheetPlan {
  std::vector<SheetLayer> layers;
  std::vector<Hatch> hatches;
  Box2 box;         ///< Around everything, with a margin.
  double dash = 1;  ///< A length for the dashes of hidden lines that suits the sheet.
};

/// \throws UnsupportedError unless the views have standard frames, each a different one.
[[nodiscard]] SheetPlan plan_sheet(const Drawing& drawing, Angle angle);

/// The pattern of a kind of line, as kind_of_pattern() takes it; empty for continuous lines.
[[nodiscard]] std::vector<double> pattern_for(LineKind kind, double dash);

struct OutlineEdge {
  Shape shape;
  bool reversed = false;
};

/// The outlines of a hatch, each head to tail.
[[nodiscard]] std::vector<std::vector<OutlineEdge>> loops_of(const Hatch& hatch);

}  // namespace wm::io::detail
