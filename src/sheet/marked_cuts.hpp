#pragma once
// From a cutting line on the sheet to cutting planes in space.

#include <optional>
#include <string>
#include <vector>

#include "sheet/cutting_lines.hpp"
#include "wm/io/reading.hpp"

namespace wm::io::detail {

/// A cutting line in the coordinates of the part.
struct MarkedCut {
  std::string letter;
  std::vector<Vec3> path;
  Vec3 normal = Vec3::UnitZ();  ///< Of the view that it lies on. Its planes run along this.
};

/// `map` takes the sheet to the view that the line lies on. A line that passes a centre within
/// `reach` is meant to run through it.
[[nodiscard]] MarkedCut marked_cut(const CuttingLine& line, const View& host,
                                   const Eigen::Affine2d& map, double reach);

/// Where a section of this length starts along a direction: with what lies behind its plane in
/// some outside view, or with what the plane cuts there. Nothing if neither has that length.
[[nodiscard]] std::optional<double> start_of_section(const MarkedCut& cut,
                                                     const Vec3& toward_viewer, const Vec3& along,
                                                     double length, const Drawing& drawing,
                                                     double reach);

/// Gives a view its cutting planes: one for each step of an offset line. The bent part of an
/// aligned section is unfolded into a further view. Adds a note.
void apply_cut(const MarkedCut& cut, std::size_t view, Reading& reading, double reach);

}  // namespace wm::io::detail
