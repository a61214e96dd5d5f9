#pragma once
// A drawing that has a sheet for each view.

#include <string>
#include <vector>

#include "wm/io/reading.hpp"

namespace wm::io::detail {

struct ViewSheet {
  Sheet sheet;
  std::string view;  ///< As ViewFile::view, but not empty.
};

/// Finds the view on each sheet, lays the sheets side by side, and reads them as one.
[[nodiscard]] Interpretation interpret_view_sheets(const std::vector<ViewSheet>& sheets,
                                                   const ReadOptions& options);

}  // namespace wm::io::detail
