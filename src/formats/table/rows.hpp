#pragma once
// The cells of a CSV or TSV file, however a spreadsheet or a person separated them.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "wm/io/read_options.hpp"

namespace wm::io::detail {

struct Row {
  std::size_t line = 0;
  std::vector<std::string> cells;  ///< Trimmed and without quotes; the last is not empty.
  std::string text;                ///< The cells, joined by spaces.
};

/// The rows that are not empty. Cells are separated by tabs, semicolons, bars or commas, whichever
/// most lines have, or else by spaces.
[[nodiscard]] std::vector<Row> split_rows(std::string_view bytes, const std::string& file,
                                          const Limits& limits);

}  // namespace wm::io::detail
