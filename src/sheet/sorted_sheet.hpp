#pragma once
// The first step of reading a sheet: what each line is.

#include <optional>
#include <string>
#include <vector>

#include "sheet/cutting_lines.hpp"
#include "wm/io/read_options.hpp"

namespace wm::io::detail {

/// Lines that are left out together, and what they are called.
struct Omission {
  std::string what;
  Traces traces;
};

/// The lines of a sheet, sorted by the user's rules, their layers and their linetypes.
struct SortedSheet {
  Tolerances tolerances;
  TraceStore store;
  Traces edges;    ///< Visible, hidden and unstated lines.
  Traces rounded;  ///< `edges` with arcs for its regular polygons; empty if it has none.
  Traces centres;  ///< Centre lines.
  Traces fills;    ///< The outlines of filled shapes; they are set aside.
  std::vector<Omission> annotations;  ///< By their layer's name or their ink; not beyond doubt.
  std::vector<Omission> suspects;     ///< Among the `edges`, though they may be annotations.
  Box2 paper;                         ///< As on the sheet.
  bool unframed = false;              ///< Whether its frame is set aside already.
  std::optional<Angle> symbol;        ///< What its projection symbol says.
  std::vector<Hatch> hatches;         ///< As on the sheet.
  Traces strokes;                     ///< Of hatching that was saved as loose lines.
  Traces cut_borders;                 ///< Of broken-out sections, in a pen of their own.
  std::vector<Vec2> hatched;          ///< A point of each stroke and each hatch.
  std::vector<CuttingLine> cutting_lines;  ///< Their lines are set aside.
  std::vector<Label> labels;               ///< As on the sheet.
  std::vector<SetAside> set_aside;         ///< Whatever the layout, these are in no view.
  bool had_dashes = false;            ///< Whether any were joined; a lone one then looks visible.
  std::vector<std::string> notes;     ///< For the user.
  std::vector<std::string> warnings;  ///< Likewise, of what may be a mistake.

  /// Whether a program projected its views and printed them, so that they have no slips.
  [[nodiscard]] bool is_printed() const { return !paper.isEmpty(); }
  /// Whether any hatching lies in the box.
  [[nodiscard]] bool is_hatched(const Box2& box) const;
  /// Whether a cutting line runs across the box.
  [[nodiscard]] bool is_marked(const Box2& box) const;
};

/// \throws InputError for a line that is not finite; UnsupportedError past the limits.
[[nodiscard]] SortedSheet sort_lines(const Sheet& sheet, const ReadOptions& options);

}  // namespace wm::io::detail
