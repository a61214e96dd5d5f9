#pragma once
// From named views on a sheet to a drawing in the coordinates of the part.

#include <string>
#include <vector>

#include "sheet/sorted_sheet.hpp"
#include "wm/io/reading.hpp"

namespace wm::io::detail {

/// A view whose side of the part is known.
struct NamedView {
  Traces traces;  ///< Its lines; one at least.
  Frame frame;    ///< The directions in space of the sheet's x and y: each along an axis.
  const CuttingLine* cutting_line = nullptr;  ///< Of a section. It lies on another view.
};

struct Alignment {
  Reading reading;       ///< Without a tolerance. What it sets aside is centre lines and hatches.
  double agreement = 0;  ///< Summed over the pairs of views that were matched.
  std::vector<double> mismatches;  ///< The distances between coordinates that should be equal.
};

/// Puts the views in their standard frames, with the lowest corner of the part at the origin, and
/// gives each its centre lines, hatches and marked cutting planes. The `slices` of a turned part
/// become views as they lie. With a `tolerance`, strokes of hatching give hatches too.
[[nodiscard]] Alignment align(const std::vector<NamedView>& views,
                              const std::vector<Traces>& slices, const SortedSheet& sheet,
                              std::optional<Tolerance> tolerance = std::nullopt);

/// The view across which a cutting line runs, if there is one.
[[nodiscard]] std::optional<std::size_t> host_of(const CuttingLine& line,
                                                 const std::vector<NamedView>& views);

/// How a line of this kind is drawn in its view.
[[nodiscard]] Visibility visibility_of(LineKind kind);

/// The standard name of the side that the frame looks at, however it is turned on the paper.
[[nodiscard]] std::string side_seen_by(const Frame& frame);

}  // namespace wm::io::detail
