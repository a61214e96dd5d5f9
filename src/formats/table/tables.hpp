#pragma once
// The tables in a file: what their columns hold, and which view each is said to show.

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "formats/drawing/formats.hpp"
#include "formats/table/rows.hpp"

namespace wm::io::detail {

struct Table {
  enum class Kind {
    vertices,  ///< `values` are two coordinates.
    edges,     ///< `values` are two vertices.
    lines,     ///< `values` are the coordinates of one end, then of the other.
  };

  Kind kind = Kind::vertices;
  std::vector<std::size_t> values;  ///< Columns, as the next three are.
  std::optional<std::size_t> id;
  std::optional<std::size_t> visibility;
  std::optional<std::size_t> view_column;
  bool yes_is_hidden = false;  ///< Whether the column of visibility is headed `hidden`.
  std::size_t width = 0;       ///< The number of columns that have a heading.
  std::string axes;            ///< The letters of the coordinates, in the order of `values`: `xz`.
  Unit unit = Unit::unknown;
  bool has_unit_row = false;  ///< Whether a row under the headings gave the unit.
  std::string view;           ///< From its caption, heading or file; may be empty.
  std::string file;
  std::vector<Row> rows;
};

/// \throws InputError if the file has no table.
[[nodiscard]] std::vector<Table> find_tables(const TableFile& file, const Limits& limits);

}  // namespace wm::io::detail
