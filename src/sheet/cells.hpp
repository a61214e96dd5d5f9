#pragma once
// The regions into which lines divide the sheet.

#include <optional>
#include <set>
#include <vector>

#include "sheet/trace.hpp"
#include "wm/clean_drawing.hpp"
#include "wm/detail/core/planar_cells.hpp"

namespace wm::io::detail {

class Cells {
public:
  /// Lines within `tolerance` meet. The traces must outlive the cells.
  Cells(const Traces& traces, Tolerance tolerance);

  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  /// The bounded region that holds the point.
  [[nodiscard]] std::optional<Index> at(const Vec2& point) const;
  /// The outline of the union of some regions, made of the traces' own lines and arcs.
  [[nodiscard]] Hatch outline_of(const std::set<Index>& chosen) const;

private:
  Tolerance tolerance_;
  Traces owners_;  // Of each chord.
  CleanView graph_;
  std::vector<wm::detail::Cell> cells_;
  std::vector<Box2> boxes_;
};

}  // namespace wm::io::detail
