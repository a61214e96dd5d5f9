#pragma once
// One answer of the search on curved stages, built and compared with the drawing.

#include "curved/cells/solid.hpp"
#include "kernel/known_faces.hpp"
#include "wm/cad/projection.hpp"
#include "wm/solve.hpp"

namespace wm::detail {

struct Built {
  Answer answer;                          ///< Without corrections.
  std::vector<cad::Mismatch> mismatches;  ///< Empty for a solution.
};

/// `fidelity` matters only on cells.
/// \throws what cad::build_solid() and cad::check() throw.
[[nodiscard]] Built build_and_check(const cad::CurvedStages& stages, const Assignment& assignment,
                                    const Drawing& drawing, curved::Fidelity fidelity,
                                    const Budget& budget);

/// What the solids of one list have found out about the faces that they share.
struct Siblings {
  /// Those that have been read back from STEP.
  std::shared_ptr<cad::detail::KnownFaces> read_back = std::make_shared<cad::detail::KnownFaces>();
  std::shared_ptr<cad::detail::KnownVolumes> volumes = nullptr;  ///< Null for a solid by itself.
};

/// As cad::part_of(), for one of those solids.
[[nodiscard]] Part listed_part(cad::Solid solid, const Siblings& siblings);

/// The error for a solid that has mismatches.
[[nodiscard]] GeometryError misfit_error(const Built& built, const Drawing& drawing);

}  // namespace wm::detail
