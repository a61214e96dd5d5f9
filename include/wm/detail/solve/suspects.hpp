#pragma once
// The evidence against the lines of a drawing that has no solution.

#include <optional>
#include <string>
#include <vector>

#include "wm/budget.hpp"
#include "wm/clean_drawing.hpp"
#include "wm/fault.hpp"

namespace wm::detail {

struct Suspect {
  std::size_t view = 0;
  std::size_t line = 0;  ///< The position in View::lines.
  Fault::Kind kind = Fault::Kind::conflict;
  std::string reason;
  std::optional<Vec2> open_end;
};

/// Lines that show why there is no solution, the most telling first and each once. Appends them as
/// it goes, so that something is left when the budget runs out.
void find_suspects(const CleanDrawing& drawing, const Budget& budget,
                   std::vector<Suspect>& suspects);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/solve/suspects.ipp"
#endif
