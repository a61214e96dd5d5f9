// A part against the readings of a file.

#include "wm/solve.hpp"

namespace wm::detail {
namespace {

// A less likely reading is taken only if it has this many times fewer differences.
constexpr std::size_t much_closer = 2;

// The move that brings the lower corner of the part's box to that of the views. Each direction of
// a view that lies along an axis fixes one coordinate, provided that the view shows the whole
// outline.
Vec3 shift_onto(const Drawing& drawing, const Box3& part) {
  Vec3 shift = Vec3::Zero();
  for (const bool whole : {false, true}) {  // The whole ones come last, and prevail.
    for (const View& view : drawing.views) {
      const Box2 box = bounds(view);
      if (box.isEmpty() || whole != (view.border.empty() && view.cutting_planes.empty())) continue;
      for (const int side : {0, 1}) {
        const Vec3& direction = side == 0 ? view.frame.u : view.frame.v;
        Eigen::Index axis = 0;
        if (direction.cwiseAbs().maxCoeff(&axis) < 1) continue;
        shift[axis] = (direction[axis] > 0 ? box.min()[side] : -box.max()[side]) - part.min()[axis];
      }
    }
  }
  return shift;
}

}  // namespace
}  // namespace wm::detail

namespace wm {

PartComparison compare(const Part& part, const io::Interpretation& interpretation,
                       const Budget& budget) {
  const std::vector<io::Reading>& readings = interpretation.readings;
  if (readings.empty()) throw InputError(interpretation.sheet.file, "", "there is no reading");
  PartComparison best;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    budget.check();
    const Drawing& drawing = readings[i].drawing;
    const Part sized = part.converted(drawing.unit);
    PartComparison next{.reading = i, .converted = sized.unit() != part.unit()};
    if (!readings[i].placements.empty()) next.shift = detail::shift_onto(drawing, sized.bounds());
    next.mismatches = sized.moved(next.shift).check(drawing, budget);
    if (i == 0 || detail::much_closer * next.mismatches.size() < best.mismatches.size()) {
      best = std::move(next);
    }
    if (best.mismatches.empty()) break;
  }
  return best;
}

Drawing corrected_drawing(const Part& part, const Drawing& drawing, const Budget& budget) {
  Drawing corrected = part.project_like(drawing, TangentEdges::left_out, budget);
  corrected.tolerance = tolerance_of(drawing);
  for (std::size_t i = 0; i < drawing.views.size(); ++i) {
    corrected.views[i].centre_lines = drawing.views[i].centre_lines;
    corrected.views[i].centre_curves = drawing.views[i].centre_curves;
  }
  return corrected;
}

}  // namespace wm
