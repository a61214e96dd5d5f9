#pragma once
// What a file itself brings to its readings: views that it draws in space, remarks and a unit.

#include <vector>

#include "wm/io/reading.hpp"

namespace wm::io::detail {

/// The readings of Sheet::views, which must not be empty.
[[nodiscard]] std::vector<Reading> readings_in_space(const Sheet& sheet,
                                                     const ReadOptions& options);

/// Adds the sheet's notes and warnings, and a warning if the part's size casts doubt on its unit.
void add_remarks_of_file(const Sheet& sheet, const ReadOptions& options, Reading& reading);

}  // namespace wm::io::detail
