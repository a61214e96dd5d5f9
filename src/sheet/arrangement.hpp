#pragma once
// Which clusters of a sheet are views that line up with one another.

#include <cstddef>
#include <span>
#include <vector>

#include "sheet/clusters.hpp"
#include "sheet/sorted_sheet.hpp"

namespace wm::io::detail {

/// A view, and where it lies from the view that it lines up with.
struct Seat {
  Cluster view;
  std::size_t parent = 0;  ///< An earlier seat. Not used for the first.
  int axis = 0;            ///< The axis of the sheet along which it lies from there.
  int sign = 1;            ///< In which direction.
};

struct Arrangement {
  std::vector<Seat> seats;  ///< The front view first. Empty if nothing lines up.
  double score = 0;         ///< Grows with the size, detail and agreement of the views.
  bool exact = true;        ///< Whether the extents of all the views agree.
};

/// The best arrangement of some of the clusters, which are sorted by size. With `lenient`, a view
/// that is in line is taken even if its extent is wrong, so that the fault can be found later.
[[nodiscard]] Arrangement arrange(const std::vector<Cluster>& clusters, const SortedSheet& sheet,
                                  bool lenient);

/// The frame of a view that lies next to another, along this axis of the sheet and in this
/// direction.
[[nodiscard]] Frame next_frame(const Frame& frame, int axis, int sign, Angle angle);

/// For each seat, the directions in space of the sheet's x and y.
[[nodiscard]] std::vector<Frame> unfold(const std::vector<Seat>& seats, Angle angle);

/// Whether the cluster looks like a table: level and upright lines with text among them.
[[nodiscard]] bool is_table(const Cluster& cluster, std::span<const Label> labels, double reach);

}  // namespace wm::io::detail
