#pragma once
// What a report claims about the number of solutions. It must never claim more than is known.

#include <cstddef>
#include <string>

#include "wm/io/report.hpp"

namespace wm::io::detail {

struct Verdict {
  std::string headline;  ///< Such as `35 solids fit this drawing`.
  std::string detail;    ///< Sentences on whether the gallery holds them all.
};

/// The verdict for a page whose gallery has the first `shown` of Report::solutions.
[[nodiscard]] Verdict verdict_of(const Report& report, std::size_t shown);

}  // namespace wm::io::detail
