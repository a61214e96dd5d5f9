#pragma once
// A Report as the JSON that the page's script reads, cut down to what a browser can draw.

#include <cstddef>
#include <string>

#include "wm/io/report.hpp"

namespace wm::io::detail {

/// Counts solutions into the gallery until it is full.
class GalleryRoom {
public:
  /// Whether `solution` still fits. The first always does.
  bool admit(const Report::Solution& solution);

private:
  std::size_t count_ = 0;
  std::size_t weight_ = 0;
};

/// JSON that is safe inside a `<script>` element.
[[nodiscard]] std::string page_data(const Report& report);

}  // namespace wm::io::detail
