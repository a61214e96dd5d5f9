#pragma once
// Solving stages whose faces are only known within the slack, or within the tolerance.

#include <optional>

#include "wm/cad/curved_blocks.hpp"
#include "wm/solve.hpp"

namespace wm::detail {

/// A CurvedOptions::fineness that is still well above the rounding of a CAD program's own files.
inline constexpr double tight_fineness = 15;

/// A drawing is often more exact than its tolerance says. Finer blocks then give as many solids,
/// with smaller gaps between their faces, and take the place of these. `options` are theirs.
[[nodiscard]] cad::CurvedStages tightened(cad::CurvedStages stages, const Drawing& drawing,
                                          cad::CurvedOptions options);

/// Whether no edge could draw it.
inline bool is_bare(const DecisionProblem::Piece& piece) {
  return piece.candidates.empty();
}

/// A feature that is missing, or on the wrong side, breaks more pieces than this.
inline constexpr std::size_t most_deferred = 8;

/// Where a sight line grazes a face, the blocks cannot tell what it sees. So this gives up the
/// demands of a few pieces, and leaves those to the check of each solid.
/// \returns whether the problem then has a solution. If not, it is as it was.
[[nodiscard]] bool defer_grazing_pieces(DecisionProblem& problem, const Budget& budget);

/// The best solution that builds, fits and reads back from STEP; nothing if the options allow none.
/// Each sliver that may be solid or not doubles the count, so fillings are added that keep them as
/// they are in this solution, as far as that leaves every thicker block its choice.
/// \throws GeometryError if the best few solutions all fail.
[[nodiscard]] std::optional<Answer> settle_slivers(cad::CurvedStages& stages,
                                                   const Drawing& drawing,
                                                   const search::Options& options);

}  // namespace wm::detail
