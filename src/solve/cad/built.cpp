#include "solve/cad/built.hpp"

#include "curved/brep.hpp"
#include "curved/cells/assumptions.hpp"
#include "wm/cad/part.hpp"

namespace wm::detail {

Built build_and_check(const cad::CurvedStages& stages, const Assignment& assignment,
                      const Drawing& drawing, curved::Fidelity fidelity, const Budget& budget) {
  const curved::Arrangement& all = *stages.blocks.geometry;
  std::vector<Assumption> assumptions;
  const auto note_unshown = [&](const curved::Arrangement& boundary) {
    assumptions = curved::unshown_in(boundary, drawing, all, assignment);
  };
  const cad::Solid solid =
      all.cells ? curved::solid_on_cells(all, assignment, fidelity, budget, note_unshown)
                : cad::build_solid(stages.blocks, assignment, budget);
  // Cells are built once, whatever slack the curves need.
  const auto slack = all.cells ? std::nullopt : std::optional(stages.slack);
  return {{.part = cad::part_of(solid),
           .assignment = assignment,
           .assumptions = std::move(assumptions)},
          cad::check(solid, drawing, slack, budget)};
}

GeometryError misfit_error(const Built& built, const Drawing& drawing) {
  return GeometryError("a solid does not fit the drawing: " +
                       describe(built.mismatches.front(), drawing));
}

}  // namespace wm::detail
