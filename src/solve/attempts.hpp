#pragma once
// The one ordered list of everything that solve() tries.

#include <optional>
#include <span>
#include <vector>

#include "solve/kernel.hpp"
#include "wm/solve.hpp"

namespace wm::detail {

/// What earlier attempts at the same reading must have shown for an attempt to be made.
enum class When {
  always,
  axis_drawn,  ///< A centre line or a section shows a main axis.
  any_axis,    ///< Circles at least imply one.
  near_miss,   ///< The first curved attempt had a curve for nearly every line.
};

struct PlannedAttempt {
  Attempt attempt;
  CurvedSettings settings;
  When when = When::always;
  /// Whether it takes the cells of views that show less for complete views, as a last resort.
  bool on_cells = false;
  /// A likelier reading with the same lines, placed otherwise. Its faces are the mirror images of
  /// this one's, so this attempt is of use only if Workbench::may_be_mirrored() held there.
  std::optional<std::size_t> after;
  bool needs_rough_curves = false;  ///< See Workbench::has_rough_curves().
  /// What the curved attempts together may have spent by its end, or on cells by its start.
  double most_effort = 0;
};

/// The attempts in their order. One may be listed twice, and is made the first time that it is due.
[[nodiscard]] std::vector<PlannedAttempt> plan_attempts(std::span<const io::Reading> readings,
                                                        const SolveOptions& options);

/// Whether the drawing has a single view, apart from removed sections of it.
[[nodiscard]] bool has_one_view(const Drawing& drawing);

[[nodiscard]] bool is_hatched(const Drawing& drawing);

/// What it is about the attempt that calls for the kernel: `a drawing with curves`.
[[nodiscard]] std::string kernel_purpose(const Attempt& attempt, const Drawing& drawing);

/// The note for a reading that was taken in place of the likeliest.
[[nodiscard]] std::string other_reading_note(const io::Reading& likeliest,
                                             const io::Reading& taken);

/// Whether two or more views have some.
[[nodiscard]] bool has_hidden_lines(const Drawing& drawing);

}  // namespace wm::detail
