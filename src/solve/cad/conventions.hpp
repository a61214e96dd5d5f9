#pragma once
// What a machinist takes for granted, as changes to a solution on cells.

#include "curved/axes.hpp"
#include "curved/cells/probes.hpp"

namespace wm::detail {

/// Each change is made only where it breaks no demand. The arguments must outlive this.
class Conventions {
public:
  Conventions(const curved::CellComplex& complex, const curved::Sketches& sketches,
              const DecisionProblem& problem);

  /// With the innermost circle about each axis drilled through.
  [[nodiscard]] Assignment drilled_through(Assignment solid) const;
  /// With each fillet also in the corners that it hides.
  [[nodiscard]] Assignment rounded_throughout(Assignment solid) const;

private:
  [[nodiscard]] bool is_hole(const curved::Axis& axis, const Assignment& solid) const;
  [[nodiscard]] bool is_behind_fillet(const Vec3& point, const curved::Carrier& fillet,
                                      const Assignment& solid) const;

  const curved::CellComplex& complex_;
  const curved::Sketches& sketches_;
  const DecisionProblem& problem_;
  IdVector<BlockId, std::vector<curved::Probe>> probes_;
};

}  // namespace wm::detail
