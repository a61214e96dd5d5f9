#pragma once
// The views of a sheet, and what is left over.

#include <string>
#include <vector>

#include "sheet/arrangement.hpp"
#include "sheet/sorted_sheet.hpp"

namespace wm::io::detail {

struct Layout {
  Arrangement arrangement;          ///< One seat for a view alone; none if there is no view.
  std::vector<Cluster> others;      ///< What lines up with no view, the largest first.
  std::vector<Omission> omissions;  ///< Frames, and lines that were left out beforehand.
  std::string summary;              ///< What tells it from the plain layout; empty for that one.
};

/// Whether a centre line runs through the cluster from end to end.
[[nodiscard]] bool has_axis(const Cluster& cluster, const SortedSheet& sheet);

/// The views among these lines, looking inside frames. If nothing lines up, a view alone: the
/// largest that has an axis, or the only one there is.
[[nodiscard]] Layout lay_out(const Traces& edges, const SortedSheet& sheet);

/// The largest cluster inside any number of frames from none up: the candidates for the view of a
/// file that holds just one.
[[nodiscard]] std::vector<Box2> main_view_candidates(const SortedSheet& sheet);

/// The plausible layouts, the best first: with and without the lines that may be annotations.
/// There is one at least, though it may have no view.
[[nodiscard]] std::vector<Layout> find_layouts(const SortedSheet& sheet, const Budget& budget);

}  // namespace wm::io::detail
